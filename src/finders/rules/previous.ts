import type { SourceFile } from '../../code/source-file.js';
import type { Language } from '../../code/syntax/languages.js';
import { EMPTY_OUTLINE } from '../../code/syntax/outline.js';
import { parseAs } from '../../code/syntax/parse.js';
import type { DiffLine } from '../../diff/hunks.js';

export interface Previous {
  /** The change in reverse: its lines are the old ones, and those that it calls added are those that were removed. */
  file: SourceFile;
  /** Where an old line is now. A removed one stands above that line. */
  placeOf(oldLine: number): { line: number; removedIndex?: number };
}

const REVERSED = { added: 'removed', removed: 'added', unchanged: 'unchanged' } as const;

/** Rebuilds the file as it was before the change. */
export function previousOf(file: SourceFile, language: Language): Previous {
  const lines: string[] = [];
  const places: ReturnType<Previous['placeOf']>[] = [];
  for (let line = 1; line <= file.lines.length + 1; line++) {
    for (const [removedIndex, { text }] of (file.removed.get(line) ?? []).entries()) {
      lines.push(text);
      places.push({ line, removedIndex });
    }
    const text = file.lines[line - 1];
    if (text === undefined || file.added.has(line)) continue;
    lines.push(text);
    places.push({ line });
  }
  const hunks = file.diff.hunks.map((hunk) =>
    hunk.map(({ kind, text, oldLine, newLine }) => ({
      kind: REVERSED[kind],
      text,
      oldLine: newLine,
      newLine: oldLine,
    })),
  );
  const added = new Set<number>();
  const removed = new Map<number, DiffLine[]>();
  for (const line of hunks.flat()) {
    if (line.kind === 'added') added.add(line.newLine);
    if (line.kind === 'removed') removed.get(line.newLine)?.push(line) ?? removed.set(line.newLine, [line]);
  }
  const syntax = parseAs(language, file.path, lines);
  return {
    file: { ...file, diff: { ...file.diff, hunks }, lines, added, removed, syntax, outline: EMPTY_OUTLINE },
    placeOf: (oldLine) => places[oldLine - 1] ?? { line: file.lines.length + 1 },
  };
}
