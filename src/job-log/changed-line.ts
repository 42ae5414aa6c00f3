import type { FileDiff } from '../diff/hunks.js';
import type { LogError } from './errors.js';
import { isForeign, type Place } from './places.js';

type ChangedFile = Pick<FileDiff, 'path' | 'hunks'>;

const JVM_SOURCE = /(?:^|\/)src\/(?:\w+\/(?:java|kotlin|scala|groovy)\/)?(.+\/\w+\.(?:java|kt|scala|groovy))$/;
const QUOTED_NAME = /(?<=['"`‘]|undefined: )[\w$]{2,}(?=['"`’]|$)/g;
/** `addsUp`, `TestTotal` or `test_total`, but no word of prose and no `TypeError`. */
const COINED_NAME = /^(?!\w*(?:Error|Exception)$)\w+(?:[a-z][A-Z]|_)\w+$/;

const wordsOf = (text: string): string[] => text.match(/[\w$]+/g) ?? [];

/** Tools re-indent a quoted line, and cut a long one. */
function shows(code: string, text: string): boolean {
  const squeezed = text.replace(/\s/g, '');
  return code.split(/…|\.\.\./).every((part) => squeezed.includes(part.replace(/\s/g, '')));
}

/** `likely` where only the ends of the two paths agree, which is true of a namesake too. */
function likeness(reported: string, changed: string, project?: string): 'same' | 'likely' | undefined {
  const root = project && /^(?:[A-Z]:)?\//.test(reported) ? reported.indexOf(`/${project}/`) : -1;
  if (root >= 0) return reported.slice(root + `/${project}/`.length) === changed ? 'same' : undefined;
  const path = reported.replace(/^\/builds\/[^/]+\/[^/]+\/|^\.\//, '');
  if (path === changed || path === JVM_SOURCE.exec(changed)?.[1]) return 'same';
  // An import path ends as the file's own path does, wherever its module lies.
  if (path.endsWith('_test.go') && path.endsWith(`/${changed.split('/').slice(-2).join('/')}`)) return 'likely';
  const below = !reported.startsWith('/') && changed.endsWith(`/${path}`);
  return below || (reported.startsWith('/') && path.endsWith(`/${changed}`)) ? 'likely' : undefined;
}

function fitOf(message: string, place: Place, file: ChangedFile, project?: string): 'same' | 'likely' | undefined {
  const paths = likeness(place.path, file.path, project);
  if (!paths) return undefined;
  for (const hunk of file.hunks) {
    const added = hunk.find(({ kind, newLine }) => kind === 'added' && newLine === place.line);
    if (!added) continue;
    if (place.code) return shows(place.code, added.text) ? paths : undefined;
    const nearby = new Set(hunk.flatMap(({ text }) => wordsOf(text)));
    // A namesake shares the words of its path.
    for (const word of wordsOf(file.path)) nearby.delete(word);
    const named =
      message.match(QUOTED_NAME)?.some((name) => wordsOf(added.text).includes(name)) ||
      wordsOf(message).some((name) => COINED_NAME.test(name) && nearby.has(name));
    return paths === 'same' || named ? paths : undefined;
  }
  return undefined;
}

/**
 * The innermost of the error's places that is an added or edited line. `project` is the project's full path, such as
 * `group/subgroup/app`: it shows where the repository starts in an absolute path.
 */
export function changedLineFor(
  error: LogError,
  files: readonly ChangedFile[],
  project?: string,
): { path: string; line: number } | undefined {
  for (const place of error.places.filter(({ path }) => !isForeign(path))) {
    const fits = files.map((file) => fitOf(error.message, place, file, project));
    const same = files.filter((_, index) => fits[index] === 'same');
    const [file, rival] = same.length > 0 ? same : files.filter((_, index) => fits[index]);
    if (file && !rival) return { path: file.path, line: place.line };
  }
  return undefined;
}
