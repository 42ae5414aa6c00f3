import type { DiffLine } from '../diff/hunks.js';
import type { SourceFile } from './source-file.js';

/** A stretch of one file that a finder takes at once, from line `start` to line `end` of the new file. */
export interface Unit {
  file: SourceFile;
  start: number;
  end: number;
}

const MAX_UNIT_LINES = 80;

export function wholeFile(file: SourceFile): Unit {
  return { file, start: 1, end: file.lines.length };
}

/** The unit's lines in order, with the removed ones where they stood. */
export function linesOf({ file, start, end }: Unit): DiffLine[] {
  return file.diff.hunks
    .flat()
    .filter(
      (line) => Math.min(line.newLine, file.lines.length) >= start && Math.min(line.newLine, file.lines.length) <= end,
    );
}

/** Those halves that hold a change; none when the unit is a single line. */
export function halve(unit: Unit): Unit[] {
  if (unit.start >= unit.end) return [];
  const middle = Math.floor((unit.start + unit.end) / 2);
  return [
    { ...unit, end: middle },
    { ...unit, start: middle + 1 },
  ].filter((half) => linesOf(half).some((line) => line.kind !== 'unchanged'));
}

export function planUnits(file: SourceFile): Unit[] {
  const fit = (unit: Unit): Unit[] => (unit.end - unit.start < MAX_UNIT_LINES ? [unit] : halve(unit).flatMap(fit));
  return file.diff.hunks.flatMap((hunk) => {
    const [first, last] = [hunk[0], hunk.at(-1)];
    return first && last ? fit({ file, start: first.newLine, end: Math.min(last.newLine, file.lines.length) }) : [];
  });
}
