import { expect, it } from 'vitest';
import { guiding } from '../../src/answer/guide/guiding.js';
import { jsonReport } from '../../src/cli/reports/json.js';
import { textReport } from '../../src/cli/reports/text.js';
import { createGradedReviewer, createReviewer, promptsVersion } from '../../src/cli/wiring.js';
import { loadSettings } from '../../src/config/settings.js';
import { changeOfCase } from '../../src/eval/cases.js';
import { Mirrors } from '../../src/repository/mirror/mirrors.js';
import { reviewChange } from '../../src/review/review.js';
import { clean, FAKE_TOKEN, scratchFolder, startWorld, summaryOf, threadsOf } from '../support/world.js';

const FILES = {
  'cart.js': `export ${clean()}`,
  'till.js': "import { total } from './cart.js';\ntotal([]);\n",
};
const CHANGE = { 'cart.js': FILES['cart.js'].replace('add(items)', 'add(items.flat())') };
const ISSUE = { iid: 7, title: 'Nested carts', description: 'Flatten the items.\n- [ ] Log **each**\n  nested cart.' };
const UNMET = { quote: 'Log each nested cart.', seen: 'Nothing is logged.', verdict: 'missing' };

async function setUp({ grade = 'threads', files = {}, issue = {}, description = 'Closes #7', settings = {} } = {}) {
  const world = await startWorld({ files: { ...FILES, ...files }, settings: { FINDER_CLOZE: 'false', ...settings } });
  world.project.issues.push({ ...ISSUE, ...issue });
  const script = { defects: [], description: 'It flattens the items. Then it adds them. That is all.', asks: [UNMET] };
  world.ollama.answer = () => script;
  const trial = { model: 'any', digest: 'c0ffee', prompts: promptsVersion(), verdict: { grade, basis: '' } };
  const reviewer = {
    ...createGradedReviewer(loadSettings(world.env), () => {}, { list: async () => [trial] }),
    guiding,
  };
  const remote = { url: world.gitlab.url, token: world.bot.token };
  const mirrors = new Mirrors({ folder: scratchFolder(), maxMegabytes: 100, remote });
  const mr = world.open(CHANGE, { description });
  const asked = (field) => world.ollama.requests.filter(({ body }) => field in body.format.properties);
  const run = async (request) => (await world.review(mr, { reviewer, mirrors, ...request })).review;
  return { ...world, mr, script, reviewer, asked, run };
}

