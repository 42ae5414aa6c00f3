import { readdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import type { FileDiff } from '../../diff/hunks.js';
import type { Change } from '../../repository/change.js';
import { git, gitBytes } from '../../repository/git.js';
import { readInside } from './files.js';
import type { WholeFile } from './whole-files.js';

type Target = Required<Pick<Change, 'readTarget' | 'listTarget'>>;

export function targetAt(base: string, root: string): Target {
  const list = (path: string, ...flags: string[]): Promise<string> =>
    git(root, ['--literal-pathspecs', 'ls-tree', '-z', ...flags, '--end-of-options', base, path], problemWith(path));
  const problemWith = (path: string): string => `git could not read ${path} in "${base}"`;
  return {
    async readTarget(path) {
      const [, blob] = /^\d+ blob (\w+)/.exec(await list(path)) ?? [];
      return blob && gitBytes(root, ['cat-file', 'blob', blob], problemWith(path));
    },
    async listTarget(folder) {
      const paths = (await list(`${folder || '.'}/`, '--name-only')).split('\0');
      return paths.filter(Boolean).map((path) => posix.basename(path));
    },
  };
}

/** A diff has no target branch, so the project's files stand for it, as they were before the diff. */
export function targetBefore(files: readonly FileDiff[], whole: readonly WholeFile[], root: string): Target {
  const before = new Map(whole.flatMap(({ diff, before }) => (before === undefined ? [] : [[diff.oldPath, before]])));
  const changed = new Set(files.flatMap(({ path, oldPath }) => [path, oldPath]));
  const oldPaths = files.filter(({ status }) => status !== 'added').map(({ oldPath }) => oldPath);
  return {
    readTarget: async (path) => (changed.has(path) ? before.get(path) : readInside(root, path)),
    async listTarget(folder) {
      const names = await readdir(join(root, folder)).catch((): string[] => []);
      return [
        ...names.filter((name) => !changed.has(posix.join(folder, name))),
        ...oldPaths.filter((path) => posix.dirname(path) === (folder || '.')).map((path) => posix.basename(path)),
      ];
    },
  };
}
