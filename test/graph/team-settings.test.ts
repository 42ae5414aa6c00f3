import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buggy, clean, FAKE_TOKEN, runCli, scratchFolder, startWorld, summaryOf, threadsOf } from '../support/world.js';

const withSettings = (text) => startWorld({ files: { '.nitless.yml': text } });
const IGNORING = 'ignore:\n  - gén/\n';

it.each([
  ['UTF-8', IGNORING],
  ['a BOM and CRLF', `\uFEFF${IGNORING.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${IGNORING}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${IGNORING}`, 'utf16le').swap16()],
])('ignores files by a file in %s, and names them', async (_name, text) => {
  const { open, review } = await withSettings(text);
  const mr = open({ 'gén/a.js': buggy(), 'b.js': clean() });
  await review(mr);
  expect(summaryOf(mr)).toMatch(/No findings in 1 file.*`gén\/a.js`: ignored by .nitless.yml/s);
});

it('takes no settings from the merge request, and the newest from its target', async () => {
  const { open, review, project } = await startWorld();
  const mr = open({ 'a.js': buggy(), '.nitless.yml': "ignore: ['**']\n" });
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
  project.commit('main', { '.nitless.yml': 'ignore: [a.js]\n' });
  await review(mr, { mode: 'requested' });
  expect(summaryOf(mr)).toContain('ignored by');
  expect(threadsOf(mr)[0].notes[0].resolved).toBe(false);
});

it('keeps what is sound in a broken file, and says where it is broken', async () => {
  const { open, review } = await withSettings('ignore: [a.js]\nmax_thread: 0\n');
  const mr = open({ 'a.js': buggy(), 'b.js': buggy('b') });
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr)).toContain('Line 2: `max_thread` is not a known key; did you mean `max_threads`?');
});

const RULE = 'rules:\n  - pattern: round($$$A)\n    message: Arrondi à éviter.\n';

it.each([
  ['.nitless.yaml', RULE],
  ['.nitless.yml', Buffer.from(RULE, 'latin1')],
  ['.nitless.yml', Buffer.from(RULE, 'utf16le')],
])('follows the rules in %s, however it is saved', async (name, content) => {
  const { open, review } = await startWorld({ files: { [name]: content } });
  const { review: result } = await review(open({ 'a.js': clean() }));
  expect(result.findings).toMatchObject([{ explanation: expect.stringContaining('Arrondi à éviter.') }]);
  expect(result.teamProblem).toBeUndefined();
});

it.each([
  [{ '.nitless.yml': RULE + '# filler\n'.repeat(250_000) }, 'It is over 2 MB'],
  [{ 'nitless.yml': RULE }, '`nitless.yml` is broken'],
  [{ '.gitlab/nitless.yml': RULE }, 'It is not read under that name'],
  [{ '.nitless.yml': '', '.nitless.yaml': RULE }, '`.nitless.yaml` lies beside it'],
])('says that rules are lost, case %#', async (files, problem) => {
  const { open, review } = await startWorld({ files });
  const mr = open({ 'a.js': clean() });
  expect((await review(mr)).review.isRuleLost).toBe(true);
  expect(summaryOf(mr)).toContain(problem);
});

it('reads the file from the branch, not from a tag of its name, in two requests', async () => {
  const { open, review, gitlab } = await withSettings(RULE);
  await review(open({ 'a.js': clean() }));
  const asked = gitlab.requests.filter(({ path }) => /nitless|tree/.test(path));
  expect(asked.map(({ query }) => query.ref)).toEqual(['refs/heads/main', 'refs/heads/main']);
});

it.each([{}, { collapseBytes: 10 }])('brings back vendored code that the team claims, with %j', async (limits) => {
  const { open, review } = await startWorld({ files: { '.nitless.yml': 'ignore: ["!src/vendor/"]\n' }, limits });
  const { review: result } = await review(open({ 'src/vendor/a.js': buggy(), 'vendor/b.js': buggy('b') }));
  expect(result.findings.map(({ path }) => path)).toEqual(['src/vendor/a.js']);
});

it('disables a kind by path, and does not call its old thread fixed', async () => {
  const { open, review, project } = await startWorld();
  const mr = open({ 'docs/a.txt': `${FAKE_TOKEN}\n` });
  await review(mr);
  project.commit('main', { '.nitless.yml': 'disable:\n  - kind: secret\n    paths: [docs/]\n' });
  mr.push({ 'docs/b.txt': `b ${FAKE_TOKEN}\n`, 'c.txt': `c ${FAKE_TOKEN}\n` });
  const { review: result } = await review(mr);
  expect(result.findings.map(({ path }) => path)).toEqual(['c.txt']);
  expect(threadsOf(mr).map(({ notes }) => notes[0].resolved)).toEqual([false, false]);
  expect(summaryOf(mr)).toContain('1 finding that the project disables (`secret`)');
});

