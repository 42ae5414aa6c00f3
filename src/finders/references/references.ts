import { CHECK_TRAITS, type Check, checkPieces } from '../check.js';
import type { Finder } from '../finder.js';
import { configChecks } from './config/config.js';
import { NAME_CHECKS } from './names/names.js';
import { unlistedFiles } from './sets/families.js';
import { missingMembers } from './sets/members.js';
import { compiledNames } from './symbols/compiled-names.js';
import { missingModules } from './symbols/missing-modules.js';
import { removedDefinitions } from './symbols/removed-definitions.js';

const CHECKS: readonly Check[] = [
  missingModules,
  compiledNames,
  removedDefinitions,
  missingMembers,
  unlistedFiles,
  ...NAME_CHECKS,
  ...configChecks,
];

/** What points at nothing now. It speaks only where the repository proves it. */
export const references: Finder = {
  name: 'references',
  usesModel: false,
  traits: CHECK_TRAITS,
  kinds: () => CHECKS.flatMap(({ kinds }) => kinds),
  plan: async (subject) => checkPieces(CHECKS, subject),
};
