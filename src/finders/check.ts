import { disabledBy } from '../team/kinds.js';
import type { FinderContext, Piece, PlacedClaim, Subject, Traits } from './finder.js';
import { isWaivedIn } from './waivers.js';

/** One question that is put to the whole change, with no model. */
export interface Check {
  /** As the summary names it, should it fail. */
  name: string;
  kinds: readonly string[];
  find(subject: Subject, context: FinderContext): Promise<PlacedClaim[]>;
}

/** Its message completes "The check …", and holds nothing of the project, so it can be posted. */
export class CheckFailure extends Error {}

export const CHECK_TRAITS: Traits = { hasExactKinds: true, spansFiles: true, fixedBy: 'silence-on-whole-file' };

export function checkPieces(checks: readonly Check[], subject: Subject): Piece[] {
  const places = subject.files.map((file) => ({ file, start: 1, end: file.lines.length }));
  const isDisabled = disabledBy(subject.team.disable?.filter((entry) => typeof entry === 'string'));
  return checks
    .filter(({ kinds }) => !kinds.every((kind) => isDisabled({ kind, path: 'anywhere' })))
    .map((check) => ({
      name: check.name,
      places,
      find: async (context) => (await check.find(subject, context)).filter((claim) => !isWaivedIn(claim.file, claim)),
    }));
}
