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
  return lastMatchWins(globs, (glob) => {
    const trimmed = glob.replace(/\/+$/, '');
    const anchored = trimmed.includes('/') ? trimmed.replace(/^\.?\/+/, '') : `**/${trimmed}`;
    return [anchored, `${anchored}/**/*`];
  });
}

/** A branch is matched whole, and `*` goes on past a slash, as in GitLab's protected branches. */
export function nameMatcher(globs: readonly string[]): (name: string) => boolean {
  const flat = (text: string): string => text.toLowerCase().replaceAll('/', '\u2215');
  // In a user name such as `renovate[bot]`, brackets are letters.
  const matches = lastMatchWins(globs, (glob) => [flat(glob).replace(/[[\]()]/g, '\\$&')]);
  return (name) => matches(flat(name));
}

function lastMatchWins(globs: readonly string[], spell: (glob: string) => string[]): (text: string) => boolean {
  const tests = globs.map((glob) => ({
    isException: glob.startsWith('!'),
    matches: picomatch(spell(glob.replace(/^!/, '')), OPTIONS),
  }));
  return (text) => tests.findLast(({ matches }) => matches(text))?.isException === false;
}
