import { isTestPath } from '../../../code/syntax/languages.js';
import type { Blamed } from './blame.js';
import type { Commit } from './commits.js';
import { countLines, type Edit, isCode } from './edits.js';
import { behaviour, essence } from './essence.js';

const MAX_FIX_LINES = 16;
const MAX_FIX_FILES = 2;
const MAX_ORIGIN_LINES = 150;
const TEXT_OR_DATA = /\.(mdx?|rst|adoc|txt|json|po|properties|lock|sum)$/;
const VERSION = /\d+\.\d+\.[\dx]+|@v\d[\d.]*/g;

const SAYS_FIX = /\b((bug|hot)?fix(e[sd]|ing)?|bug|regression|crash(es)?|broken?|repair(ed|s)?)\b/i;
const OTHER_KIND =
  /^\W*(feat|feature|docs?|style|tests?|refactor|perf|revert|merge|enhancement)\b|^\w+\((docs?|tests?|deps)\)/i;
const SAYS_TASTE =
  /\b(\w*lint\w*|flake8|prettier|formatting|whitespace|indent\w*|spelling|wording|grammar|comments?|docs?|readme|changelog|tests?|warnings?|deps|bump|deprecat\w+|clean\w*|reuse|sonar\w*|unused|unnecessary|unneeded|redundant|commented|debug\w*)\b/i;
const SAYS_LOOKS =
  /\b(styl(e|es|ing)|css|padding|margins?|spacing|align\w*|colou?rs?|fonts?|wording|translat\w+|i18n|improve\w*|tweak\w*|better|adjust\w*|simplif\w+|rename\w*)\b/i;
const SAYS_FAILURE =
  /\b(crash\w*|regression|broken?|breaks?|wrong\w*|incorrect\w*|exception|panic|npe|nil|null|undefined|fail\w*|no longer|not work\w*)\b|[a-z]Error\b/i;

/** By its subject alone. */
export function claimsFix({ subject }: Commit): boolean {
  if (!SAYS_FIX.test(subject) || OTHER_KIND.test(subject)) return false;
  return SAYS_FAILURE.test(subject) || !(SAYS_TASTE.test(subject) || SAYS_LOOKS.test(subject));
}

/** The edits of a small fix that change what the code does. None if it is large, or only formats or styles. */
export function repairsIn(edits: readonly Edit[]): Edit[] {
  const code = edits.filter(({ path }) => isCode(path));
  if (countLines(code, 'added') + countLines(code, 'removed') > MAX_FIX_LINES) return [];
  if (new Set(code.map(({ path }) => path)).size > MAX_FIX_FILES) return [];
  const all = edits.filter(({ path }) => !isTestPath(path) && !TEXT_OR_DATA.test(path));
  // The code is then a side effect of a change to the build or the settings.
  if (countLines(all, 'added') > 2 * Math.max(countLines(code, 'added'), 1)) return [];
  return code.filter((edit) => behaviour(edit, 'removed') !== behaviour(edit, 'added'));
}

/** The commit that wrote most of the lines. */
export function mainAuthor(blamed: readonly Blamed[]): string | undefined {
  const share = (commit: string | undefined): number => blamed.filter((line) => line.commit === commit).length;
  const commits = [...new Set(blamed.flatMap(({ commit }) => commit ?? []))];
  const [first] = commits.sort((a, b) => share(b) - share(a));
  return first !== undefined && share(first) * 2 >= blamed.length ? first : undefined;
}

export interface Suspect {
  fix: Commit;
  repairs: readonly Edit[];
  /** The edits of the commit that is blamed, and its lines that the fix changed. */
  origin: readonly Edit[];
  lines: readonly Blamed[];
}

/** The lines that count as a bug of the blamed commit. None if it only moved them, or the fix is a change of mind. */
export function faultyLines({ fix, repairs, origin, lines }: Suspect): Blamed[] {
  const code = origin.filter(({ path }) => isCode(path));
  if (countLines(code, 'added') > MAX_ORIGIN_LINES) return [];
  const mayBeTaste = isUndoing(repairs, code) || isMove(repairs) || repairs.every(isUpgrade);
  if (mayBeTaste && !SAYS_FAILURE.test(`${fix.subject}\n${fix.body}`)) return [];
  const formatted = code.filter(({ removed, added }) => essence(removed) === essence(added));
  const older = new Set([...eachLine(code, 'removed'), ...eachLine(formatted, 'added')]);
  return lines.filter(({ path, text }) => isCode(path) && !older.has(essence([text])));
}

function eachLine(edits: readonly Edit[], side: 'added' | 'removed'): string[] {
  return edits.flatMap((edit) => edit[side].map((line) => essence([line])));
}

function isMove(repairs: readonly Edit[]): boolean {
  return eachLine(repairs, 'added').sort().join('') === eachLine(repairs, 'removed').sort().join('');
}

function isUpgrade({ removed, added }: Edit): boolean {
  return essence(removed).replace(VERSION, '') === essence(added).replace(VERSION, '');
}

function isUndoing(repairs: readonly Edit[], origin: readonly Edit[]): boolean {
  const whole = (edits: readonly Edit[], side: 'added' | 'removed'): string =>
    essence(edits.flatMap((edit) => edit[side]));
  return whole(repairs, 'added') === whole(origin, 'removed') && whole(repairs, 'removed') === whole(origin, 'added');
}
