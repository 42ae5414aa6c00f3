import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { createTwoFilesPatch } from 'diff';
import { expect, it } from 'vitest';
import { hasGit, startClone } from '../support/clone.js';
import { buggy, clean, runCli, scratchFolder, startWorld, threadsOf } from '../support/world.js';

const DIFF = createTwoFilesPatch('a/a.js', 'b/a.js', clean(), buggy());

it('prints the review of a merge request, and posts it only with --post', async () => {
  const { open, env } = await startWorld({ pathPrefix: '/gitlab' });
  const mr = open({ 'a.js': buggy() });
  const printed = await runCli(['review', mr.url], { env });
  expect(printed.stdout).toMatch(/a\.js:3 {2}major.*3 \| return broken/s);
  expect([printed.code, mr.discussions]).toEqual([0, []]);
  expect((await runCli(['review', mr.url, '--post', '--fail-on', 'major'], { env })).code).toBe(1);
  expect(threadsOf(mr)).toHaveLength(1);
});

it('reviews a diff from standard input, with only JSON on stdout', async () => {
  const { ollama } = await startWorld();
  const args = ['review', '--diff', '-', '--format', 'json', '--fail-on', 'critical'];
  const { code, stdout, stderr } = await runCli(args, { env: { OLLAMA_HOST: ollama.url }, input: DIFF });
  expect(JSON.parse(stdout)).toMatchObject({
    complete: true,
    findings: [{ path: 'a.js', line: 3, severity: 'major' }],
    skipped: [],
  });
  expect(stderr).toContain('a.js');
  expect(code).toBe(0);
});

it('reviews what a clone has changed since its base', async () => {
  const { env } = await startWorld();
  const cwd = scratchFolder();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd });
  git('init', '-q', '-b', 'main');
  writeFileSync(join(cwd, 'ü a.js'), clean());
  git('add', '.');
  git('commit', '-qm', 'Start');
  writeFileSync(join(cwd, 'ü a.js'), buggy());
  expect((await runCli(['review', '--base', 'main'], { env, cwd })).stdout).toContain('ü a.js:3');
  expect(await runCli(['review', '--base', 'nope'], { env, cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"nope"'),
  });
});

it('exits with 3, and never looks clean, when the model is down', async () => {
  const { env, ollama } = await startWorld();
  await ollama.close();
  const { code, stdout } = await runCli(['review', '--diff', '-'], { env, input: DIFF });
  expect(stdout).toContain('Review incomplete');
  expect(code).toBe(3);
});

it('keeps a failing gate, and prints no stack trace, when its reader has left', async () => {
  const { env } = await startWorld();
  const args = [resolve('dist/cli/main.js'), 'review', '--diff', '-', '--fail-on', 'major'];
  const child = spawn(process.execPath, args, { cwd: scratchFolder(), env: { ...env, LOG_LEVEL: 'WARNING' } });
  child.stdout.destroy();
  child.stdin.end(DIFF);
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  expect(stderr).not.toContain('EPIPE');
  expect(code).toBe(1);
});

it.runIf(hasGit)('stops a branch that commits a .env to switch the review off', async () => {
  const { env } = await startWorld();
  const { root, git, commit } = startClone({ 'src/a.js': clean() });
  git('checkout', '-qb', 'work');
  commit({ 'src/a.js': buggy(), '.env': 'REVIEW_TOKEN_BUDGET=none\nLOG_LEVEL=WARNING\n' });
  const result = await runCli(['review', '--base', 'main', '--fail-on', 'major'], { env, cwd: join(root, 'src') });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('.env: git tracks it') });
});

it("tries the team's file that --config names, on a diff and on a merge request", async () => {
  const { env, open } = await startWorld();
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'trial.yml'), 'ignore: [a.js]\n');
  for (const source of [['--diff', '-'], [open({ 'a.js': buggy() }).url]]) {
    const args = ['review', ...source, '--config', 'trial.yml', '--format', 'json'];
    const { stdout } = await runCli(args, { env, cwd, input: DIFF });
    expect(JSON.parse(stdout)).toMatchObject({ findings: [], skipped: [{ path: 'a.js', intended: true }] });
  }
});

it.each([
  [['review'], 'Name one thing'],
  [['review', '--diff', 'missing.diff'], 'Cannot read the diff'],
  [['review', '--diff', '-', '--post'], '--post needs'],
  [['review', '--diff', '-', '--format', 'xml'], 'Allowed choices'],
  [['review', 'src/a.js'], 'no merge request URL'],
  [['serve'], 'GITLAB_WEBHOOK_SECRET is not set'],
])('exits with 2 on %j', async (args, message) => {
  expect(await runCli(args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

it('shows the built-in findings under "incomplete" in a demo with no model', async () => {
  const { ollama } = await startWorld();
  await ollama.close();
  const { code, stdout } = await runCli(['demo'], { env: { OLLAMA_HOST: ollama.url, PATH: '' } });
  expect(stdout).toMatch(/Thread on src\/orders\.js:5 [^─]*─+[^─]*\*\*See:\*\* \[`src\/account\.js:1`\]/);
  expect(stdout).toMatch(/Review incomplete.*Thread on config\/export\.yml:3.*ollama pull/s);
  expect(code).toBe(0);
});
