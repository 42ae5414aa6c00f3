import { readFile, realpath } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import type { FileDiff } from '../diff/hunks.js';
import { parsePatches } from '../diff/patch.js';
import { byPath, type Patch } from '../diff/series.js';
import type { Change } from '../repository/change.js';
import { commitFiles } from '../repository/commit-files.js';
import { askGit, cloneAround, git, gitBytes, PLAIN_DIFF } from '../repository/git.js';
import { sidesOfDiff } from './local/diff-sides.js';
import { locate } from './local/locate.js';
import { defaultBranch, mergeBaseWith } from './local/merge-base.js';
import { targetAt, targetBefore } from './local/target.js';
import { untrackedFile, untrackedPaths } from './local/untracked.js';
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
  const root = await rootOf(folder, '--base');
  const change = await workTreeSince(base, root, []);
  if ((await untrackedPaths(root)).length > 0)
    showProgress('Untracked files are not reviewed; `git add` brings them in.');
  return change;
}

/** What a merge request would hold after `git add --all`, a commit and a push. */
export async function changeBeforePush(): Promise<Change> {
  const root = await rootOf('.', 'A review with no argument');
  const base = await defaultBranch(root);
  showProgress(`Reviewing this clone against ${base}.`);
  return workTreeSince(base, root, await untrackedPaths(root));
}

/** What `git commit` would record. Edits that are not staged are not seen, not even as context. */
export async function stagedChange(): Promise<Change> {
  const root = await rootOf('.', '--staged');
  // For `git commit -a` or with paths, git hands its hooks an index of their own.
  const index = process.env.GIT_INDEX_FILE && resolve(process.env.GIT_INDEX_FILE);
  const treeBy = async (args: string[]): Promise<string> =>
    String(
      await gitBytes(root, args, 'git cannot read what is staged. Resolve any conflict first', false, { index }),
    ).trim();
  const head = (await askGit(root, ['rev-parse', '--verify', '-q', 'HEAD']))?.trim() ?? (await treeBy(['mktree']));
  const tree = await treeBy(['write-tree']);
  const diff = await git(root, [...PLAIN_DIFF, head, tree, '--'], 'git could not make the diff');
  const { files } = await restore(parsePatches(diff), root, ({ opaque }) => opaque === 'binary');
  return { title: '', files, head: commitFiles(root, tree), base: commitFiles(root, head), ...targetAt(head, root) };
}

async function rootOf(folder: string, form: string): Promise<string> {
  const here = await realFolder(folder);
  const noClone = cloneAround(here) ? 'git cannot open this clone' : `${form} works only inside a git clone`;
  return realpath((await git(here, ['rev-parse', '--show-toplevel'], noClone)).replace(/\r?\n$/, ''));
}

async function workTreeSince(base: string, root: string, untracked: readonly string[]): Promise<Change> {
  const mergeBase = await mergeBaseWith(base, root);
  const diff = await git(root, [...PLAIN_DIFF, mergeBase, '--'], 'git could not make the diff');
  const added: WholeFile[] = [];
  for (const path of untracked) added.push(await untrackedFile(root, path));
  // A file that was moved without `git mv` is compared with what it was.
  const isWanted = ({ opaque, status }: FileDiff): boolean =>
    opaque === 'binary' || (status === 'deleted' && added.length > 0);
  const { files } = await restore(parsePatches(diff), root, isWanted, added);
  return { title: '', files, head: workTree(root), base: commitFiles(root, mergeBase), ...targetAt(base, root) };
}

/** Compares the wanted files afresh where they can be had in full, so that the way a diff was made does not count. */
async function restore(
  patches: readonly Patch[],
  root: string,
  isWanted: (diff: FileDiff) => boolean,
  added: readonly WholeFile[] = [],
): Promise<{ files: FileDiff[]; whole: WholeFile[] }> {
  const whole = added.filter(({ diff }) => !diff.opaque);
  const asGiven = added.filter(({ diff }) => diff.opaque).map(({ diff }) => diff);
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
