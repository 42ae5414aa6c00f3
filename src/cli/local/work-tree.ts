import pLimit from 'p-limit';
import { decodeText } from '../../config/decode-text.js';
import { once } from '../../config/once.js';
import { commitFiles } from '../../repository/commit-files.js';
import { askGit, cloneAround, git } from '../../repository/git.js';
import type { Repository } from '../../repository/repository.js';
import { isBinary, readPlainFile } from './files.js';

/** The tags of `git ls-files -t`. */
const DELETED = 'R';
const UNTRACKED = '?';
const NOT_CHECKED_OUT = 'S';

const OPEN_FILES = 16;
const LIST = ['ls-files', '-zt', '--cached', '--deleted', '--others', '--exclude-standard'];
const GREP = ['grep', '--no-color', '--no-recurse-submodules', '-lzwF'];

/** The files of a clone as `git add --all` would commit them. What a sparse checkout leaves out comes from HEAD. */
export function workTree(root: string): Repository {
  const tags = once(() => tagsIn(root));
  const committed = commitFiles(root, 'HEAD');
  const grep = async (word: string, ...flags: string[]): Promise<string[]> =>
    (await git(root, [...GREP, ...flags, '-e', word], 'git could not search the files', true)).split('\0');
  return {
    async read(path) {
      const known = await tags();
      if (known && !known.has(path)) return undefined;
      const bytes = await readPlainFile(root, path);
      if (bytes) return decodeText(bytes);
      return known?.get(path) === NOT_CHECKED_OUT ? committed.read(path) : undefined;
    },
    list: once(async () => {
      const known = await tags();
      return known && [...known.keys()].sort();
    }),
    async search(word) {
      const known = await tags();
      if (!known) return [];
      const present = new Set(known.values());
      const hits = await Promise.all([
        grep(word),
        // Not enough alone: it passes over tracked files that .gitignore matches.
        present.has(UNTRACKED) ? grep(word, '--untracked') : [],
        present.has(NOT_CHECKED_OUT)
          ? committed.search(word).then((paths) => paths.filter((path) => known.get(path) === NOT_CHECKED_OUT))
          : [],
      ]);
      const paths = [...new Set(hits.flat())].filter((path) => known.has(path)).sort();
      // Not left to `git grep -I`, which believes the attributes.
      const isText = await pLimit(OPEN_FILES).map(paths, async (path) => {
        const bytes = await readPlainFile(root, path);
        return bytes ? !isBinary(bytes) : known.get(path) === NOT_CHECKED_OUT;
      });
      return paths.filter((_path, index) => isText[index]);
    },
  };
}

async function tagsIn(root: string): Promise<Map<string, string> | undefined> {
  const listing = cloneAround(root) || process.env.GIT_DIR ? await askGit(root, LIST) : undefined;
  if (listing === undefined) return undefined;
  const tags = new Map<string, string>();
  // A deleted file is listed as tracked first. An untracked clone is listed as a folder.
  for (const [, tag = '', path = ''] of listing.matchAll(/(.) ([^\0]+?)\/?\0/g)) {
    if (tag === DELETED) tags.delete(path);
    else tags.set(path, tag);
  }
  return tags;
}
