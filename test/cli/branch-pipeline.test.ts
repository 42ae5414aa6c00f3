import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { reviewInPipeline } from '../../src/cli/pipeline.js';
import { buggy, runCli, scratchFolder, startWorld, threadsOf } from '../support/world.js';

function jobOn(branch, { project, env: { GITLAB_URL, ...env } }) {
  return {
    ...env,
    GITLAB_CI: 'true',
    CI_SERVER_URL: GITLAB_URL,
    CI_PROJECT_ID: `${project.id}`,
    CI_DEFAULT_BRANCH: 'main',
    CI_COMMIT_BRANCH: branch,
  };
}

function git(cwd, ...args) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  return execFileSync('git', [...identity, ...args], { cwd, stdio: 'pipe' });
}

/** What a runner makes: the branch's last commit alone, while main has moved on. */
function shallowClone({ orphan = false } = {}) {
  const [origin, clone] = [scratchFolder(), scratchFolder()];
  const commit = (path, text) => {
    writeFileSync(join(origin, path), text);
    git(origin, 'add', '.');
    git(origin, 'commit', '-qm', path);
  };
  git(origin, 'init', '-qb', 'main');
  commit('old.js', buggy('old'));
  git(origin, 'checkout', '-q', orphan ? '--orphan' : '-b', 'topic');
  commit('a.js', buggy());
  commit('notes.txt', 'Later.\n');
  git(origin, 'checkout', '-q', 'main');
  commit('other.js', buggy('other'));
  git(clone, 'init', '-q');
  git(clone, 'remote', 'add', 'origin', pathToFileURL(origin).href);
  git(clone, 'fetch', '-q', '--depth=1', 'origin', 'topic');
  git(clone, 'checkout', '-q', '--detach', 'FETCH_HEAD');
  return clone;
}

const GATE = ['review', '--fail-on', 'major', '--format', 'codequality'];
const pathsIn = (stdout) => JSON.parse(stdout).map(({ location }) => location.path);

it("posts on the branch's own open merge request", async () => {
  const world = await startWorld();
  world.open({ 'closed.js': buggy() }).state = 'closed';
  const mr = world.open({ 'a.js': buggy() }, { sourceBranch: 'change-1' });
  const fork = world.open({}, { sourceBranch: 'change-1', fork: true });
  world.open({ 'unrelated.js': buggy('other') });
  const env = { ...jobOn('change-1', world), CI_COMMIT_SHA: mr.headSha };
  const { code, stderr } = await runCli([...GATE, '--post'], { env });
  expect(stderr).toContain(`Posted on !${mr.iid}.`);
  expect([code, threadsOf(mr).length > 0, fork.discussions]).toEqual([1, true, []]);
});

it.each([
  ['the default branch', { CI_COMMIT_BRANCH: 'main' }, 'baseline'],
  ['a tag', { CI_COMMIT_BRANCH: undefined, CI_COMMIT_TAG: 'v1' }, 'A tag'],
])('gives an empty report for %s, and asks nobody', async (_name, variables, reason) => {
  const world = await startWorld();
  const report = await reviewInPipeline({ ...jobOn('topic', world), ...variables }, true, {});
  expect(report).toMatchObject({ complete: true, findings: [], notices: [expect.stringContaining(reason)] });
  expect(world.gitlab.requests).toEqual([]);
});

it('names a refused token, and does not fall back in silence', async () => {
  const env = { ...jobOn('topic', await startWorld()), GITLAB_TOKEN: 'wrong' };
  await expect(reviewInPipeline(env, true, {})).rejects.toThrow(/401/);
});

describe.skipIf(spawnSync('git', ['--version']).error)('in a shallow clone', () => {
  it.each([
    ['no token', { GITLAB_TOKEN: '' }, [], 'GITLAB_TOKEN is not set'],
    ['no merge request', {}, ['--post'], 'topic has no open merge request'],
  ])('reviews the whole branch against the default branch with %s', async (_name, variables, flags, said) => {
    const env = { ...jobOn('topic', await startWorld()), ...variables };
    const { code, stdout, stderr } = await runCli([...GATE, ...flags], { env, cwd: shallowClone() });
    expect(stderr).toContain(said);
    expect([code, pathsIn(stdout)]).toEqual([1, ['a.js']]);
  });

  it('does not pass a commit that the merge request has yet to take in', async () => {
    const world = await startWorld();
    const mr = world.open({ 'notes.txt': 'Clean.\n' });
    const env = { ...jobOn(mr.sourceBranch, world), CI_COMMIT_SHA: 'f'.repeat(40) };
    const { code, stdout } = await runCli([...GATE, '--post'], { env, cwd: shallowClone() });
    expect([code, pathsIn(stdout), mr.discussions]).toEqual([1, ['a.js'], []]);
  });

  it('passes a branch with a history of its own, unless it is up for merging', async () => {
    const env = { ...jobOn('topic', await startWorld()), GITLAB_TOKEN: '' };
    const cwd = shallowClone({ orphan: true });
    expect(await runCli(GATE, { env, cwd })).toMatchObject({ code: 0, stdout: '[]\n' });
    expect((await runCli(GATE, { env: { ...env, CI_OPEN_MERGE_REQUESTS: 'team/app!1' }, cwd })).code).toBe(2);
  });

  it('fails where the default branch cannot be fetched', async () => {
    const env = { ...jobOn('topic', await startWorld()), GITLAB_TOKEN: '' };
    const cwd = shallowClone();
    git(cwd, 'remote', 'remove', 'origin');
    expect(await runCli(GATE, { env, cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Cannot fetch main'),
    });
  });
});
