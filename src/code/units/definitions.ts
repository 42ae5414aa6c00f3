import { splitLines } from '../../diff/hunks.js';
import type { Repository } from '../../repository/repository.js';
import { maskSecrets } from '../secret-scan.js';
import type { SourceFile } from '../source-file.js';
import { importedPaths } from '../syntax/imports.js';
import { languageOf } from '../syntax/languages.js';
import { codeOf, KEYWORDS } from '../syntax/lexemes.js';
import { type Declared, type Outline, outlineOf } from '../syntax/outline.js';
import { parseSource } from '../syntax/parse.js';
import { type Definition, textOf, type Unit } from './unit.js';

type Outlined = Pick<SourceFile, 'path' | 'lines'> & { outline: Outline };

const MAX_DEFINITION_LINES = 14;
const MAX_CHARACTERS_PER_UNIT = 1200;
const MAX_IMPORTS_PER_UNIT = 4;
const MAX_READS_PER_REVIEW = 200;
const MAX_IMPORTED_CHARACTERS = 300_000;
const COMMENT_LINE = /^\s*(\/\/|\/?\*|#)/;

/** Finds what a unit uses: in its own file, in the change's other files, and in the files that it imports. */
export class DefinitionIndex {
  private readonly inChange = new Map<string, { file: SourceFile; declared: Declared }[]>();
  private readonly opened = new Map<string, Outlined | undefined>();
  private reads = 0;

  constructor(
    files: readonly SourceFile[],
    private readonly read: Repository['read'],
  ) {
    for (const file of files) {
      this.opened.set(file.path, file);
      for (const declared of file.outline.definitions) {
        const known = this.inChange.get(declared.name) ?? [];
        known.push({ file, declared });
        this.inChange.set(declared.name, known);
      }
    }
  }

  async usedBy(unit: Unit): Promise<Definition[]> {
    const { file, start, end } = unit;
    const used = unit.focus
      .filter((line) => !file.outline.inert.has(line))
      .flatMap((line) => codeOf(file.lines[line - 1] ?? ''));
    const wanted = new Set(
      used.filter(({ type, text }) => type === 'word' && !KEYWORDS.has(text)).map(({ text }) => text),
    );
    const imported = await this.importsOf(file, wanted);
    const definitions: Definition[] = [];
    let room = MAX_CHARACTERS_PER_UNIT;
    for (const name of new Set([...(unit.contract ? [unit.contract.declared.name] : []), ...wanted])) {
      const found = this.lookUp(name, [file, ...imported]);
      if (!found || (found.file === file && found.declared.end >= start && found.declared.start <= end)) continue;
      const definition = definitionOf(found.file, found.declared);
      if (definition.text.length > room) continue;
      room -= definition.text.length;
      definitions.push(definition);
    }
    return definitions;
  }

  private lookUp(name: string, nearest: readonly Outlined[]): { file: Outlined; declared: Declared } | undefined {
    for (const file of nearest) {
      const declared = file.outline.definitions.find((definition) => definition.name === name);
      if (declared) return { file, declared };
    }
    // A name that several files of the change define could be any of them.
    const elsewhere = this.inChange.get(name) ?? [];
    return elsewhere.length === 1 ? elsewhere[0] : undefined;
  }

  private async importsOf(file: SourceFile, wanted: ReadonlySet<string>): Promise<Outlined[]> {
    if (!file.syntax) return [];
    const candidates = importedPaths(file.syntax.language, { path: file.path, text: file.lines.join('\n'), wanted });
    const files: Outlined[] = [];
    for (const paths of candidates.slice(0, MAX_IMPORTS_PER_UNIT)) {
      for (const path of paths) {
        if (!this.opened.has(path)) this.opened.set(path, await this.open(path));
        const found = this.opened.get(path);
        if (!found) continue;
        files.push(found);
        break;
      }
    }
    return files;
  }

  private async open(path: string): Promise<Outlined | undefined> {
    const language = languageOf(path);
    this.reads += 1;
    const text = language && this.reads <= MAX_READS_PER_REVIEW ? await this.read(path) : undefined;
    if (!language || text === undefined || text.length > MAX_IMPORTED_CHARACTERS) return undefined;
    const lines = splitLines(await maskSecrets(path, text));
    return { path, lines, outline: outlineOf(language, parseSource(language, lines), lines) };
  }
}

/** With the comment above it, which often tells a unit or a contract. */
function definitionOf(file: Outlined, { name, start, end }: Declared): Definition {
  let first = start;
  while (first > 1 && start - first < 5 && COMMENT_LINE.test(file.lines[first - 2] ?? '')) first -= 1;
  return {
    path: file.path,
    name,
    line: start,
    text: textOf(file, first, Math.min(end, start + MAX_DEFINITION_LINES - 1)),
  };
}
