import type { PredictedToken } from '../../model/model.js';
import type { FinderContext } from '../finders/finder.js';
import type { Unit } from '../units/unit.js';
import { boundariesOf, findDivergence, sharedLength, textOfTokens } from './divergence.js';
import { surroundingsOf } from './gaps.js';
import type { LineRival } from './scan.js';

const LINES_BELOW = 15;

/**
 * Asks again with only this line hidden, so that the model sees what the code goes on to do with it. Gives the margin
 * by which it still prefers its rival, or 0 if it now writes anything else.
 */
export async function secondLook(
  unit: Unit,
  rival: LineRival,
  { model, title, signal }: FinderContext,
): Promise<number> {
  const line = unit.file.lines[rival.line - 1] ?? '';
  const column = boundariesOf(line).findLast((boundary) => boundary < rival.column) ?? 0;
  const real = `${line.slice(column)}\n`;
  const enough = (tokens: PredictedToken[]): boolean =>
    findDivergence(tokens, real) !== undefined || column + textOfTokens(tokens).length > rival.column;
  const surroundings = surroundingsOf(unit, title, { start: rival.line, end: rival.line }, LINES_BELOW);
  const { tokens } = await model.fill(
    { ...surroundings, written: line.slice(0, column), maxTokens: 16, enough },
    signal,
  );
  const agreement = sharedLength(line.slice(0, column) + textOfTokens(tokens), `${rival.text}\n`);
  return agreement > rival.column ? (findDivergence(tokens, real)?.margin ?? 0) : 0;
}
