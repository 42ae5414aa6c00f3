import { expect, test } from 'vitest';
import { codeQualityReport } from '../../src/cli/reports/code-quality.js';
import { jsonReport } from '../../src/cli/reports/json.js';
import { sarifReport } from '../../src/cli/reports/sarif.js';
import { textReport } from '../../src/cli/reports/text.js';
import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { analyzers } from '../../src/finders/analyzers/analyzers.js';
import { CheckFailure, checkPieces } from '../../src/finders/check.js';
import { references } from '../../src/finders/references/references.js';
import { secrets } from '../../src/finders/secrets/secrets.js';
import { GitLabError } from '../../src/gitlab/gitlab-error.js';
import { Mirrors } from '../../src/repository/mirror/mirrors.js';
import { reviewChange } from '../../src/review/review.js';
import { changeOf } from '../support/changes.js';
import { FAKE_TOKEN, scratchFolder, startWorld, summaryOf, threadsOf } from '../support/world.js';

const FILES = { 'tax.txt': 'rate\nround\n', 'cart.txt': 'start\nuses tax\n' };
const FORMATS = [textReport, jsonReport, sarifReport, codeQualityReport];

const claim = (file, more = {}) => ({
  file,
  line: 1,
  severity: 'major',
  kind: 'gone',
  title: 'It is still used',
  explanation: '`tax` is gone.',
  advice: 'Keep it.',
  ...more,
});
const finderOf = (finder, find) => ({
  ...finder,
  plan: async (subject) => checkPieces([{ name: 'trial', kinds: ['gone'], find: async () => find(subject) }], subject),
});
const reviewerOf = (...finders) => ({ ...createReviewer(loadSettings({}), () => {}), finders });
const failing = (finder, error) => finderOf(finder, () => Promise.reject(error));

const stillUsed = finderOf(references, async ({ deleted, change }) => {
  const isUsed = (await change.head.list()) && (await change.head.read('cart.txt')).includes('tax');
  const evidence = [{ path: 'cart.txt', line: 2 }];
  return isUsed ? deleted.flatMap((file) => [0, 1].map((at) => claim(file, { removedIndex: at, evidence }))) : [];
});

async function start(changed) {
  const world = await startWorld({ files: FILES });
  const mr = world.open(changed);
  const gitlab = { url: world.gitlab.url, token: world.bot.token };
  const mirrors = new Mirrors({ folder: scratchFolder(), maxMegabytes: 100, remote: gitlab });
  const review = (finders, more) =>
    world.review(mr, { mirrors, mode: 'requested', reviewer: reviewerOf(...finders), ...more });
  return { mr, review, resolved: () => threadsOf(mr).map(({ notes }) => notes[0].resolved) };
}

