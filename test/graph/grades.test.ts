import { expect, it } from 'vitest';
import { codeQualityReport } from '../../src/cli/reports/code-quality.js';
import { jsonReport } from '../../src/cli/reports/json.js';
import { sarifReport } from '../../src/cli/reports/sarif.js';
import { textReport } from '../../src/cli/reports/text.js';
import { createGradedReviewer, promptsVersion } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { openFindings } from '../../src/notes/open-findings.js';
import { hasEarnedThreads } from '../../src/review/trust.js';
import { buggy, clean, startWorld, summaryOf, threadsOf } from '../support/world.js';

async function setUp(settings = {}) {
  const world = await startWorld({ settings: { FINDER_CLOZE: 'false', ...settings } });
  const mr = world.open({ 'a.js': buggy() });
  const reviewerWith = (grade, other = {}) => {
    const trial = {
      model: 'any',
      digest: 'c0ffee',
      prompts: promptsVersion(),
      verdict: { grade, basis: '' },
      ...other,
    };
    return createGradedReviewer(loadSettings(world.env), () => {}, { list: async () => (grade ? [trial] : []) });
  };
  const reviewAs = (grade, other) => world.review(mr, { reviewer: reviewerWith(grade, other), mode: 'requested' });
  return { ...world, mr, reviewerWith, reviewAs };
}

it.each([
  ['no verdict', undefined, {}],
  ['a verdict on other weights', 'off', { digest: 'other' }],
  ['a verdict with other prompts', 'off', { prompts: 'other' }],
])('opens threads with %s, and says that the model is untried', async (_what, grade, other) => {
  const { mr, reviewAs } = await setUp();
  await reviewAs(grade, other);
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr)).toMatch(/\nCommit .*The model is untried/);
});

it.each([
  ['auto', 'summary'],
  ['summary', 'threads'],
])('folds claims away, in every format, with the setting %s and the verdict %s', async (setting, grade) => {
  const { mr, reviewAs } = await setUp({ FINDER_READ_THROUGH: setting });
  const { review, threads } = await reviewAs(grade);
  expect(threadsOf(mr)).toEqual([]);
  expect(summaryOf(mr)).toMatch(
    /<details><summary>1 unconfirmed claim.*a\.js:3.*empty list.*<\/details>.*"summary only"/s,
  );
  expect(summaryOf(mr)).not.toContain('Not listed');
  expect(openFindings(review, threads)).toEqual([]);
  expect(textReport(review)).toMatch(/Unconfirmed.*\n {2}a\.js:3/);
  expect(jsonReport(review)).toMatchObject({ findings: [], unconfirmed: [{ path: 'a.js', line: 3 }] });
  expect(codeQualityReport(review)).toEqual([]);
  expect(sarifReport(review).runs[0].results).toEqual([]);
  expect(JSON.stringify(sarifReport(review))).toContain('Unconfirmed, on line 3');
});

it('neither repeats nor resolves a thread as the grade changes', async () => {
  const { mr, ollama, reviewAs } = await setUp();
  await reviewAs('off');
  expect(ollama.requests).toEqual([]);
  await reviewAs('summary');
  expect(summaryOf(mr)).toContain('1 unconfirmed claim');
  const asked = ollama.requests.length;
  await reviewAs('threads');
  // Only the guide's description is new.
  expect(ollama.requests.filter(({ body }) => !body.format.properties.description)).toHaveLength(asked);
  for (const grade of ['summary', 'off', 'threads', 'summary']) {
    await reviewAs(grade);
    expect(threadsOf(mr).map(({ notes }) => notes)).toMatchObject([[{ resolved: false }]]);
    expect(summaryOf(mr)).toMatch(new RegExp(`\nCommit .*"${grade}`));
    expect(summaryOf(mr)).not.toContain('<details>');
  }
  mr.push({ 'a.js': clean() });
  await reviewAs('summary');
  expect(threadsOf(mr)[0].notes[0].resolved).toBe(true);
});

it('lets a small model earn threads', async () => {
  const { mr, ollama, reviewAs } = await setUp();
  ollama.billions = 1.5;
  await reviewAs(undefined);
  expect(threadsOf(mr)).toHaveLength(0);
  await reviewAs('threads');
  expect(threadsOf(mr)).toHaveLength(1);
});

it.each([
  ['auto', undefined, undefined],
  ['auto', 'threads', true],
  ['auto', 'summary', false],
  ['true', 'off', true],
  ['summary', 'threads', false],
  ['false', 'threads', true],
])('tells whether threads are earned, with the setting %s and the verdict %s', async (setting, grade, expected) => {
  const { reviewerWith } = await setUp({ FINDER_READ_THROUGH: setting });
  expect(await hasEarnedThreads(reviewerWith(grade))).toBe(expected);
});
