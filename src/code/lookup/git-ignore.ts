import { posix } from 'node:path';
import picomatch from 'picomatch';
import { foldersAbove } from './files.js';

const MAX_STARS = 6;

/** An import may leave out the ending of a file, or give that of its build. */
const stemOf = (path: string): string => path.replace(/(?<=[^*/])\.\w+$/, '');

/** Errs towards yes: exceptions with `!` are passed over, `out/*` counts for `out` itself, and any ending will do. */
export async function isGitIgnored(
  path: string,
  read: (path: string) => Promise<string | undefined>,
): Promise<boolean> {
  for (const folder of foldersAbove(path)) {
    const globs = ((await read(posix.join(folder, '.gitignore'))) ?? '')
      .split('\n')
      .map((line) => line.trim().replace(/\/\**$/, ''))
      .filter((line) => /^[^#!]/.test(line) && line.split('*').length <= MAX_STARS)
      .map((line) => (line.includes('/') ? line.replace(/^\//, '') : `**/${line}`))
      .flatMap((glob) => [glob, stemOf(glob), `${glob}/**`]);
    const isCovered = picomatch(globs, { dot: true, noext: true, nobrace: true });
    const inside = posix.relative(folder, path);
    if (isCovered(inside) || isCovered(stemOf(inside))) return true;
  }
  return false;
}