test('a deleted file gets one thread, which only a review that can see the fix in another file resolves', async () => {
  const { mr, review, resolved } = await start({ 'tax.txt': null });
  const first = await review([stillUsed]);
  expect(threadsOf(mr)[0].notes[0].position).toMatchObject({ old_path: 'tax.txt', old_line: 1 });
  expect(threadsOf(mr)[0].notes[0].body).toMatch(/\[`cart.txt:2`\]\(\S+\/-\/blob\/\w{40}\/cart.txt#L2\)/);
  expect(summaryOf(mr)).toContain('1 finding in 1 file');
  for (const format of FORMATS) expect(JSON.stringify(format(first.review))).toContain('cart.txt');

  mr.push({ 'other.txt': 'more\n' });
  await review([stillUsed]);
  await review([stillUsed], { mirrors: undefined });
  await review([failing(references, new Error('A slip'))]);
  await review([secrets]);
  expect(resolved()).toEqual([false]);

  mr.push({ 'cart.txt': 'start\n' });
  await review([stillUsed, failing(analyzers, new Error('A slip'))]);
  expect(resolved()).toEqual([true]);
});

test('a finding on a file that was only renamed is given in the summary', async () => {
  const { mr, review } = await start({ 'tax.txt': null, 'duty.txt': FILES['tax.txt'] });
  await review([stillUsed]);
  expect(threadsOf(mr)).toEqual([]);
  expect(summaryOf(mr)).toMatch(/1 finding in 1 file.*`duty.txt:1`.*cart.txt#L2/s);
});

test('a thread follows its defect to another line, and another defect gets its own', async () => {
  const marked = finderOf(references, ({ files: [file] }) =>
    file.lines.flatMap((text, at) =>
      text.includes('!') ? claim(file, { line: at + 1, explanation: `\`${text[0]}\`` }) : [],
    ),
  );
  const { mr, review, resolved } = await start({ 'a.txt': 'x! first\n\n\n\nx then some\n' });
  await review([marked]);
  mr.push({ 'a.txt': 'new\n\n\n\nx! then some\n' });
  await review([marked]);
  expect(resolved()).toEqual([false]);
  mr.push({ 'b.txt': 'more\n', 'a.txt': 'new\n\n\n\nx! then some\ny!\n' });
  await review([marked]);
  expect(resolved()).toEqual([false, false]);
});

test("GitLab's outage in a check fails the run, so that it is tried again", async () => {
  const { review } = await start({ 'a.txt': 'a\n' });
  await expect(review([failing(references, new GitLabError(503, 'Down'))])).rejects.toThrow('Down');
});

test('a check that fails is named in every format, and costs no other finding', async () => {
  const broken = failing(analyzers, new CheckFailure('ran out of time'));
  const change = changeOf({ 'a.yml': ['', `token: ${FAKE_TOKEN}\n`] });
  const review = await reviewChange(change, reviewerOf(broken, secrets));
  expect(review).toMatchObject({ complete: false, findings: [{ finder: 'secrets' }] });
  for (const format of FORMATS) expect(JSON.stringify(format(review))).toMatch(/^(?=.*trial)(?=.*ran out of time)/);

  const team = { ignore: [], disable: ['gone'], min_severity: 'minor' };
  expect((await reviewChange(change, reviewerOf(broken), { team })).complete).toBe(true);
});

const use = [{ path: 'c.txt', line: 7 }];
test.each([
  ['one use, from two lines', { evidence: use }, { line: 5, evidence: use }, 1],
  ["one's line as the other's evidence", { evidence: [{ path: 'a.txt', line: 5 }] }, { line: 5 }, 1],
  ['one use of two names', { evidence: use }, { line: 5, evidence: use, explanation: '`fee` is gone.' }, 2],
  ['one name in places that do not meet', {}, { line: 5 }, 2],
  ['two lines that are removed together', { removedIndex: 0 }, { removedIndex: 1, explanation: '`fee`' }, 2],
])('two finders that see %s', async (_name, one, other, findings) => {
  const finders = [
    finderOf(analyzers, ({ files }) => [claim(files[0], one)]),
    finderOf(references, ({ files }) => [claim(files[0], other)]),
  ];
  const change = changeOf({ 'a.txt': ['tax\nfee\n', '1\n2\n3\n4\n5\n'] });
  expect((await reviewChange(change, reviewerOf(...finders))).findings).toHaveLength(findings);
});

test.each([
  ['\ncall() // nolint', 0],
  ['# noqa: gone\ncall()', 0],
  ['\ncall() // eslint-disable-line no-console', 1],
  ['\ncall("# nolint")', 1],
  ['other() // nolint\ncall()', 1],
])('the waiver in %j leaves %i findings', async (text, findings) => {
  const finder = finderOf(references, ({ files }) => [claim(files[0], { line: 2 })]);
  const review = await reviewChange(changeOf({ 'a.txt': ['', `${text}\n`] }), reviewerOf(finder));
  expect(review.findings).toHaveLength(findings);
});

test('switching the other finders off switches off everything, unless one of these is asked for', () => {
  const off = Object.fromEntries(
    ['SECRETS', 'RULES', 'CLOZE', 'READ_THROUGH'].map((name) => [`FINDER_${name}`, 'false']),
  );
  const namesOf = (more) => createReviewer(loadSettings({ ...off, ...more }), () => {}).finders.map(({ name }) => name);
  expect(() => namesOf({})).toThrow('Every FINDER_ setting is false');
  expect(namesOf({ FINDER_REFERENCES: 'true' })).toEqual(['references', 'team-rules']);
  expect(namesOf({ FINDER_SECRETS: 'true' })).toEqual(['secrets', 'analyzers', 'references', 'team-rules']);
  const alone = { FINDER_SECRETS: 'true', FINDER_INSTRUCTIONS: 'false', FINDER_GUIDELINES: 'false' };
  expect(namesOf(alone)).toEqual(['secrets', 'team-rules']);
});
