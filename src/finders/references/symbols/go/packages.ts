import { posix } from 'node:path';
import { blank, C_NOISE, type Import } from '../../../../code/lookup/dialect.js';
import { cached, foldersAbove } from '../../../../code/lookup/files.js';
import type { Modules } from '../../../../code/lookup/modules.js';
import { declarationsIn, type GoDeclaration } from './declarations.js';

export interface Package {
  folder: string;
  /** More than one where tests or a tool share the folder. */
  names: string[];
  /** No file of it is out of sight or waiting to be generated. */
  isComplete: boolean;
  declared(name: string, owner?: string): GoDeclaration[];
}

export interface Members {
  found: GoDeclaration[];
  /** The type and those that it embeds. */
  searched: { folder: string; name: string }[];
  isComplete: boolean;
}

const MAX_EMBEDDED = 20;
const GENERATOR_INPUT = /\.(proto|templ|y|peg|qtpl|rl|graphqls?|thrift|capnp|fbs|swig|swigcxx)$/;

/** The project's Go packages at one commit. All files of a folder count, whatever their build tags. */
export class Packages {
  constructor(private readonly modules: Modules) {}

  readonly at = cached(async (folder): Promise<Package> => {
    const { files } = this.modules;
    const all = await files.inFolder(folder);
    const paths = all.filter((path) => path.endsWith('.go'));
    const texts = await Promise.all(paths.map((path) => files.text(path)));
    const ignores = await Promise.all(
      foldersAbove(`${folder}/file`).map((above) => files.text(posix.join(above, '.gitignore'))),
    );
    const inFile = cached((at) => declarationsIn(paths[Number(at)] ?? '', texts[Number(at)] ?? ''));
    const named = cached((name) =>
      texts.flatMap((text, at) => (text?.includes(name) ? inFile(`${at}`).filter((each) => each.name === name) : [])),
    );
    const names = texts.map(
      (text) => /^package (\w+)/m.exec(text?.slice(0, 20_000).replace(C_NOISE, blank) ?? '')?.[1],
    );
    const hidesGo = (line: string): boolean =>
      /^[^#!].*\.go$|^\*.*gen/.test(line) &&
      (!line.includes('/') || /\*\*/.test(line) || line.includes(posix.basename(folder)));
    return {
      folder,
      names: [...new Set(names.flatMap((name) => (!name || /^main$|_test$/.test(name) ? [] : name)))],
      isComplete:
        (await files.isWhole()) &&
        texts.every((text) => text !== undefined && !text.includes('//go:generate')) &&
        !all.some((path) => GENERATOR_INPUT.test(path)) &&
        !ignores.some((text) => text?.split(/\s*\n/).some(hidesGo)),
      declared: (name, owner) => named(name).filter((each) => each.owner === owner),
    };
  });

  /** Undefined for a package that is not the project's. */
  async of(entry: Import, from: string): Promise<Package | undefined> {
    const [path] = await this.modules.paths(entry, from);
    return path === undefined ? undefined : this.at(posix.dirname(path));
  }

  /** `type` is as `from` writes it. */
  async members(type: string, name: string, from: string, searched: Members['searched'] = []): Promise<Members> {
    const [, qualifier, owner = '', call] = /^(?:(\w+)\.)?(\w+)(\(\))?$/.exec(type) ?? [];
    const entry = qualifier && (await this.modules.imports(from)).find((each) => each.name === qualifier);
    const home = qualifier ? entry && (await this.of(entry, from)) : await this.at(posix.dirname(from));
    const [declared, twin] = home && owner ? home.declared(owner) : [];
    if (!home || !declared || twin || searched.length > MAX_EMBEDDED) return { found: [], searched, isComplete: false };
    if (call) return this.members(declared.result ?? '', name, declared.path, searched);
    const found = home.declared(name, owner);
    if (!declared.embeds) return { found, searched, isComplete: false };
    searched.push({ folder: home.folder, name: owner });
    let { isComplete } = home;
    for (const embedded of found.length > 0 ? [] : declared.embeds) {
      const inner = await this.members(embedded, name, declared.path, searched);
      found.push(...inner.found);
      isComplete &&= inner.isComplete;
    }
    return { found, searched, isComplete };
  }
}
