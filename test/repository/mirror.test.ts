import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { withOwnMirrors } from '../../src/cli/own-mirrors.js';
import { loadSettings } from '../../src/config/settings.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { takeSnapshot } from '../../src/gitlab/snapshot.js';
import { changeOf } from '../../src/graph/merge-request-change.js';
import { Mirrors } from '../../src/repository/mirror/mirrors.js';
import { buggy, scratchFolder, startWorld, summaryOf, threadsOf } from '../support/world.js';

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  return { ...real, statfs: vi.fn(real.statfs) };
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.mocked(statfs).mockReset();
});

/** Text that takes about this much room in a pack. */
const noise = (kilobytes) => randomBytes(kilobytes * 1024).toString('base64');
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? join(entry.parentPath, entry.name) : [],
  );
const megabytesIn = (folder) => filesIn(folder).reduce((sum, file) => sum + statSync(file).size, 0) / 2 ** 20;

async function start(files = { 'lib/b.js': 'export const shared = 1;\n' }, maxMegabytes = 1) {
  const world = await startWorld({ files });
  const folder = scratchFolder();
  const remote = { url: world.gitlab.url, token: world.bot.token };
  const another = (options) => new Mirrors({ folder, maxMegabytes, remote, ...options });
  const mirrors = another();
  const log = [];
  const change = async (mr, using = mirrors, project = world.project) => {
    const api = new GitLab(remote).mergeRequest(project.id, mr.iid);
    return changeOf(api, await takeSnapshot(api, await api.show()), (line) => log.push(line), { mirrors: using });
  };
  const fetchedBy = async (work) => {
    world.gitlab.requests.length = 0;
    await work();
    return world.gitlab.requests.reduce((sum, { git }) => sum + (git?.sentBytes ?? 0), 0);
  };
  return {
    ...world,
    folder,
    root: join(folder, 'repositories', 'v1'),
    remote,
    mirrors,
    another,
    change,
    fetchedBy,
    log,
  };
}

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await new Promise((done) => server.once('listening', done));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

it('gives every file of both commits, follows no link, and keeps the token off the disk', async () => {
  const world = await start({ 'a.js': 'old\n', 'lib/b.js': 'shared\n', 'big.txt': 'x'.repeat(2_000_001) });
  const links = { link: { content: 'lib/b.js', mode: '120000' }, sub: { content: 'a'.repeat(40), mode: '160000' } };
  const attributes = '* export-ignore filter=any -diff\n';
  const { head, base, notices } = await world.change(
    world.open({ 'a.js': 'new\n', '.gitattributes': attributes, ...links }),
  );
  expect(await head.list()).toEqual(['.gitattributes', 'a.js', 'big.txt', 'lib/b.js', 'link', 'sub']);
  expect([await base.read('a.js'), await head.read('a.js')]).toEqual(['old\n', 'new\n']);
  for (const path of ['link', 'sub', 'big.txt', '../HEAD']) expect(await head.read(path)).toBeUndefined();
  expect([await head.search('shared'), await head.search('share')]).toEqual([['lib/b.js'], []]);
  expect(notices()).toEqual([]);
  expect(world.gitlab.requests.filter(({ path }) => /\/(raw|search)$/.test(path))).toEqual([]);
  const onDisk = filesIn(world.folder).map((file) => readFileSync(file, 'latin1'));
  for (const secret of [world.bot.token, btoa(`nitless:${world.bot.token}`)])
    expect(onDisk.join()).not.toContain(secret);
});

it('fetches only what is new, also in another process, and nothing twice', async () => {
  const world = await start({ 'data.txt': noise(200) });
  const [first, second] = [world.open({ 'a.js': '1\n' }), world.open({ 'b.js': '2\n' })];
  expect(await world.fetchedBy(() => Promise.all([world.change(first), world.change(second)]))).toBeLessThan(250_000);
  const third = world.open({ 'c.js': '3\n' });
  expect(await world.fetchedBy(() => world.change(third, world.another()))).toBeLessThan(3000);
  expect(await world.fetchedBy(() => world.change(first))).toBe(0);
});

it('serves two processes that fetch one project at once', async () => {
  const world = await start();
  for (const round of [1, 2]) {
    const names = [`a${round}`, `b${round}`];
    const changes = await Promise.all(names.map((name) => world.change(world.open({ [name]: name }), world.another())));
    expect(await Promise.all(changes.map(({ head }, index) => head.read(names[index])))).toEqual(names);
    expect(changes.flatMap(({ notices }) => notices())).toEqual([]);
  }
});

it('drops the project that was used least recently', async () => {
  const world = await start();
  const [a, b, c] = ['a', 'b', 'c'].map((name) => {
    const members = [world.bot, world.developer].map((user) => [user, 30]);
    const project = world.gitlab.addProject({ path: `team/${name}`, files: { data: noise(400) }, members });
    const mr = project.openMergeRequest({ author: world.developer, title: name, files: { 'a.js': '1\n' } });
    return () => world.change(mr, world.mirrors, project);
  });
  for (const review of [a, b, a, c]) await review();
  expect(megabytesIn(world.folder)).toBeLessThan(1);
  expect(await world.fetchedBy(a)).toBe(0);
  expect(await world.fetchedBy(b)).toBeGreaterThan(400_000);
});

