import type { OpenFile } from '../lookup/files.js';
import type { Lookups } from '../lookup/lookups.js';
import type { SourceFile } from '../source-file.js';
import { codeOf, KEYWORDS, type Lexeme } from '../syntax/lexemes.js';
import type { Declared } from '../syntax/outline.js';
import { type Definition, textOf, type Unit } from './unit.js';

interface Found {
  file: OpenFile;
  declared: Declared;
}

const MAX_DEFINITION_LINES = 14;
const MAX_CHARACTERS_PER_UNIT = 1200;
const MAX_LOOKUPS_PER_UNIT = 40;
const ACCESS = /^(\??\.|::|->)$/;
const COMMENT_LINE = /^\s*(\/\/|\/?\*|#)/;

/** Finds what a unit uses: in its own file, and in the files that its imports lead to. */
export class DefinitionIndex {
  private readonly inChange = new Map<string, Found[]>();

  constructor(
    files: readonly SourceFile[],
    private readonly lookups: Lookups,
  ) {
    for (const file of files) {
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
    const wanted = namesIn(used);
    const imported = file.syntax ? await this.imported(wanted, file) : new Map<string, Found>();
    if (unit.contract) imported.set(unit.contract.declared.name, unit.contract);
    const isWhole = await this.lookups.isWhole();
    const definitions: Definition[] = [];
    let room = MAX_CHARACTERS_PER_UNIT;
    for (const name of new Set([...(unit.contract ? [unit.contract.declared.name] : []), ...wanted.keys()])) {
      const found =
        firstIn([file], name) ??
        imported.get(name) ??
        // A method of a class that the unit names.
        firstIn(
          [...imported.values()].map((other) => other.file),
          name,
        ) ??
        (isWhole ? undefined : this.onlyInChange(name));
      if (!found || (found.file === file && found.declared.end >= start && found.declared.start <= end)) continue;
      const definition = definitionOf(found.file, found.declared);
      if (definition.text.length > room) continue;
      room -= definition.text.length;
      definitions.push(definition);
    }
    return definitions;
  }

  /** With only some files at hand, an import may not be traceable. A name that several define could be any of them. */
  private onlyInChange(name: string): Found | undefined {
    const all = this.inChange.get(name) ?? [];
    return all.length === 1 ? all[0] : undefined;
  }

  private async imported(wanted: ReadonlyMap<string, string>, from: SourceFile): Promise<Map<string, Found>> {
    const imported = new Map<string, Found>();
    for (const [name, written] of [...wanted].slice(0, MAX_LOOKUPS_PER_UNIT)) {
      const defined = firstIn([from], name) ? undefined : await this.lookups.definitionOf(written, from.path);
      const file = defined && (await this.lookups.read(defined.path));
      const declared = file?.outline.definitions.find(
        (each) => each.name === defined?.name && each.start === defined.start,
      );
      if (file && declared) imported.set(name, { file, declared });
    }
    return imported;
  }
}

/** Each name, and how it is first written: `limit` may be `config.limit`. */
function namesIn(code: readonly Lexeme[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const [at, { type, text }] of code.entries()) {
    if (type !== 'word' || KEYWORDS.has(text) || names.has(text)) continue;
    names.set(text, ACCESS.test(code[at - 1]?.text ?? '') ? `${code[at - 2]?.text}.${text}` : text);
  }
  return names;
}

function firstIn(files: readonly OpenFile[], name: string): Found | undefined {
  for (const file of files) {
    const declared = file.outline.definitions.find((definition) => definition.name === name);
    if (declared) return { file, declared };
  }
  return undefined;
}

/** With the comment above it, which often tells a unit or a contract. */
function definitionOf(file: OpenFile, { name, start, end }: Declared): Definition {
  let first = start;
  while (first > 1 && start - first < 5 && COMMENT_LINE.test(file.lines[first - 2] ?? '')) first -= 1;
  return {
    path: file.path,
    name,
    line: start,
    text: textOf(file, first, Math.min(end, start + MAX_DEFINITION_LINES - 1)),
  };
}