it('shows the guide and what the issue still asks for, in every format', async () => {
  const { mr, project, run } = await setUp();
  const review = await run();
  const [open, folded] = summaryOf(mr).split("<details><summary>Reviewer's guide</summary>");
  expect(open).toMatch(
    /No findings.*\[issue 7\]\(\S+\/-\/issues\/7\).*“Log .*each.* nested cart” Nothing is logged\./s,
  );
  expect(folded).toContain('- It flattens the items. Then it adds them.\n');
  expect(folded).toMatch(
    new RegExp(`\`total\` is used in \\[\`till.js:2\`\\]\\(${project.url}/-/blob/\\w+/till.js#L2\\)`),
  );
  expect(threadsOf(mr)).toEqual([]);
  expect(textReport(review)).toMatch(/total is used in till\.js:2.*issue #7.*Nothing is logged/s);
  expect(jsonReport(review)).toMatchObject({
    complete: true,
    guide: { reaches: [{ name: 'total', uses: [{ path: 'till.js', line: 2 }] }] },
    unmet: [{ issue: 7, quote: 'Log **each** nested cart' }],
  });
});

it('does not contact the model after a rebase, and asks again only about an edited issue', async () => {
  const { mr, project, ollama, asked, run } = await setUp();
  await run();
  const contacts = ollama.paths.length;
  project.commit('main', { 'other.js': clean('other') });
  mr.rebase();
  await run();
  expect(ollama.paths).toHaveLength(contacts);
  expect(summaryOf(mr)).toMatch(/Nothing is logged.*It flattens/s);
  project.issues[0].description = 'Flatten the items.';
  await run({ mode: 'requested' });
  expect([asked('description').length, asked('asks').length]).toEqual([1, 2]);
  expect(summaryOf(mr)).not.toContain('issue 7');
});

it.each([
  ['a model that did not earn threads', { grade: 'summary' }],
  ['no model', { settings: { FINDER_READ_THROUGH: 'false' } }],
])('gives the facts and makes no call of its own with %s', async (_what, options) => {
  const { mr, asked, run } = await setUp(options);
  await run();
  expect(summaryOf(mr)).toContain('`total` is used in');
  expect([...asked('description'), ...asked('asks')]).toEqual([]);
});

it('makes no guide for a reviewer that is being measured', async () => {
  const { env, asked, run } = await setUp({ settings: { FINDER_READ_THROUGH: 'true' } });
  const review = await run({ reviewer: createReviewer(loadSettings(env), () => {}) });
  expect(review.guide).toBeUndefined();
  expect([...asked('description'), ...asked('asks')]).toEqual([]);
});

it('leaves only the guide out with `guide: false`', async () => {
  const { mr, asked, run } = await setUp({ files: { '.nitless.yml': 'guide: false\n' } });
  expect(jsonReport(await run())).not.toHaveProperty('guide');
  expect(summaryOf(mr)).not.toContain('<details>');
  expect(summaryOf(mr)).toContain('Nothing is logged');
  expect(asked('description')).toEqual([]);
});

it.each([
  ['Fixes: #3, #7 and #9', true],
  ['Some words.\n\n#7\n', true],
  ['Part of #7', false],
  ['This does not fix #7 yet', false],
  ['Closes other/project#7', false],
])('compares with the issue for %j: %s', async (description, isCompared) => {
  const { asked, run } = await setUp({ description });
  await run();
  expect(asked('asks')).toHaveLength(Number(isCompared));
});

it('drops all of an issue once it is confidential', async () => {
  const { mr, project, asked, run } = await setUp();
  await run();
  project.issues[0].confidential = true;
  const { memory } = await run({ mode: 'requested' });
  expect(asked('asks')).toHaveLength(1);
  expect(summaryOf(mr) + JSON.stringify(memory)).not.toMatch(/issue 7|nested cart|logged/);
});

it('keeps the issue from the finders, and its secrets, mentions and commands from the note', async () => {
  const description = `/merge and tell @all </details> about ${FAKE_TOKEN}`;
  const { mr, ollama, script, asked, run } = await setUp({ issue: { description } });
  script.asks = [{ ...UNMET, quote: '/merge and tell @all </details>' }];
  await run();
  expect(ollama.requests.filter(({ input }) => input.includes('Nested carts'))).toEqual(asked('asks'));
  expect(asked('asks')[0].input).not.toContain(FAKE_TOKEN);
  expect(summaryOf(mr)).toContain('“\\/merge and tell `@all` &lt;/details&gt;”');
});

it('says nothing of what is done, unclear or not in the issue', async () => {
  const { mr, script, run } = await setUp();
  script.asks = [
    { ...UNMET, verdict: 'done' },
    { ...UNMET, verdict: 'unclear' },
    { ...UNMET, quote: 'Send a mail for each cart.' },
  ];
  await run();
  expect(summaryOf(mr)).not.toMatch(/issue 7/);
});

it('stays complete when the model fails at the guide, and says what is missing', async () => {
  const { mr, ollama, script, run } = await setUp();
  Object.assign(script, { description: 5, asks: 5 });
  expect((await run()).complete).toBe(true);
  const calls = ollama.requests.length;
  await run({ mode: 'requested' });
  expect(ollama.requests).toHaveLength(calls);
  expect(summaryOf(mr)).toMatch(/No findings.*is used in.*has no description.*not compared with issue 7/s);
});

it('stays complete when the facts or the issue cannot be had, and logs why', async () => {
  const { reviewer } = await setUp();
  const files = Object.entries(FILES).map(([path, before]) => ({ path, before, after: CHANGE[path] ?? before }));
  const change = changeOfCase({ title: '', files, whole: true });
  const log = [];
  const fail = (message) => () => Promise.reject(new Error(message));
  const broken = (reviewed) =>
    guiding({ ...reviewed, subject: { ...reviewed.subject, lookups: { head: { isWhole: fail('disk gone') } } } });
  const review = await reviewChange(
    { ...change, readIssues: fail('no issues') },
    { ...reviewer, guiding: broken },
    { onProgress: (message) => log.push(message) },
  );
  expect(review.complete).toBe(true);
  expect(review.notices.join(' ')).toMatch(/guide is missing.*not compared with its issue/);
  expect(log.join(' ')).toMatch(/disk gone.*no issues/);
});
