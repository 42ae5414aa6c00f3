import { posix } from 'node:path';
import { parsePatches } from '../diff/patch.js';
import type { Change } from './change.js';
import { commitFiles } from './commit-files.js';
import { git, PLAIN_DIFF } from './git.js';

/** `parent..commit` inside its repository, with nothing of the history after it. */
export async function changeOfCommit(folder: string, parent: string, commit: string, title: string): Promise<Change> {
  const [base, head] = [commitFiles(folder, parent), commitFiles(folder, commit)];
  const diff = await git(
    folder,
    [...PLAIN_DIFF, '--end-of-options', parent, commit, '--'],
    `git could not show ${commit}`,
  );
  return {
    title,
    files: diff === '' ? [] : parsePatches(diff).map((patch) => patch.diff),
    head,
    base,
    readTarget: base.readBytes,
    async listTarget(inside) {
      const prefix = inside === '' ? '' : `${inside}/`;
      const paths = (await base.list()).filter((path) => path.startsWith(prefix));
      return [...new Set(paths.map((path) => path.slice(prefix.length).split(posix.sep)[0] ?? ''))];
    },
  };
}
