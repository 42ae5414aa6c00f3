import { isConfirmed, repairOf } from '../cloze/judge.js';
import { findRemovedGuards } from '../cloze/removed-guard.js';
import { type LineRival, scanUnit } from '../cloze/scan.js';
import { secondLook } from '../cloze/second-look.js';
import { claimOf } from '../cloze/wording.js';
import { stillParses } from '../replacement.js';
import { isProgram, isTestPath } from '../syntax/languages.js';
import { squeeze } from '../syntax/lexemes.js';
import type { Unit } from '../units/unit.js';
import type { Claim, Finder, FinderContext } from './finder.js';

/** The model writes each changed line again, and code decides whether what it wrote instead is a repair. */
export const cloze: Finder = {
  name: 'cloze',
  usesModel: true,
  unfitFor: ({ canFill }) =>
    canFill
      ? undefined
      : 'It needs a code model that fills gaps, such as qwen2.5-coder, on a server that gives log-probabilities.',
  // A test's values are arbitrary by design, and so surprise the model.
  reads: ({ file }) => isProgram(file.path) && !isTestPath(file.path),
  async find(unit, context): Promise<Claim[]> {
    const claims = new Map<number, Claim>();
    const seen = new Set<string>();
    for (const rival of (await scanUnit(unit, context)).sort((a, b) => b.margin - a.margin)) {
      const key = `${rival.line}:${squeeze(rival.text)}`;
      if (claims.has(rival.line) || seen.has(key) || rival.margin <= 0) continue;
      seen.add(key);
      const verdict = await judge(unit, rival, context);
      if (typeof verdict === 'string') context.drop?.(rival.line, rival.text.trim(), verdict);
      else claims.set(rival.line, verdict);
    }
    return [...claims.values(), ...(await findRemovedGuards(unit, context))];
  },
};

/** A claim, or the reason why there is none. */
async function judge(unit: Unit, rival: LineRival, context: FinderContext): Promise<Claim | string> {
  const repair = repairOf(unit, rival);
  if (typeof repair === 'string') return repair;
  const claim = claimOf(repair.kind, repair.edit, rival.line, unit.contract?.declared.name);
  if (!stillParses(unit.file, claim)) return 'the fix does not parse';
  const secondMargin = await secondLook(unit, rival.line, repair.edit.repaired, context);
  return isConfirmed(repair, rival.margin, secondMargin) ? claim : 'not confirmed with the rest of the code in view';
}
