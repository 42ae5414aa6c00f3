import { execFile } from 'node:child_process';
import { UsageError } from '../config/usage-error.js';
import { showProgress } from './terminal.js';

const GIT_TIMEOUT_MS = 15 * 60_000;

/** A runner's clone may hold one branch, cut off at a few commits. Returns the ref under which the target then is. */
export async function fetchTarget(branch: string): Promise<string> {
  const ref = `refs/remotes/origin/${branch}`;
  const isShallow = (await git('rev-parse', '--is-shallow-repository')).output === 'true';
  const options = ['--quiet', '--no-tags', '--no-recurse-submodules', ...(isShallow ? ['--unshallow'] : [])];
  const fetch = await git('fetch', ...options, 'origin', `+refs/heads/${branch}:${ref}`);
  if (fetch.succeeded) return ref;
  // The runner's address for the project holds the job's token.
  const cause = fetch.output.replace(/\/\/[^/\s]*@/g, '//');
  if (!(await sharesHistory(ref))) {
    throw new UsageError(
      `Cannot fetch ${branch} to compare this branch with. Give the job a clone with GIT_DEPTH: "0".\n${cause}`,
    );
  }
  showProgress(`Cannot fetch ${branch}, so the clone's copy of it is used.\n${cause}`);
  return ref;
}

export async function sharesHistory(ref: string): Promise<boolean> {
  return (await git('merge-base', ref, 'HEAD')).succeeded;
}

function git(...args: string[]): Promise<{ succeeded: boolean; output: string }> {
  const options = { env: { ...process.env, GIT_TERMINAL_PROMPT: '0' }, timeout: GIT_TIMEOUT_MS };
  return new Promise((resolve) => {
    execFile('git', args, options, (error, stdout, stderr) =>
      resolve({ succeeded: !error, output: (error ? stderr || error.message : stdout).trim() }),
    );
  });
}
