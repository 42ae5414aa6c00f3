import { repairOf } from '../cloze/judge.js';
import { findRemovedGuards } from '../cloze/removed-guard.js';
import { scanUnit } from '../cloze/scan.js';
import { secondLook } from '../cloze/second-look.js';
import { claimOf } from '../cloze/wording.js';
import { stillParses } from '../replacement.js';
import { isProgram, isTestPath } from '../syntax/languages.js';
import type { Claim, Finder } from './finder.js';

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
    const claims: Claim[] = [];
    for (const rival of (await scanUnit(unit, context)).sort((a, b) => b.margin - a.margin)) {
      const repair = claims.some(({ line }) => line === rival.line) ? undefined : repairOf(unit, rival);
      if (!repair) continue;
      const claim = claimOf(repair.kind, repair.edit, rival.line, unit.callee);
      if (stillParses(unit.file, claim) && (await secondLook(unit, rival, context)) >= repair.minMargin)
        claims.push(claim);
    }
    return [...claims, ...(await findRemovedGuards(unit, context))];
  },
};
