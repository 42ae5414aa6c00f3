import { readFile, realpath } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import type { FileDiff } from '../diff/hunks.js';
import { parsePatches } from '../diff/patch.js';
import { byPath, type Patch } from '../diff/series.js';
import type { Change } from '../repository/change.js';
import { commitFiles } from '../repository/commit-files.js';
import { cloneAround, git, PLAIN_DIFF } from '../repository/git.js';
import { sidesOfDiff } from './local/diff-sides.js';
import { locate } from './local/locate.js';
import { mergeBaseWith } from './local/merge-base.js';
import { targetAt, targetBefore } from './local/target.js';
import { plainDiffs, type WholeFile, wholeFileOf } from './local/whole-files.js';
import { workTree } from './local/work-tree.js';
import { showProgress } from './terminal.js';

export async function changeFromDiff(file: string): Promise<Change> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new UsageError(`Cannot read the diff: ${messageOf(error)}. Give --diff a file, or - for standard input.`);
  });
  return changeFromText(decodeText(bytes));
}

export async function changeFromText(diff: string, folder: string = '.'): Promise<Change> {
  const here = await realFolder(folder);
  const root = cloneAround(here) ?? here;
  const { files, whole } = await restore(await locate(parsePatches(diff), root, here), root, () => true);
  return { title: '', files, ...(await sidesOfDiff(files, whole, root)), ...targetBefore(files, whole, root) };
}

/** The working tree against its merge base with `base`: commits and uncommitted edits alike. */
export async function changeFromBase(base: string, folder: string = '.'): Promise<Change> {
  const here = await realFolder(folder);
  const noClone = cloneAround(here) ? 'git cannot open this clone' : '--base works only inside a git clone';
  const root = await realpath((await git(here, ['rev-parse', '--show-toplevel'], noClone)).replace(/\r?\n$/, ''));
  const mergeBase = await mergeBaseWith(base, root);
  const diff = await git(root, [...PLAIN_DIFF, mergeBase, '--'], 'git could not make the diff');
  if (await git(root, ['ls-files', '--others', '--exclude-standard'], 'git could not list the files')) {
    showProgress('Untracked files are not reviewed; `git add` brings them in.');
  }
  const { files } = await restore(parsePatches(diff), root, ({ opaque }) => opaque === 'binary');
  return {
    title: '',
    files,
    head: workTree(root),
    base: commitFiles(root, mergeBase),
    ...targetAt(base, root),
  };
}

/** Compares the wanted files afresh where they can be had in full, so that the way a diff was made does not count. */
async function restore(
  patches: readonly Patch[],
  root: string,
  isWanted: (diff: FileDiff) => boolean,
): Promise<{ files: FileDiff[]; whole: WholeFile[] }> {
  const whole: WholeFile[] = [];
  const asGiven: FileDiff[] = [];
  for (const patch of patches) {
    const file = isWanted(patch.diff) ? await wholeFileOf(patch, root) : undefined;
    if (file) whole.push(file);
    else asGiven.push(patch.diff);
  }
  return { files: [...asGiven, ...(await plainDiffs(whole))].sort(byPath), whole };
}

function realFolder(folder: string): Promise<string> {
  return realpath(folder).catch((error: unknown) => {
    throw new UsageError(`Cannot open the folder: ${messageOf(error)}`);
  });
}
