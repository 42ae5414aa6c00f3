import type { Unit } from '../../code/units/unit.js';
import type { PredictedToken } from '../../model/model.js';
import type { FinderContext } from '../finder.js';
import { boundariesOf, findDivergence, sharedLength, textOfTokens } from './divergence.js';
import { surroundingsOf } from './gaps.js';

const LINES_BELOW = 10;

/**
 * Asks again with only the disputed stretch hidden, so that the model sees the rest of the line and what the code goes
 * on to do. Gives how much likelier it then finds the repaired line than the real one, in nats.
 */
export async function secondLook(
  unit: Unit,
  line: number,
  repaired: string,
  { model, title, signal }: FinderContext,
): Promise<number> {
  const real = unit.file.lines[line - 1] ?? '';
  const fork = sharedLength(real, repaired);
  const sharedEnd = sharedLength(
    [...real.slice(fork)].reverse().join(''),
    [...repaired.slice(fork)].reverse().join(''),
  );
  const boundaries = boundariesOf(real);
  const start = boundaries.findLast((boundary) => boundary < fork) ?? 0;
  const ends = boundaries.filter((boundary) => boundary > fork && boundary >= real.length - sharedEnd);

  const { prefix, suffix, ...rest } = surroundingsOf(unit, title, { start: line, end: line }, LINES_BELOW);
  const enough = (tokens: PredictedToken[]): boolean =>
    findDivergence(tokens, `${real.slice(start)}\n`) !== undefined || start + textOfTokens(tokens).length > fork;
  // Between `>` and `>=`, a gap that ends after `>` decides nothing. One more word is then hidden.
  for (const end of ends.length > 0 ? ends.slice(0, 2) : [real.length]) {
    const gap = {
      ...rest,
      prefix: prefix + real.slice(0, start),
      suffix: `${real.slice(end)}\n${suffix}`,
      written: '',
    };
    const { tokens } = await model.fill({ ...gap, maxTokens: 12, enough }, signal);
    const behind = (text: string): number => findDivergence(tokens, `${text.slice(start)}\n`)?.margin ?? 0;
    if (enough(tokens)) return behind(real) - behind(repaired);
  }
  return 0;
}
