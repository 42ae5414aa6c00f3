import { UsageError } from '../config/usage-error.js';
import type { Change } from '../repository/change.js';
import { changeOfCase, isPointer, type LabelledCase } from './cases.js';
import { findClones } from './find-clones.js';
import { changeOfPointer } from './pointer-change.js';

/** Finds every commit first, so that a long run does not stop halfway for a missing clone. */
export async function changesIn(
  repos: string | undefined,
  cases: readonly LabelledCase[],
): Promise<(labelled: LabelledCase) => Promise<Change>> {
  const pointers = cases.filter(isPointer);
  if (pointers.length > 0 && repos === undefined)
    throw new UsageError('These cases point to commits. Name the folder that holds their clones with --repos.');
  const clones = await findClones(repos ?? '.', pointers);
  return async (labelled) =>
    isPointer(labelled) ? changeOfPointer(clones.get(labelled.id) as string, labelled) : changeOfCase(labelled);
}
