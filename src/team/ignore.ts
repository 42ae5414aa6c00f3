import { skipReasonByFileName, skipReasonByFolder, skipReasonByName } from '../code/skip-rules.js';
import { exceptionFinder, pathMatcher } from './globs.js';
import { TEAM_FILE } from './schema.js';

export interface PathChoice {
  /** Why the file is left out, if it is. */
  reason?: string;
  /** The team asks for it even if it looks generated or minified. */
  isClaimed?: boolean;
}

/**
 * The built-in skips under a team's `ignore`. A `!` glob lifts those that it names:
 * `!src/vendor/` brings that folder back, but not a lock file in it, and `!src/` leaves `src/vendor/` skipped.
 */
export function pathChooser(ignore: readonly string[]): (path: string) => PathChoice {
  const isIgnored = pathMatcher(ignore);
  const isIgnoredAtFirst = pathMatcher(ignore.filter((glob) => !glob.startsWith('!')));
  const exceptionFor = exceptionFinder(ignore);
  return (path) => {
    const glob = exceptionFor(path);
    if (glob === undefined)
      return { reason: skipReasonByName(path) ?? (isIgnored(path) ? `ignored by ${TEAM_FILE}` : undefined) };
    const names = path.split('/');
    const matches = pathMatcher([glob]);
    const below = names.slice(names.findIndex((_, at) => matches(names.slice(0, at + 1).join('/'))) + 1).join('/');
    const namesNoFolder = /^(\*\*\/)?\*[^/]*$/.test(glob);
    const byFolder = skipReasonByFolder(path) && skipReasonByFolder(namesNoFolder ? path : below);
    return {
      reason: byFolder ?? (below ? skipReasonByFileName(below) : undefined),
      isClaimed: !below || !isIgnoredAtFirst(path),
    };
  };
}
