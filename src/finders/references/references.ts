import { type Check, checkPieces } from '../check.js';
import type { Finder } from '../finder.js';

const CHECKS: readonly Check[] = [];

/** What points at nothing now. It speaks only where the repository proves it. */
export const references: Finder = {
  name: 'references',
  usesModel: false,
  traits: { hasExactKinds: true, fixedBy: 'silence-on-whole-file' },
  kinds: () => CHECKS.flatMap(({ kinds }) => kinds),
  plan: async (subject) => checkPieces(CHECKS, subject),
};
