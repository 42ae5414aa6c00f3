import { describe, expect, it } from 'vitest';
import { readMarker, withoutMarker, writeMarker } from '../../src/notes/markers.js';
import { summaryStateSchema } from '../../src/notes/summary-state.js';
import { buggy, clean, FAKE_TOKEN, runCli, summaryOf, threadsOf } from '../support/world.js';
import { startServedWorld, statusOf } from './pipelines.js';

const PASSED = [{ name: 'test', status: 'success' }];
const gated = (more = '', options = {}) =>
  startServedWorld({ files: { '.nitless.yml': `fail_on: minor\n${more}` }, ...options });
const posts = ({ gitlab }) => gitlab.requests.filter(({ path }) => path.includes('/statuses/')).map(({ body }) => body);

it.each(['branch', 'merge request', 'merged result'])('joins a %s pipeline, and follows a push', async (kind) => {
  const world = await gated();
  const mr = world.open({ 'a.js': buggy() });
  const first = mr.startPipeline(PASSED, { kind });
  await world.worker.run(mr, { kind: 'status' });
  expect(first.status).toBe('running');
  await world.settle();
  expect(first.status).toBe('failed');
  expect(summaryOf(mr)).not.toContain('pipeline');

  mr.push({ 'a.js': clean() });
  await world.settle();
  expect(first.status).toBe('failed');
  const second = mr.startPipeline(PASSED, { kind });
  await world.settle();
  await world.sweep();
  expect(posts(world).map(({ state, pipeline_id }) => [state, pipeline_id])).toEqual([
    ['pending', first.id],
    ['failed', first.id],
    ['success', second.id],
  ]);
  expect(posts(world)[1]).toMatchObject({
    description: '1 open finding of severity minor or worse.',
    target_url: `${mr.url}#note_${mr.discussions[0].notes[0].id}`,
  });
  expect(world.project.pipelines).toEqual([first, second]);
});

it.each([
  ['no pipeline', () => {}],
  ['[ci skip]', (mr) => mr.startPipeline([], { status: 'skipped' })],
  ['a broken .gitlab-ci.yml', (mr) => mr.startPipeline([], { status: 'failed' })],
  ['only optional manual jobs', (mr) => mr.startPipeline([{ name: 'deploy', status: 'manual', allowFailure: true }])],
  ['jobs that may yet be skipped', (mr) => mr.startPipeline([{ name: 'test', status: 'created' }])],
])('supplies no green with %s', async (_, start) => {
  const world = await gated();
  const mr = world.open({ 'a.js': clean() });
  start(mr);
  await world.settle();
  await world.sweep();
  expect(summaryOf(mr)).toContain('No findings');
  expect(posts(world)).toEqual([]);
});

it('posts nothing without fail_on, nor in a fork', async () => {
  for (const [world, fork] of [
    [await startServedWorld(), false],
    [await gated(), true],
  ]) {
    world.open({ 'a.js': buggy() }, { fork }).startPipeline(PASSED);
    await world.settle();
    expect(posts(world)).toEqual([]);
  }
});

it('leaves no pipeline pending after a push, a second pipeline or a close', async () => {
  const world = await gated();
  const [mr, closed] = [1, 2].map(() => world.open({ 'a.js': clean() }));
  async function pending(of, options) {
    const pipeline = of.startPipeline(PASSED, options);
    await world.worker.run(of, { kind: 'status' });
    expect(statusOf(pipeline)).toBe('pending');
    return pipeline;
  }
  const pipelines = [await pending(closed), await pending(mr)];
  closed.close();
  mr.push({ 'b.js': clean('other') });
  pipelines.push(await pending(mr), await pending(mr, { kind: 'merge request' }));
  await world.settle();
  expect(pipelines.map(statusOf)).toEqual(['canceled', 'canceled', 'success', 'success']);
});

it('leaves a failed CI job named nitless as it is', async () => {
  const world = await gated();
  const pipeline = world.open({ 'a.js': clean() }).startPipeline([{ name: 'nitless', status: 'failed' }]);
  await world.settle();
  expect([statusOf(pipeline), pipeline.status]).toEqual(['success', 'failed']);
});

it('follows threads that are resolved, reopened and ignored, with a hook or without', async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': buggy(), 'b.js': buggy('other') });
  const pipeline = mr.startPipeline(PASSED);
  await world.settle();
  const [one, other] = threadsOf(mr).map(({ id }) => id);
  mr.resolve(world.developer, one);
  mr.resolve(world.developer, other);
  await world.settle();
  expect(statusOf(pipeline)).toBe('success');

  mr.resolve(world.developer, one, false);
  await world.sweep();
  expect(statusOf(pipeline)).toBe('failed');
  mr.comment(world.developer, 'Something else', { thread: true });
  mr.comment(world.developer, '/ignore', { discussionId: one });
  await world.settle();
  expect(statusOf(pipeline)).toBe('success');
});

it('keeps watching a failed gate that has long been idle', async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': buggy() });
  const pipeline = mr.startPipeline(PASSED);
  mr.comment(world.developer, 'Something else', { thread: true });
  await world.settle();
  mr.updatedAt = new Date(Date.now() - 86_400_000);
  await world.sweep();
  mr.resolve(world.developer, threadsOf(mr)[0].id);
  await world.sweep();
  expect(statusOf(pipeline)).toBe('success');
});

