import { CHECK_TRAITS, type Check, checkPieces } from '../check.js';
import type { Finder } from '../finder.js';
import { dockerfile } from './dockerfile/dockerfile.js';
import { javascript } from './javascript/javascript.js';
import { pyright } from './python/pyright.js';
import { ruff } from './python/ruff.js';
import { shell } from './shell/shell.js';
import { sql } from './sql/sql.js';

const CHECKS: readonly Check[] = [javascript, shell, dockerfile, sql, ruff, pyright];

/** What well-kept analyzers say of the head and did not say of the base. */
export const analyzers: Finder = {
  name: 'analyzers',
  usesModel: false,
  traits: CHECK_TRAITS,
  kinds: () => CHECKS.flatMap(({ kinds }) => kinds),
  plan: async (subject) => checkPieces(CHECKS, subject),
};
