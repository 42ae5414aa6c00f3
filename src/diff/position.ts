import type { FileDiff } from './hunks.js';

/** An added line has only a new number, a removed line only an old one, and an unchanged line both. */
export interface LinePosition {
  oldLine?: number;
  newLine?: number;
}

/** The position of a line of the new file, inside a hunk or outside. */
export function positionOf(diff: FileDiff, newLine: number): LinePosition {
  let shift = 0;
  for (const line of diff.hunks.flat()) {
    if (line.newLine > newLine) break;
    if (line.kind === 'added' && line.newLine === newLine) return { newLine };
    if (line.kind === 'added') shift -= 1;
    if (line.kind === 'removed') shift += 1;
  }
  return { oldLine: newLine + shift, newLine };
}
