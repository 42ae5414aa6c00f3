import { decodeText } from '../../config/decode-text.js';
import { once } from '../../config/once.js';
import { type FileDiff, splitLines } from '../../diff/hunks.js';
import type { Change } from '../../repository/change.js';
import { type Repository, someFiles } from '../../repository/repository.js';
import { readPlainFile, textOf } from './files.js';
import type { WholeFile } from './whole-files.js';
import { workTree } from './work-tree.js';

/** Undefined for a file whose text cannot be had. */
type Texts = ReadonlyMap<string, string | undefined>;

/** The project before and after a diff: the work tree, with the diff's files as they are on that side. */
export async function sidesOfDiff(
  files: readonly FileDiff[],
  whole: readonly WholeFile[],
  root: string,
): Promise<Pick<Change, 'head' | 'base'>> {
  const after = new Map(whole.map((file) => [file.diff.path, file.after]));
  const before = new Map(
    whole.flatMap((file) => (file.before === undefined ? [] : [[file.diff.oldPath, file.before]])),
  );
  const changed = new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]));
  const tree = workTree(root);
  const onDisk: Repository['read'] = async (path) => {
    const bytes = await readPlainFile(root, path);
    return bytes && decodeText(bytes);
  };

  if (!(await fits(files, whole, tree))) {
    return {
      head: someFiles(async (path) =>
        after.has(path) ? after.get(path) : (changed.has(path) ? onDisk : tree.read)(path),
      ),
      base: someFiles(async (path) => (changed.has(path) ? before.get(path) : tree.read(path))),
    };
  }
  const side = (absent: FileDiff['status'], name: 'path' | 'oldPath', texts: Texts): Repository => {
    const paths = files.filter(({ status }) => status !== absent).map((file) => file[name]);
    return overlay(tree, changed, new Map(paths.map((path) => [path, texts.get(path)])));
  };
  return { head: side('deleted', 'path', after), base: side('added', 'oldPath', before) };
}

/**
 * Whether the work tree is the diff's project, just before or after it. In any other, a file that is absent or a
 * caller that is stale proves nothing. New files alone would fit anywhere, so at least one file must be there.
 */
async function fits(files: readonly FileDiff[], whole: readonly WholeFile[], tree: Repository): Promise<boolean> {
  const listed = new Set(await tree.list());
  const restored = new Set(whole.flatMap(({ diff }) => [diff.path, diff.oldPath]));
  const isAccountedFor = ({ path, oldPath, status, hunks }: FileDiff): boolean =>
    restored.has(path) || (hunks.length === 0 && (status !== 'modified' || listed.has(path) || listed.has(oldPath)));
  if (listed.size === 0 || !files.every(isAccountedFor)) return false;

  const holds = async (path: string, text: string | undefined): Promise<boolean> => {
    const found = text === undefined ? undefined : await tree.read(path);
    return found !== undefined && textOf(splitLines(found)) === text;
  };
  let isAnyThere = files.some(({ status, hunks }) => status === 'modified' && hunks.length === 0);
  for (const { diff, before, after } of whole) {
    const isThere = (await holds(diff.path, after)) || (await holds(diff.oldPath, before));
    const isRightlyAbsent = (before === undefined || after === undefined) && !listed.has(diff.path);
    if (!isThere && !isRightlyAbsent) return false;
    isAnyThere ||= isThere;
  }
  return isAnyThere;
}

function overlay(tree: Repository, hidden: ReadonlySet<string>, texts: Texts): Repository {
  const shown = (paths: readonly string[]): string[] => paths.filter((path) => !hidden.has(path));
  return {
    read: async (path) => (hidden.has(path) ? texts.get(path) : tree.read(path)),
    list: once(async () => {
      const paths = await tree.list();
      return paths && [...shown(paths), ...texts.keys()].sort();
    }),
    async search(word) {
      const wholeWord = new RegExp(`(?<!\\w)${word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}(?!\\w)`);
      const hits = [...texts].filter(([, text = '']) => wholeWord.test(text)).map(([path]) => path);
      return [...shown(await tree.search(word)), ...hits].sort();
    },
  };
}