it('bounds a project that keeps growing, and a review that lost its commit fetches it again', async () => {
  const world = await start();
  const text = noise(300);
  const early = await world.change(world.open({ data: text }));
  for (let round = 0; round < 4; round += 1) {
    await world.change(world.open({ data: noise(300) }));
    expect(megabytesIn(world.folder)).toBeLessThan(1);
  }
  expect(await early.head.read('data')).toBe(text);
  expect(early.notices()).toEqual([]);
  await world.another({ maxMegabytes: 0 }).tidy();
  expect(filesIn(world.folder)).toEqual([]);
});

it('mends a damaged mirror, and clears what a killed process left', async () => {
  const world = await start();
  const mr = world.open({ 'a.js': '1\n' });
  const damage = () => filesIn(world.root).forEach((file) => void (file.endsWith('.pack') && rmSync(file)));
  await world.change(mr);
  damage();
  expect(await (await world.change(mr)).head.search('shared')).toEqual(['lib/b.js']);
  damage();
  for (const name of ['scratch.old', 'scratch.busy', 'trash.1']) mkdirSync(join(world.root, name));
  utimesSync(join(world.root, 'scratch.old'), 0, 0);
  const { head, notices } = await world.change(world.open({ 'c.js': '3\n' }));
  expect([await head.read('lib/b.js'), notices()]).toEqual(['export const shared = 1;\n', []]);
  expect(readdirSync(world.root).filter((name) => /^(scratch|trash)/.test(name))).toEqual(['scratch.busy']);
});

it.each([
  ['REPOSITORY_CACHE_MB is 0', (world) => world.another({ maxMegabytes: 0 })],
  ['git 2.31 or later is not installed', () => void vi.stubEnv('PATH', scratchFolder())],
  ['GitLab refused git over HTTP', (world) => void Object.assign(world.gitlab.instance, { allowsGitOverHttp: false })],
  ['the repository is larger than', (world) => world.another({ maxMegabytes: 0.01 })],
  ['the disk for repositories is full', () => void vi.mocked(statfs).mockResolvedValue({ bavail: 0, bsize: 4096 })],
  ['the folder for repositories cannot', (world) => void writeFileSync(join(world.folder, 'repositories'), '')],
])('reviews through the API and says so: %s', async (reason, arrange) => {
  const world = await start({ data: noise(20) });
  const mr = world.open({ 'a.js': buggy() });
  await world.review(mr, { mirrors: arrange(world) ?? world.mirrors });
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr).replaceAll('\\', '')).toContain(`saw less than the whole repository, as ${reason}`);
  expect(megabytesIn(world.folder)).toBe(0);
});

it('follows no redirect, and logs no token that a server quotes', async () => {
  const world = await start();
  const reached = [];
  const elsewhere = await listen((request, response) => response.end(String(reached.push(request.url))));
  const url = await listen((request, response) =>
    response
      .writeHead(302, { location: elsewhere + request.url, 'content-type': 'text/plain' })
      .end(`${request.headers.authorization} ${world.bot.token}`),
  );
  const { notices } = await world.change(world.open({ a: '1' }), world.another({ remote: { ...world.remote, url } }));
  expect([reached, notices()]).toEqual([[], [expect.stringContaining('refused')]]);
  for (const secret of [world.bot.token, btoa(`nitless:${world.bot.token}`)])
    expect(world.log.join()).not.toContain(secret);
});

it("takes nothing from the person's git set-up", async () => {
  const world = await start();
  const home = scratchFolder();
  writeFileSync(join(home, '.gitconfig'), `[url "file://${home}/"]\ninsteadOf = ${world.gitlab.url}/\n`);
  for (const name of ['HOME', 'GIT_DIR', 'GIT_OBJECT_DIRECTORY']) vi.stubEnv(name, home);
  const { head, notices } = await world.change(world.open({ a: '1' }));
  expect([await head.read('a'), notices(), readdirSync(home)]).toEqual(['1', [], ['.gitconfig']]);
});

it.each([
  ["in the person's cache", '', ['nitless']],
  ['nowhere after a pipeline job', 'true', []],
])("keeps a command's mirror %s", async (_place, isInPipeline, kept) => {
  const world = await start();
  const [cache, temporary, mr] = [scratchFolder(), scratchFolder(), world.open({ a: '1' })];
  await world.change(mr);
  for (const [name, value] of Object.entries({ XDG_CACHE_HOME: cache, TMPDIR: temporary, GITLAB_CI: isInPipeline }))
    vi.stubEnv(name, value);
  const list = async (mirrors) => (await world.change(mr, mirrors)).head.list();
  expect(await withOwnMirrors(loadSettings(world.env), () => {}, list)).toEqual(['a', 'lib/b.js']);
  expect([readdirSync(cache), readdirSync(temporary)]).toEqual([kept, []]);
});
