import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { ACCESS, type Files, startStandIn } from '../../src/stand-in/stand-in.js';
import { hasGit } from '../support/clone.js';
import { scratchFolder } from '../support/world.js';

const basic = (name: string, token: string): string => `Basic ${Buffer.from(`${name}:${token}`).toString('base64')}`;

async function start(files: Files, pathPrefix = '') {
  const gitlab = await startStandIn({ pathPrefix });
  onTestFinished(() => gitlab.close());
  const author = gitlab.addUser('author');
  const project = gitlab.addProject({ path: 'team/sub/app', files, members: [[author, ACCESS.developer]] });
  const options = { cwd: scratchFolder(), env: { PATH: process.env.PATH, GIT_TERMINAL_PROMPT: '0' } };
  const git = async (...args: string[]): Promise<string> => (await promisify(execFile)('git', args, options)).stdout;
  await git('init', '--bare');
  await git('remote', 'add', 'origin', `${project.url.replace('//', `//anyone:${author.token}@`)}.git`);
  const sentBytes = (): number => gitlab.requests.splice(0).reduce((sum, { git }) => sum + (git?.sentBytes ?? 0), 0);
  return { gitlab, author, project, git, sentBytes };
}

it.runIf(hasGit).each([0, 2])(
  "serves a fork's earlier commit, with every kind of entry, over protocol %i",
  async (version) => {
    const submodule = 'ab'.repeat(20);
    const files = {
      'a.b': 'sorts before the folder',
      'a/größe.js': 'one',
      a0: { content: 'sorts after it', mode: 100755 },
      link: { content: 'a.b', mode: 120000 },
      vendor: { content: submodule, mode: 160000 },
    };
    const { project, author, git } = await start(files, '/gitlab');
    const mr = project.openMergeRequest({ author, title: 'A change', files: { 'a/größe.js': 'two' }, fork: true });
    const first = mr.headSha;
    mr.push({ 'a/größe.js': 'three' });

    await git('-c', `protocol.version=${version}`, 'fetch', '--depth=1', 'origin', `${first}:refs/first`);

    await git('fsck', '--strict');
    expect(await git('show', `${first}:a/größe.js`)).toBe('two');
    expect(await git('rev-list', '--count', first)).toBe('1\n');
    const listing = await git('ls-tree', first);
    expect(listing.match(/^\d+/gm)).toEqual(['100644', '040000', '100755', '120000', '160000']);
    expect(listing).toContain(`commit ${submodule}\tvendor`);
    const main = project.repository.tipOf('main').sha;
    expect(await git('ls-remote', 'origin')).toBe(
      `${main}\tHEAD\n${main}\trefs/heads/main\n${mr.headSha}\trefs/merge-requests/1/head\n`,
    );
  },
);

it.runIf(hasGit)('sends only what is new, and no blob over the limit', async () => {
  const { project, git, sentBytes } = await start({ kept: randomBytes(50_000), large: randomBytes(200_000) });
  const fetchTip = (sha: string) =>
    git('fetch', '--depth=1', '--filter=blob:limit=100k', 'origin', `${sha}:refs/${sha}`);

  await fetchTip(project.repository.tipOf('main').sha);
  expect(Math.floor(sentBytes() / 50_000)).toBe(1);
  await fetchTip(project.commit('main', { added: 'text' }));
  expect(sentBytes()).toBeLessThan(2000);
  await expect(fetchTip('1'.repeat(40))).rejects.toThrow('not our ref');
});

it.runIf(hasGit)('lets only those fetch who may read the code', async () => {
  const { gitlab, project, author } = await start({ 'a.js': 'one' });
  const [guest, stranger] = [gitlab.addUser('guest'), gitlab.addUser('stranger')];
  project.accessLevels.set(guest.id, ACCESS.guest);
  const scoped = (scope: string): string => basic('x', gitlab.instance.addToken(author, { scopes: [scope] }).value);
  const status = async (authorization: string, service = 'git-upload-pack'): Promise<number> =>
    (await fetch(`${project.url}.git/info/refs?service=${service}`, { headers: { authorization } })).status;

  for (const scope of ['api', 'read_api', 'read_repository']) expect(await status(scoped(scope))).toBe(200);
  for (const refused of [
    '',
    scoped('read_user'),
    basic('', author.token),
    basic('x', 'wrong'),
    `Bearer ${author.token}`,
  ]) {
    expect(await status(refused)).toBe(401);
  }
  expect(await status(basic('x', guest.token))).toBe(403);
  expect(await status(basic('x', stranger.token))).toBe(404);
  expect(await status(scoped('api'), 'git-receive-pack')).toBe(403);
  gitlab.instance.allowsGitOverHttp = false;
  expect(await status(scoped('api'))).toBe(403);
});

it("gives a project's clone address, and its size on request", async () => {
  const { gitlab, project, author } = await start({ 'a.bin': randomBytes(5000) });
  const show = async (query: string) =>
    (
      await fetch(`${gitlab.url}/api/v4/projects/${project.id}${query}`, { headers: { 'private-token': author.token } })
    ).json();

  expect(await show('')).not.toHaveProperty('statistics');
  expect(await show('?statistics=true')).toMatchObject({
    http_url_to_repo: `${gitlab.url}/team/sub/app.git`,
    statistics: { commit_count: 1, repository_size: expect.closeTo(5000, -3) },
  });
});
