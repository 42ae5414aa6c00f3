import picomatch from 'picomatch';

const OPTIONS = { dot: true, noextglob: true, nonegate: true };
/** Matching takes time to the power of this. */
const MAX_STARS_IN_A_NAME = 3;

export function globProblem(glob: string): string | undefined {
  if (/^!?[./]*$/.test(glob)) return 'must name a file or folder';
  const isSlow = glob.split('/').some((name) => (name.match(/\*+/g) ?? []).length > MAX_STARS_IN_A_NAME);
  return isSlow ? `must have at most ${MAX_STARS_IN_A_NAME} stars between two slashes` : undefined;
}

/** As in .gitignore: a bare name matches at any depth, a folder takes its content, `!` excepts, and the last match wins. */
export function pathMatcher(globs: readonly string[]): (path: string) => boolean {
  const lastMatch = lastMatchAmong(globs, spellPath);
  return (path) => lastMatch(path)?.startsWith('!') === false;
}

/** For `paths`: all files by default, and also where the list only makes exceptions. */
export function scopeMatcher(globs: readonly string[] = ['**']): (path: string) => boolean {
  return pathMatcher(
    globs[0]?.startsWith('!') && globs.every((glob) => glob.startsWith('!')) ? ['**', ...globs] : globs,
  );
}

/** The `!` glob that has the last word on a path, without its sign. */
export function exceptionFinder(globs: readonly string[]): (path: string) => string | undefined {
  const lastMatch = lastMatchAmong(globs, spellPath);
  return (path) => /^!(.*)/s.exec(lastMatch(path) ?? '')?.[1];
}

function spellPath(glob: string): string[] {
  // Parentheses are letters, as in a Next.js folder such as `(shop)`.
  const trimmed = glob.replace(/\/+$/, '').replace(/(?<!\\)[()]/g, '\\$&');
  const anchored = trimmed.includes('/') ? trimmed.replace(/^\.?\/+/, '') : `**/${trimmed}`;
  return [anchored, `${anchored}/**/*`];
}

/** A branch is matched whole, and `*` goes on past a slash, as in GitLab's protected branches. */
export function nameMatcher(globs: readonly string[]): (name: string) => boolean {
  const flat = (text: string): string => text.toLowerCase().replaceAll('/', '\u2215');
  // In a user name such as `renovate[bot]`, brackets are letters.
  const lastMatch = lastMatchAmong(globs, (glob) => [flat(glob).replace(/[[\]()]/g, '\\$&')]);
  return (name) => lastMatch(flat(name))?.startsWith('!') === false;
}

function lastMatchAmong(
  globs: readonly string[],
  spell: (glob: string) => string[],
): (text: string) => string | undefined {
  // A Mac may spell an accent apart from its letter.
  const tests = globs.map((glob) => ({ glob, matches: picomatch(spell(glob.normalize().replace(/^!/, '')), OPTIONS) }));
  return (text) => tests.findLast(({ matches }) => matches(text.normalize()))?.glob;
}