it.each([
  ['a clean change', 'minor', '', { 'a.js': clean() }, 0],
  ['a finding below the bar', 'critical', '', { 'a.js': buggy() }, 0],
  ['a secret', 'critical', '', { 'a.js': `export const token = '${FAKE_TOKEN}';\n` }, 1],
  ['a finding with no thread', 'minor', 'max_threads: 0\n', { 'a.js': buggy() }, 1],
  ['a rule that was lost', 'minor', 'rules:\n  - pattern: eval($A)\n', { 'a.js': clean() }, 3],
])('agrees with --fail-on about %s', async (_, failOn, more, files, exitCode) => {
  const world = await startServedWorld({ files: { '.nitless.yml': `fail_on: ${failOn}\n${more}` } });
  const mr = world.open(files);
  const pipeline = mr.startPipeline(PASSED);
  await world.settle();
  const { code } = await runCli(['review', mr.url, '--fail-on', failOn], { env: world.env });
  expect([code, statusOf(pipeline)]).toEqual([exitCode, exitCode === 0 ? 'success' : 'failed']);
});

it('stays pending while the review waits for the model', async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': clean() });
  const pipeline = mr.startPipeline(PASSED);
  world.ollama.failure = { status: 401 };
  await expect(world.worker.run(mr)).rejects.toThrow('Waiting for the model');
  await world.worker.run(mr, { kind: 'status' });
  expect(statusOf(pipeline)).toBe('pending');
});

it('gives a skipped merge request no status, and lets no pause open the gate', async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': buggy() }, { draft: true });
  const pipeline = mr.startPipeline(PASSED);
  mr.comment(world.developer, '/pause');
  await world.settle();
  expect(statusOf(pipeline)).toBeUndefined();
  mr.setDraft(false);
  await world.settle();
  expect(statusOf(pipeline)).toBe('pending');
});

it("passes nothing on the word of the first release's summary, until /review", async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': clean() });
  await world.settle();
  const { result: _, ...state } = readMarker(summaryOf(mr), 'summary', summaryStateSchema);
  mr.discussions[0].notes[0].body = `${withoutMarker(summaryOf(mr))}\n\n${writeMarker('summary', state)}`;
  const pipeline = mr.startPipeline(PASSED);
  await world.settle();
  expect(statusOf(pipeline)).toBe('pending');
  mr.comment(world.developer, '/review');
  await world.settle();
  expect(statusOf(pipeline)).toBe('success');
});

it('keeps the worse verdict of two merge requests that share a pipeline, until that one is closed', async () => {
  const world = await gated();
  world.project.commit('lenient', { '.nitless.yml': 'fail_on: critical\n' });
  const strict = world.open({ 'a.js': buggy() });
  const lenient = world.open({}, { sourceBranch: strict.sourceBranch, targetBranch: 'lenient' });
  strict.version = lenient.version;
  strict.retarget('main');
  const pipeline = strict.startPipeline(PASSED);
  await world.settle();
  await world.sweep();
  expect(statusOf(pipeline)).toBe('failed');
  strict.close();
  await world.sweep();
  expect(statusOf(pipeline)).toBe('success');
});

it('works by the sweep with a hook that sends no pipeline events', async () => {
  const world = await gated('', { events: { merge_requests_events: true, note_events: true } });
  const mr = world.open({ 'a.js': buggy() });
  await world.settle();
  const pipeline = mr.startPipeline(PASSED);
  await world.settle();
  expect(statusOf(pipeline)).toBeUndefined();
  await world.sweep();
  expect(statusOf(pipeline)).toBe('failed');
});

it('does not repeat a status whose answer was lost, and names the fix for one that is refused', async () => {
  const world = await gated();
  const mr = world.open({ 'a.js': clean() });
  mr.startPipeline(PASSED);
  const post = () => world.worker.run(mr, { kind: 'status' });
  world.gitlab.intercept({ method: 'POST', path: /statuses/, status: 403 });
  await expect(post()).rejects.toThrow('protected branch');
  world.gitlab.intercept({ method: 'POST', path: /statuses/, status: 502, afterEffect: true });
  await expect(post()).rejects.toThrow('502');
  await post();
  expect(posts(world)).toHaveLength(2);
});

describe('as a reviewer', () => {
  it('marks its review as done, and answers a re-request with a review, also on a draft', async () => {
    const world = await startServedWorld();
    const mr = world.open({ 'a.js': clean() }, { reviewers: [world.bot] });
    await world.settle();
    expect(mr.reviewerState(world.bot)).toBe('reviewed');
    mr.setDraft(true);
    mr.push({ 'a.js': buggy() });
    mr.requestReview(world.bot);
    await world.settle();
    expect([threadsOf(mr).length, mr.reviewerState(world.bot)]).toEqual([1, 'reviewed']);
    expect(world.gitlab.quickActions).toEqual([]);
  });

  it('finds a re-request that had no hook, once', async () => {
    const world = await startServedWorld({ events: {} });
    const mr = world.open({ 'a.js': clean() }, { reviewers: [world.bot] });
    await world.sweep();
    mr.requestReview(world.bot);
    await world.sweep();
    expect(mr.reviewerState(world.bot)).toBe('reviewed');
    mr.requestReview(world.developer);
    world.gitlab.requests.length = 0;
    await world.sweep();
    expect(world.gitlab.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
  });

  it("does not call an incomplete review done, nor publish a person's draft", async () => {
    const world = await startServedWorld({ limits: { maxFiles: 1 } });
    const incomplete = world.open({ 'a.js': clean(), 'b.js': clean('other') }, { reviewers: [world.bot] });
    const drafted = world.open({ 'a.js': clean() }, { reviewers: [world.bot] });
    drafted.drafts.create(world.bot, { note: 'Not ready' });
    await world.settle();
    expect(summaryOf(incomplete)).toContain('incomplete');
    expect([incomplete, drafted].map((mr) => mr.reviewerState(world.bot))).toEqual(['unreviewed', 'unreviewed']);
    expect(drafted.draftNotes).toHaveLength(1);
  });
});
