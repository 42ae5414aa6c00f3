import type { Check } from '../../check.js';
import { columns } from './columns.js';
import type { Family, Use } from './family.js';
import { lostNames } from './lost-names.js';
import { newUses } from './new-uses.js';
import { goModules, npmPackages } from './packages.js';
import { pythonPackages } from './python-packages.js';
import { routeNames } from './route-names.js';
import { routes } from './routes.js';
import { environment, properties, pythonSettings } from './settings.js';
import { sidesOf } from './sides.js';
import { storeMembers } from './store.js';
import { templates } from './templates.js';
import { translations } from './translations.js';

function checkOf<U extends Use>(family: Family<U>): Check {
  return {
    name: `${family.noun}s`,
    kinds: [family.kind],
    async find(subject) {
      const paths = subject.change.files.flatMap(({ path, oldPath }) => [path, oldPath]);
      const applies = paths.some((path) => family.users.test(path) || family.declarers.test(path));
      if (!applies) return [];
      const sides = await sidesOf(family, subject);
      const { claims, told } = await lostNames(family, sides);
      if (sides.isCutShort()) return [];
      const fresh = await newUses(family, sides, told);
      return sides.isCutShort() ? claims : [...claims, ...fresh];
    },
  };
}

/** Names that live in strings and data, which no compiler checks. */
export const NAME_CHECKS: readonly Check[] = [
  checkOf(translations),
  checkOf(templates),
  checkOf(routes),
  checkOf(routeNames),
  checkOf(storeMembers),
  checkOf(environment),
  checkOf(properties),
  checkOf(pythonSettings),
  checkOf(columns),
  checkOf(npmPackages),
  checkOf(goModules),
  checkOf(pythonPackages),
];
