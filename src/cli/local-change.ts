import { execFile } from 'node:child_process';
import { readFile, realpath } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { parseUnifiedDiff } from '../diff/patch.js';
import type { Change } from '../review/change.js';
import { showProgress } from './terminal.js';

const MAX_GIT_OUTPUT_BYTES = 500 * 1024 * 1024;
// These override whatever the user's git configuration says of a diff's form.
const PLAIN_DIFF = [
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--src-prefix=a/',
  '--dst-prefix=b/',
  '--submodule=short',
  '--find-renames',
  '--unified=3',
];

export async function changeFromDiff(file: string): Promise<Change> {
  const bytes = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new UsageError(`Cannot read the diff: ${messageOf(error)}. Give --diff a file, or - for standard input.`);
  });
  return changeFromText(decodeText(bytes));
}

/** A diff has no target branch, so the folder's files stand for it, unless the diff itself changes them. */
export async function changeFromText(diff: string, folder: string = '.'): Promise<Change> {
  const files = parseUnifiedDiff(diff);
  const read = readerIn(await realFolder(folder));
  const isChanged = (wanted: string): boolean => files.some(({ path, oldPath }) => [path, oldPath].includes(wanted));
  return { title: '', files, read, readTarget: async (path) => (isChanged(path) ? undefined : read(path)) };
}

/** The working tree against its merge base with `base`: commits and uncommitted edits alike. */
export async function changeFromBase(base: string, folder: string = '.'): Promise<Change> {
  const root = (
    await git(await realFolder(folder), ['rev-parse', '--show-toplevel'], '--base works only inside a git clone')
  ).trim();
  const noBase = `HEAD has no common commit with "${base}". Check the name, and fetch it if the clone is shallow`;
  const mergeBase = (await git(root, ['merge-base', '--end-of-options', base, 'HEAD'], noBase)).trim();
  const diff = await git(root, ['diff', ...PLAIN_DIFF, mergeBase, '--'], 'git could not make the diff');
  if (await git(root, ['ls-files', '--others', '--exclude-standard'], 'git could not list the files')) {
    showProgress('Untracked files are not reviewed; `git add` brings them in.');
  }
  const search = async (word: string): Promise<string[]> =>
    (await git(root, ['grep', '-lzwF', '-e', word], 'git could not search the files')).split('\0').filter(Boolean);
  const readTarget = async (path: string): Promise<string | undefined> => {
    const problem = `git could not read ${path} in "${base}"`;
    const [, blob] = / blob (\w+)/.exec(await git(root, ['ls-tree', '--end-of-options', base, path], problem)) ?? [];
    return blob && git(root, ['cat-file', 'blob', blob], problem);
  };
  return { title: '', files: parseUnifiedDiff(diff), read: readerIn(await realpath(root)), readTarget, search };
}

function realFolder(folder: string): Promise<string> {
  return realpath(folder).catch((error: unknown) => {
    throw new UsageError(`Cannot open the folder: ${messageOf(error)}`);
  });
}

async function git(cwd: string, args: string[], problem: string): Promise<string> {
  try {
    const options = { cwd, maxBuffer: MAX_GIT_OUTPUT_BYTES, encoding: 'buffer' } as const;
    return decodeText((await promisify(execFile)('git', args, options)).stdout);
  } catch (error) {
    throw new UsageError(`${problem}.\n${messageOf(error).trim()}`);
  }
}

/** A path in a diff is untrusted: nothing outside the folder is read, not through a link either. */
function readerIn(root: string): Change['read'] {
  return async (path) => {
    try {
      const target = await realpath(join(root, path));
      return target.startsWith(join(root, sep)) ? decodeText(await readFile(target)) : undefined;
    } catch (error) {
      // A file that cannot be opened is reviewed from its hunks alone.
      if (error instanceof Error && 'code' in error) return undefined;
      throw error;
    }
  };
}
