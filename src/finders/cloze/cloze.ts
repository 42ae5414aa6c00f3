import { isProgram, isTestPath } from '../../code/syntax/languages.js';
import { squeeze } from '../../code/syntax/lexemes.js';
import type { Unit } from '../../code/units/unit.js';
import type { Claim, Finder, FinderContext } from '../finder.js';
import { unitPiece } from '../pieces.js';
import { stillParses } from '../replacement.js';
import { isConfirmed, repairOf } from './judge.js';
import { findRemovedGuards } from './removed-guard.js';
import { type LineRival, scanUnit } from './scan.js';
import { secondLook } from './second-look.js';
import { claimOf, EDIT_KINDS } from './wording.js';

/** The model writes each changed line again, and code decides whether what it wrote instead is a repair. */
export const cloze: Finder = {
  name: 'cloze',
  usesModel: true,
  unfitFor: ({ canFill }) =>
    canFill
      ? undefined
      : 'It needs a code model that fills gaps, such as qwen2.5-coder, on a server that gives log-probabilities.',
  // It objects to the line itself, so only an edit of that line mends it.
  traits: { fixedBy: 'nothing' },
  kinds: () => [...EDIT_KINDS, 'removed-guard'],
  plan: async ({ units }) => (await units()).flatMap((unit, turn) => (isRead(unit) ? unitPiece(unit, turn, find) : [])),
};

/** A test's values are arbitrary by design, and so surprise the model. */
function isRead({ file }: Unit): boolean {
  return isProgram(file.path) && !isTestPath(file.path);
}

async function find(unit: Unit, context: FinderContext): Promise<Claim[]> {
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
}

/** A claim, or the reason why there is none. */
async function judge(unit: Unit, rival: LineRival, context: FinderContext): Promise<Claim | string> {
  const repair = repairOf(unit, rival);
  if (typeof repair === 'string') return repair;
  const claim = claimOf(repair.kind, repair.edit, rival.line, unit.contract?.declared.name);
  if (!stillParses(unit.file, claim)) return 'the fix does not parse';
  const secondMargin = await secondLook(unit, rival.line, repair.edit.repaired, context);
  return isConfirmed(repair, rival.margin, secondMargin) ? claim : 'not confirmed with the rest of the code in view';
}
