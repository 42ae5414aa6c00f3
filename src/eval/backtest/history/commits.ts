import { UsageError } from '../../../config/usage-error.js';
import { askGit, git } from '../../../repository/git.js';

export interface Commit {
  hash: string;
  parent: string;
  /** When it was committed, in seconds. */
  time: number;
  subject: string;
  body: string;
}

/** A partial clone would fetch each missing file from its remote, one by one. */
export const AS_STORED = [
  '--no-replace-objects',
  ...['', '.file', '.git', '.http', '.https', '.ssh'].flatMap((kind) => ['-c', `protocol${kind}.allow=never`]),
];

/** The commits of HEAD that have one parent, newest first. */
export async function readCommits(folder: string, since: string | undefined): Promise<Commit[]> {
  const earliest = since === undefined ? 0 : secondsOf(since);
  await checkHistory(folder);
  const walk = ['rev-list', '--min-parents=1', '--max-parents=1', '--no-commit-header', '--encoding=UTF-8'];
  const format = '--format=%H%x00%P%x00%ct%x00%s%x00%b%x00%x00%x00';
  const text = await git(folder, [...AS_STORED, ...walk, format, 'HEAD', '--'], 'The history could not be read');
  return text
    .split('\0\0\0\n')
    .filter((record) => record !== '')
    .map((record) => {
      const [hash = '', parent = '', time, subject = '', body = ''] = record.split('\0');
      return { hash, parent, time: Number(time), subject, body };
    })
    .filter(({ time }) => time >= earliest);
}

function secondsOf(date: string): number {
  // Git takes any word that it does not know for "now", and JavaScript takes 30 February for a day in March.
  const day = /^\d{4}-\d\d-\d\d/.exec(date)?.[0] ?? '';
  const time = Date.parse(date);
  if (Number.isNaN(time) || new Date(day).toJSON()?.slice(0, 10) !== day) {
    throw new UsageError(`--since "${date}" is not a date. Write it as year-month-day, such as 2025-01-31.`);
  }
  return time / 1000;
}

async function checkHistory(folder: string): Promise<void> {
  const problem = `${folder} could not be read as a git repository. Run this in a clone of your project`;
  if ((await git(folder, ['rev-parse', '--is-shallow-repository'], problem)).trim() === 'true') {
    throw new UsageError(
      'This clone is shallow, so its history cannot be searched for bugs. Run `git fetch --unshallow`, or in GitLab CI set GIT_DEPTH to 0.',
    );
  }
  if ((await askGit(folder, ['rev-parse', '--verify', 'HEAD^{commit}'])) === undefined) {
    throw new UsageError('HEAD has no commits yet. Run this on a branch that has a history.');
  }
}
