import { CHECK_TRAITS, type Check, checkPieces } from '../check.js';
import type { Finder } from '../finder.js';

const CHECKS: readonly Check[] = [];

/** What points at nothing now. It speaks only where the repository proves it. */
export const references: Finder = {
  name: 'references',
  usesModel: false,
  traits: CHECK_TRAITS,
  kinds: () => CHECKS.flatMap(({ kinds }) => kinds),
  plan: async (subject) => checkPieces(CHECKS, subject),
};
