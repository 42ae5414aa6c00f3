import { closest, distance } from 'fastest-levenshtein';
import { UsageError } from '../../config/usage-error.js';
import { askGit, git } from '../../repository/git.js';

const USUAL_BASES = ['main', 'master', 'develop', 'trunk'];

export async function mergeBaseWith(base: string, root: string): Promise<string> {
  const exists = (ref: string): Promise<unknown> =>
    askGit(root, ['rev-parse', '--verify', '-q', '--end-of-options', ref]);
  if (!(await exists('HEAD'))) throw new UsageError('This branch has no commit yet. Commit first, or use --diff.');
  if (!(await exists(base))) {
    const meant = await branchMeantBy(base, root);
    const advice = meant ? `Did you mean \`--base ${meant}\`?` : 'Check the name, or fetch it.';
    throw new UsageError(`This clone has no branch or commit "${base}". ${advice}`);
  }
  const problem = `HEAD has no common commit with "${base}". If the clone is shallow, run \`git fetch --unshallow\``;
  return (await git(root, ['merge-base', '--end-of-options', base, 'HEAD'], problem)).trim();
}

/** The remote's, since that is where a merge request would go. */
export async function defaultBranch(root: string): Promise<string> {
  const { branches, remoteDefault } = await branchesIn(root);
  const usual = USUAL_BASES.flatMap((name) => [`origin/${name}`, name]).find((name) => branches.includes(name));
  const found = remoteDefault ?? usual;
  if (found) return found;
  throw new UsageError(
    branches.length === 0
      ? 'This clone has no commit yet. Commit first, or use --staged.'
      : "This clone's default branch is not known. Name it with --base <branch>, or run `git remote set-head origin --auto`.",
  );
}

interface Branches {
  branches: string[];
  /** Without the one that is checked out. */
  others: string[];
  remoteDefault?: string;
}

async function branchesIn(root: string): Promise<Branches> {
  const format = '--format=%(refname:lstrip=2) %(symref:lstrip=2) %(HEAD)';
  const listed = await git(
    root,
    ['for-each-ref', format, 'refs/heads', 'refs/remotes'],
    'git could not list the branches',
  );
  const refs = listed.split('\n').flatMap((line) => (line ? [line.split(' ')] : []));
  const pointers = refs.filter(([, target]) => target);
  return {
    branches: refs.flatMap(([name, target]) => (name && !target ? [name] : [])),
    others: refs.flatMap(([name, target, head]) => (name && !target && head !== '*' ? [name] : [])),
    remoteDefault: (pointers.find(([name]) => name === 'origin/HEAD') ?? pointers[0])?.[1],
  };
}

/** The same name elsewhere, a near one, or the default branch. */
async function branchMeantBy(base: string, root: string): Promise<string | undefined> {
  const { branches, others, remoteDefault } = await branchesIn(root);
  if (branches.length === 0) return undefined;
  const called = (name: string): string | undefined =>
    branches.find((branch) => branch === name) ?? branches.find((branch) => branch.endsWith(`/${name}`));
  const near = closest(base, branches);
  return (
    called(base) ??
    called(base.replace(/^[^/]+\//, '')) ??
    (distance(base, near) <= 2 ? near : undefined) ??
    remoteDefault ??
    USUAL_BASES.map(called).find(Boolean) ??
    others[0] ??
    branches[0]
  );
}