it('counts what is below the minimum severity', async () => {
  const { open, review } = await withSettings('min_severity: critical\n');
  const mr = open({ 'a.js': buggy(), 'b.txt': `${FAKE_TOKEN}\n` });
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr)).toContain("Not listed: 1 finding below the project's `min_severity`.");
});

it('does not call a thread fixed when its finding is only withheld', async () => {
  const { open, review, project } = await startWorld();
  const mr = open({ 'a.js': 'for (let i = 0; i <= a.length; i++) use(a[i]);\n' });
  await review(mr);
  project.commit('main', { '.nitless.yml': 'min_severity: critical\n' });
  await review(mr, { mode: 'requested' });
  expect(threadsOf(mr).map(({ notes }) => notes[0].resolved)).toEqual([false]);
  expect(summaryOf(mr)).toContain('1 finding in 1 file');
});

it('keeps to the thread limit, and gives the rest in the summary', async () => {
  const { open, review } = await withSettings('max_threads: 1\n');
  const mr = open({ 'a.js': buggy('a'), 'b.js': buggy('b') });
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr)).toMatch(/2 findings.*`b.js:3`.*\*\*Fix:\*\*/s);
});

it("tells the model the team's language", async () => {
  const { open, review, ollama } = await withSettings('language: German\n');
  await review(open({ 'a.txt': clean() }));
  expect(ollama.requests.at(-1).input).toContain('in German');
});

it("opens a thread with a one-click fix for a team's rule, and resolves it once followed", async () => {
  const { open, review } = await withSettings(
    'rules:\n  - pattern: round($$$A)\n    message: Round with Money, @all.\n    fix: Money.round($$$A)\n',
  );
  const mr = open({ 'a.js': clean() });
  await review(mr);
  expect(threadsOf(mr)[0].notes[0].body).toMatch(
    /says: "Round with Money, `@all."`.*suggestion.*Money\.round\(sum, 'total'\)/s,
  );
  mr.push({ 'a.js': clean().replace('round', 'Money.round') });
  await review(mr);
  expect(threadsOf(mr)[0].notes[0].resolved).toBe(true);
});

it.each([
  ['labels: [No-Review]', { labels: ['no-review'] }],
  ["authors: ['@dev*']", {}],
  ["source_branches: ['change-*']", {}],
  ['target_branches: [main]', {}],
])('skips by %s, unless asked', async (rule, options) => {
  const { open, review } = await withSettings(`skip:\n  ${rule}\n`);
  const mr = open({ 'a.js': buggy() }, options);
  expect(await review(mr)).toMatchObject({ status: 'skipped', reason: expect.stringContaining('.nitless.yml') });
  expect(mr.discussions).toEqual([]);
  await review(mr, { mode: 'requested' });
  expect(threadsOf(mr)).toHaveLength(1);
});

it('reviews drafts where the team wants that', async () => {
  const { open, review } = await withSettings('skip:\n  drafts: false\n  labels: [other]\n');
  const mr = open({ 'a.js': buggy() }, { draft: true });
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
});

it("reads the base's settings in a clone, and the folder's for a diff that leaves them alone", async () => {
  const { env } = await startWorld();
  const cwd = scratchFolder();
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], { cwd });
  const write = (path, text) => writeFileSync(join(cwd, path), text);
  git('init', '-q', '-b', 'main');
  write('.nitless.yml', Buffer.from('\uFEFFignore: [a.js]\n', 'utf16le'));
  git('add', '.');
  git('commit', '-qm', 'Start');
  for (const name of ['a', 'b']) write(`${name}.js`, buggy(name));
  write('.nitless.yml', 'ignore: [b.js]\n');
  git('add', '.');
  const flagged = async (args, input) =>
    JSON.parse((await runCli(['review', '--format', 'json', ...args], { env, cwd, input })).stdout).findings.map(
      ({ path }) => path,
    );
  expect(await flagged(['--base', 'main'])).toEqual(['b.js']);
  expect(await flagged(['--diff', '-'], git('diff', 'main', '--', '*.js'))).toEqual(['a.js']);
  expect(await flagged(['--diff', '-'], git('diff', 'main'))).toEqual(['a.js', 'b.js']);
});
