import { MASK } from '../../code/secret-scan.js';
import { squeeze } from '../../code/syntax/lexemes.js';
import type { Span } from '../../code/syntax/outline.js';
import { textOf, type Unit } from '../../code/units/unit.js';
import type { FinderContext } from '../finder.js';
import { earlierVersionOf, unchangedUpTo } from './earlier-line.js';
import { shortened, surroundingsOf } from './gaps.js';
import { firstSuspectColumn, type Rival, rewriteLine } from './rewrite-line.js';

export interface LineRival extends Rival {
  line: number;
}

const LINES_BELOW = 6;
/** Lines this close are hidden together, so that the code below them is read once. */
const MAX_DISTANCE = 4;
const MAX_LINE_LENGTH = 200;

/** Has the model write the unit's changed lines again, from top to bottom. */
export async function scanUnit(unit: Unit, context: FinderContext): Promise<LineRival[]> {
  const { file } = unit;
  const lines = linesToScan(unit);
  const rivals: LineRival[] = [];
  for (const block of blocksOf(lines)) {
    const surroundings = surroundingsOf(unit, context.title, block, LINES_BELOW);
    for (const line of lines.filter((number) => number >= block.start && number <= block.end)) {
      const written = shortened(textOf(file, block.start, line - 1));
      const text = file.lines[line - 1] ?? '';
      // One column back, as a token such as "(!" spans the place where the edit begins.
      const edited = unchangedUpTo(text, earlierVersionOf(file, line) ?? '') - 1;
      const from = Math.max(firstSuspectColumn(text) ?? 0, edited);
      const found = await rewriteLine(text, from, { ...surroundings, written }, context);
      rivals.push(...found.map((rival) => ({ ...rival, line })));
    }
  }
  return rivals;
}

function linesToScan({ file, focus }: Unit): number[] {
  // A line that was only moved or indented is not this change's doing.
  return focus.filter((line) => {
    const text = file.lines[line - 1] ?? '';
    if (file.outline.inert.has(line) || text.length > MAX_LINE_LENGTH || text.includes(MASK)) return false;
    return (
      !(file.added.has(line) && file.removedCode.has(squeeze(text))) &&
      !/^\s*(\*|\/\/|#|@)/.test(text) &&
      firstSuspectColumn(text) !== undefined
    );
  });
}

function blocksOf(lines: readonly number[]): Span[] {
  const blocks: Span[] = [];
  for (const line of lines) {
    const last = blocks.at(-1);
    if (last && line - last.end <= MAX_DISTANCE) last.end = line;
    else blocks.push({ start: line, end: line });
  }
  return blocks;
}
