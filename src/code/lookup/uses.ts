import { posix } from 'node:path';
import { wordsIn } from '../syntax/lexemes.js';
import type { Declared } from '../syntax/outline.js';
import { literally } from '../words.js';
import { type Defined, type Definitions, isMember } from './definitions.js';
import { matches } from './dialect.js';
import type { OpenFile } from './files.js';
import { dialectOf, type Modules } from './modules.js';

export interface Use {
  path: string;
  line: number;
  /** False for a method called on a value: the file can see the definition, but the value's type is not known. */
  isProven: boolean;
}

export interface SeemingUse extends Use {
  /** With dots, as in `config.limit`. */
  written: string;
}

type Search = (word: string) => Promise<string[]>;

const MAX_CANDIDATES = 1000;
const MAX_BLIND_CANDIDATES = 5;
const MAX_OTHER_NAMES = 3;
const MAX_PARSED = 200;
const IS_FOLDERS_ENTRY = /(^|\/)(index\.\w+|__init__\.py|mod\.rs)$|\.go$/;

/** The search narrows, text decides, and only files that seem to use a thing are parsed. */
export class Uses {
  constructor(
    private readonly modules: Modules,
    private readonly definitions: Definitions,
  ) {}

  async importersOf(path: string, search: Search = this.modules.files.search): Promise<string[]> {
    const { files } = this.modules;
    const { dir, name } = posix.parse(path);
    const words = [IS_FOLDERS_ENTRY.test(path) ? posix.basename(dir) : name.replace(/\.d$/, '')];
    // A package is imported by its own name, which no path shows.
    for (const home of ['package.json', '../package.json'].map((manifest) => posix.join(dir, manifest))) {
      const manifest = /\.[cm]?[jt]sx?$/.test(path) && (await files.isWhole()) ? await files.text(home) : undefined;
      words.push(/"name"\s*:\s*"([^"]+)"/.exec(manifest ?? '')?.[1] ?? '');
    }
    const hits = (await Promise.all(words.filter(Boolean).map(search))).flat();
    const candidates = await this.narrow([...hits, ...(await files.inFolder(dir || '.'))], path);
    const importers: string[] = [];
    for (const from of candidates) if (from !== path && (await this.imports(from, path))) importers.push(from);
    return importers;
  }

  async of(defined: Defined): Promise<Use[]> {
    const { files } = this.modules;
    const uses: Use[] = [];
    let parsed = 0;
    for await (const [path, seeming] of this.seeming(defined, files.search)) {
      const file = ++parsed <= MAX_PARSED ? await files.open(path) : undefined;
      for (const { written, ...use } of seeming) {
        if (file && !(await this.meansOther(written, use, file, defined))) uses.push(use);
      }
    }
    return [...new Map(uses.map((use) => [`${use.line} ${use.path}`, use])).values()];
  }

  /** File by file, and by the text alone: a local name may yet hide the definition. */
  async *seeming(defined: Defined, search: Search): AsyncGenerator<[string, SeemingUse[]]> {
    const home = await this.modules.files.open(defined.path);
    if (!home) return;
    const offer = dialectOf(home.path)?.offered?.('default', await this.modules.code(home.path), home.path);
    const isDefault = offer && (defined.name === 'default' || offer.local === defined.name);
    const named = defined.name === 'default' ? [] : await search(defined.name);
    const candidates = [home.path, ...(isDefault ? await this.importersOf(home.path, search) : []), ...named];
    const names = [defined.name, ...(await this.passedOnAs(defined, await this.narrow(candidates, home.path)))];
    for (const name of names.slice(1)) candidates.push(...(await search(name)));
    for (const path of await this.narrow(candidates, home.path)) {
      const seeming = await this.seemingIn(path, defined, names, home, isDefault === true);
      if (seeming.length > 0) yield [path, seeming];
    }
  }

  /** The other names that re-exports give it, as in `export { default as Button } from`. */
  private async passedOnAs(defined: Defined, paths: readonly string[]): Promise<string[]> {
    const names = new Set<string>();
    for (const path of paths) {
      for (const entry of await this.modules.imports(path)) {
        const { name = '*', imported, isPassedOn } = entry;
        if (
          !isPassedOn ||
          [defined.name, 'default', '*'].includes(name) ||
          ![defined.name, 'default'].includes(imported)
        )
          continue;
        if ((await this.modules.paths(entry, path)).includes(defined.path)) names.add(name);
      }
    }
    return [...names].slice(0, MAX_OTHER_NAMES);
  }

  private async narrow(paths: readonly string[], home: string): Promise<string[]> {
    const { files } = this.modules;
    const kin = [...new Set(paths)].filter((path) => dialectOf(path) === dialectOf(home) || !dialectOf(home));
    const chosen = kin.slice(0, (await files.isWhole()) ? MAX_CANDIDATES : MAX_BLIND_CANDIDATES);
    // Asked for together, they are read together.
    await Promise.all(chosen.map((path) => files.text(path)));
    return chosen;
  }

  private async imports(from: string, path: string): Promise<boolean> {
    for (const entry of await this.modules.imports(from)) {
      if ((await this.modules.paths(entry, from)).includes(path)) return true;
    }
    return false;
  }

  private async seemingIn(
    path: string,
    defined: Defined,
    offered: readonly string[],
    home: OpenFile,
    isDefault: boolean,
  ): Promise<SeemingUse[]> {
    const imports = await this.modules.imports(path);
    const aliases = imports.filter(({ imported }) => offered.includes(imported));
    for (const entry of isDefault ? imports.filter(({ imported }) => /^(default|\*)$/.test(imported)) : []) {
      // To judge every default import would parse every file that is imported.
      for (const target of await this.modules.paths(entry, path))
        if (target === home.path || (await this.imports(target, home.path))) aliases.push(entry);
    }
    const names = new Set([...offered, ...aliases.flatMap(({ name }) => name ?? [])].flatMap(wordsIn));
    const pattern = String.raw`(?<![\w$])(?<owner>(?:[\w$]+(?:[?!]?\.|::|->)){1,6}|(?<!\.\.)\.|->)?(?<name>${[...names].join('|').replace(/\$/g, '\\$&')})(?![\w$])(?<after>\s?[:=](?![:=]))?`;
    const code = (await this.modules.code(path, true)).replace(
      /^[ \t]*(import|from|use|using|package) (?:[^;{(\n]*(?:\{[^{}]*\}|\([^()]*\)))?.*/gm,
      (text) => text.replace(/[^\n]/g, ''),
    );
    const isMethod = isMember(home, defined);
    const uses: SeemingUse[] = [];
    // As in `lazy(() => import('./page'))`, which loads the default export and gives it no name.
    for (const entry of aliases.filter(({ name, imported }) => !name && imported === '*' && !isMethod)) {
      const isLazy = /=> *import\(\s*\)(?!\.)/.test(code.split('\n')[entry.line - 1] ?? '');
      if (isLazy && (await this.modules.paths(entry, path)).includes(home.path))
        uses.push({ path, line: entry.line, isProven: true, written: 'import' });
    }
    const verdicts = new Map<string, boolean | undefined>();
    for (const [{ owner = '', name = '', after }, line] of matches(code, new RegExp(pattern, 'g'))) {
      // A key or a named argument.
      const isLabel = !owner && after !== undefined && !/^[A-Z]/.test(name);
      if (isLabel || imports.some((entry) => entry.line === line && entry.name === name)) continue;
      const written = owner.replace(/[?!]\.|::|->/g, '.') + name;
      if (!verdicts.has(written)) verdicts.set(written, await this.judge(written, path, defined, isMethod));
      const isProven = verdicts.get(written);
      if (isProven !== undefined) uses.push({ path, line, isProven, written });
    }
    return uses;
  }

  /** True if the name leads to the definition, false if it may, and undefined if it does not. */
  private async judge(
    written: string,
    path: string,
    defined: Defined,
    isMethod: boolean,
  ): Promise<boolean | undefined> {
    const { definitions, modules } = this;
    const meant = await (path === defined.path ? definitions.of(written, path) : definitions.outside(written, path));
    if (meant)
      return (meant.path === defined.path && meant.name === defined.name && this.isAt(meant, defined)) || undefined;
    const [first = '', ...rest] = written.split('.');
    const canBeMethod = isMethod && (rest.length > 0 || dialectOf(path)?.hasImplicitThis);
    if (!canBeMethod || (rest.at(-1) ?? first) !== defined.name) return undefined;
    const entry = await definitions.binding(first, path);
    if (entry && !(await modules.paths(entry, path)).includes(defined.path)) return undefined;
    const className = posix.parse(defined.path).name;
    const isPeer = async (): Promise<boolean> =>
      (path.endsWith('.go') || wordsIn(await modules.code(path)).includes(className)) &&
      (await modules.peers(className, path)).includes(defined.path);
    return path === defined.path || (await this.imports(path, defined.path)) || (await isPeer()) ? false : undefined;
  }

  private isAt(meant: Defined, defined: Defined): boolean {
    // Overloads cannot be told apart, so a use of one counts for each.
    return meant.start === defined.start || dialectOf(defined.path)?.hasImplicitThis === true;
  }

  /** The line declares the name, or a parameter or a definition of the file's own hides it. */
  private async meansOther(written: string, use: Use, file: OpenFile, defined: Defined): Promise<boolean> {
    const { functions, definitions } = file.outline;
    const [first = '', second] = written.split('.');
    // Annotations may stand above the line that names it.
    const declares = ({ name, start, end }: Declared): boolean =>
      name === written &&
      start + file.lines.slice(start - 1, end).findIndex((text) => wordsIn(text).includes(name)) === use.line;
    if (definitions.some(declares)) return true;
    const around = functions.filter(({ start, end }) => start <= use.line && use.line <= end);
    const hides = new RegExp(String.raw`[(,]\s*${literally(first)}\s*[,):=]`);
    if (
      second === undefined &&
      /^[a-z]/.test(first) &&
      around.some(({ parameters }) => hides.test(parameters?.text() ?? ''))
    )
      return true;
    const meant = await this.definitions.of(written, file.path);
    return meant !== undefined && meant.path !== defined.path;
  }
}
