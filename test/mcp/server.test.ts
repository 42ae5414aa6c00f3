import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, it, onTestFinished, vi } from 'vitest';
import { buggy, clean, scratchFolder, startWorld, threadsOf } from '../support/world.js';

const hasGit = spawnSync('git', ['--version']).status === 0;
const DIFF = `--- /dev/null\n+++ b/a.js\n@@ -0,0 +1,4 @@\n${buggy().replace(/^(?=.)/gm, '+')}`;

async function connect(env, cwd = scratchFolder()) {
  const client = new Client({ name: 'test', version: '1' });
  const problems = [];
  client.onerror = (error) => problems.push(error);
  await client.connect(
    new StdioClientTransport({
      command: process.execPath,
      args: [resolve('dist/cli/main.js'), 'mcp'],
      env,
      cwd,
      stderr: 'ignore',
    }),
  );
  onTestFinished(async () => {
    await client.close();
    expect(problems).toEqual([]);
  });
  return { client, call: (name, input, options) => client.callTool({ name, arguments: input }, undefined, options) };
}

it('offers three read-only tools, and reviews a diff with no GitLab settings', async () => {
  const world = await startWorld();
  const { client, call } = await connect({ OLLAMA_HOST: world.ollama.url });
  const { tools } = await client.listTools();
  expect(tools).toMatchObject(
    ['review_diff', 'review_merge_request', 'open_findings'].map((name) => ({
      name,
      annotations: { readOnlyHint: true },
    })),
  );
  const { structuredContent, content } = await call('review_diff', { diff: DIFF });
  expect(structuredContent).toMatchObject({ complete: true, findings: [{ path: 'a.js', line: 3 }] });
  expect(JSON.parse(content[0].text)).toEqual(structuredContent);

  for (const [name, input, message] of [
    ['review_diff', { diff: 'not a diff' }, /diff/],
    ['review_diff', { diff: DIFF, base: 'main' }, /not both/],
    ['review_diff', { dif: DIFF }, /dif/],
    ['open_findings', { url: 'https://gitlab.test/a/b/-/merge_requests/1' }, /GITLAB_URL is not set/],
  ])
    expect(await call(name, input)).toMatchObject({
      isError: true,
      content: [{ text: expect.stringMatching(message) }],
    });

  world.ollama.failure = { status: 401 };
  expect((await call('review_diff', { diff: DIFF })).structuredContent).toMatchObject({ complete: false });
});

it('reports progress, and stops the model when the client cancels', async () => {
  const world = await startWorld();
  const { call } = await connect(world.env);
  world.ollama.failure = 'stall';
  const [cancel, onprogress] = [new AbortController(), vi.fn()];
  const calling = call('review_diff', { diff: DIFF }, { signal: cancel.signal, onprogress });
  await vi.waitFor(() => expect(world.ollama.requests).not.toEqual([]), 20_000);
  cancel.abort();
  await expect(calling).rejects.toThrow(/abort/);
  await world.ollama.requests[0].closed;
  expect(onprogress).toHaveBeenCalled();
});

it.runIf(hasGit)("reviews a clone's edits, and takes no settings from a .env that came with it", async () => {
  const [world, folder] = [await startWorld(), scratchFolder()];
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: folder,
      stdio: 'ignore',
    });
  writeFileSync(join(folder, 'a.js'), clean());
  writeFileSync(join(folder, '.env'), 'FINDER_READ_THROUGH=false\n');
  git('init');
  git('add', '--force', '.');
  git('commit', '-m', 'Start');
  writeFileSync(join(folder, 'a.js'), buggy());
  const { call } = await connect(world.env, folder);
  expect((await call('review_diff', {})).structuredContent).toMatchObject({ findings: [{ path: 'a.js', line: 3 }] });
});

it("reviews a merge request without posting, and reads the bot's open findings with a person's token", async () => {
  const world = await startWorld();
  const { call } = await connect({ ...world.env, GITLAB_TOKEN: world.developer.token });
  const mr = world.open({ 'a.js': buggy('a'), 'b.js': buggy('b') });
  const result = async (name) => (await call(name, { url: mr.url })).structuredContent;
  expect(await result('review_merge_request')).toMatchObject({
    complete: true,
    findings: [{ path: 'a.js' }, { path: 'b.js' }],
  });
  expect(mr.discussions).toEqual([]);

  const elsewhere = world.open({ 'a.js': clean() });
  await world.review(elsewhere);
  mr.comment(world.reporter, elsewhere.discussions[0].notes[0].body);
  expect(await result('open_findings')).toEqual({
    upToDate: false,
    summary: expect.stringContaining('not reviewed'),
    findings: [],
  });

  await world.review(mr);
  mr.resolve(world.developer, threadsOf(mr)[0].id);
  world.ollama.requests.length = 0;
  expect(await result('open_findings')).toMatchObject({
    upToDate: true,
    findings: [{ path: 'b.js', line: 3, outdated: false, text: expect.stringContaining('empty list') }],
  });
  mr.push({ 'b.js': clean('b') });
  expect(await result('open_findings')).toMatchObject({ upToDate: false, findings: [{ outdated: true }] });
  expect(world.ollama.requests).toEqual([]);
  expect(await call('open_findings', { url: mr.url.replace('127.0.0.1', 'gitlab.test') })).toMatchObject({
    isError: true,
  });
});
