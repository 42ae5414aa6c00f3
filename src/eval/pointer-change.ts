import type { FileDiff } from '../diff/hunks.js';
import { parseUnifiedDiff } from '../diff/patch.js';
import type { Change } from '../repository/change.js';
import { changeOfCommit } from '../repository/commit-change.js';
import { commitFiles } from '../repository/commit-files.js';
import { git, gitBytes, PLAIN_DIFF } from '../repository/git.js';
import type { Pointer } from './cases.js';

type Commits = Pick<Pointer, 'commit' | 'parent'>;

const RAW_ENTRY = /:(\d+) (\d+) (\w+) (\w+) (\w)\0([^\0]+)\0/g;
const STATUSES: Record<string, FileDiff['status']> = { A: 'added', D: 'deleted' };
const LACKING = 'This copy of the repository lacks the file.';

export function parentOf({ commit, parent }: Commits): string {
  return parent ?? `${commit}^`;
}

/** The commit as its author proposed it: with its own subject, and with nothing of the labels or of later history. */
export async function changeOfPointer(folder: string, pointer: Commits): Promise<Change> {
  const [parent, commit] = [parentOf(pointer), pointer.commit];
  const problem = `git could not show ${commit}`;
  const subject = ['log', '-1', '--no-show-signature', '--encoding=UTF-8', '--format=%s', commit, '--'];
  const title = (await git(folder, subject, problem)).trim();
  const lacking = await lackingFiles(folder, parent, commit);
  if (lacking.length === 0) return changeOfCommit(folder, parent, commit, title);

  // One absent blob makes git give up the whole diff.
  const others = lacking.map(({ path }) => `:(top,literal,exclude)${path}`);
  const diff = await git(folder, [...PLAIN_DIFF, parent, commit, '--', ...others], problem);
  return {
    ...(await changeOfCommit(folder, parent, parent, title)),
    head: commitFiles(folder, commit),
    files: [...parseUnifiedDiff(diff), ...lacking],
    refusalOf: (wanted) => (lacking.some(({ path }) => path === wanted) ? LACKING : undefined),
  };
}

async function lackingFiles(folder: string, parent: string, commit: string): Promise<FileDiff[]> {
  const raw = await git(
    folder,
    ['diff-tree', '-r', '-z', '--no-renames', parent, commit],
    `git could not show ${commit}`,
  );
  const entries = [...raw.matchAll(RAW_ENTRY)].map(([, oldMode, mode, oldBlob, blob, status = '', path = '']) => ({
    diff: { path, oldPath: path, status: STATUSES[status] ?? 'modified', hunks: [], opaque: 'too-large' as const },
    blobs: [isBlobMode(oldMode) && oldBlob, isBlobMode(mode) && blob].filter((hash) => typeof hash === 'string'),
  }));
  const absent = await absentObjects(
    folder,
    entries.flatMap(({ blobs }) => blobs),
  );
  return entries.filter(({ blobs }) => blobs.some((blob) => absent.has(blob))).map(({ diff }) => diff);
}

function isBlobMode(mode: string = ''): boolean {
  return /^1[02]0/.test(mode);
}

export async function absentObjects(folder: string, names: readonly string[]): Promise<Set<string>> {
  const input = names.map((name) => `${name}\n`).join('');
  const answer = await gitBytes(folder, ['cat-file', '--batch-check'], `git could not read ${folder}`, false, {
    input,
  });
  return new Set(answer.toString().match(/^\S+(?= (missing|ambiguous)$)/gm));
}
