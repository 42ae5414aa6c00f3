import type { SourceFile } from '../../../code/source-file.js';
import type { Claim } from '../../finder.js';

/** A run of changed lines: `added` lines from `start` stand where `removed` stood. */
export interface Edit {
  start: number;
  added: number;
  removed: string[];
}

export function editsOf({ diff }: SourceFile): Edit[] {
  const edits: Edit[] = [];
  for (const { kind, text, newLine } of diff.hunks.flat()) {
    if (kind === 'unchanged') continue;
    const last = edits.at(-1);
    const edit = last && last.start + last.added === newLine ? last : { start: newLine, added: 0, removed: [] };
    if (edit !== last) edits.push(edit);
    if (kind === 'added') edit.added += 1;
    else edit.removed.push(text);
  }
  return edits;
}

/** The line of an edit that is nearest to `line`. */
export function placeIn({ start, added, removed }: Edit, line: number): Pick<Claim, 'line' | 'removedIndex'> {
  if (added > 0) return { line: Math.min(Math.max(line, start), start + added - 1) };
  return {
    line: start,
    removedIndex: Math.max(
      0,
      removed.findIndex((text) => text.trim() !== ''),
    ),
  };
}
