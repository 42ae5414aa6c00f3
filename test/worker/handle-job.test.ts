import { describe, expect, it, onTestFinished } from 'vitest';
import { retryDelayMs } from '../../src/graph/patience.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { buggy, clean, FAKE_TOKEN, flagBrokenCalls, long, startWorld, summaryOf, threadsOf } from '../support/world.js';
import { botIn } from './support.js';

const writesOf = ({ requests }) => requests.filter(({ method }) => method !== 'GET');

describe('when the model fails', () => {
  it.each([{ status: 503 }, 'hang', 'cut', 'loop'])(
    'with %j, the review waits, says so once, and finishes later',
    async (failure) => {
      // With a fallback the retries are short.
      const world = await startWorld({ settings: { MODEL_TIMEOUT_SECONDS: '1', MODEL_FALLBACK: 'other' } });
      const { run } = botIn(world);
      const mr = world.open({ 'a.txt': `${buggy()}${FAKE_TOKEN}\n` });
      world.ollama.failure = failure;
      await expect(run(mr)).rejects.toMatchObject({ name: 'RetryLater' });
      expect(summaryOf(mr)).toMatch(/incomplete.*waiting for the model/s);
      const writes = writesOf(world.gitlab).length;
      await expect(run(mr)).rejects.toMatchObject({ name: 'RetryLater' });
      expect(writesOf(world.gitlab)).toHaveLength(writes);
      world.ollama.failure = undefined;
      await run(mr);
      expect(summaryOf(mr)).toContain('2 findings in 1 file');
      expect(threadsOf(mr)).toHaveLength(2);
    },
  );

  it('waits through an hour, and gives up after a day', () => {
    expect(retryDelayMs({ failure: 'unavailable' }, 3_600_000)).toBe(120_000);
    expect(retryDelayMs({ failure: 'unavailable' }, 25 * 3_600_000)).toBeUndefined();
  });

  it('the fallback stands in, and the summary names it', async () => {
    const world = await startWorld({ settings: { MODEL_FALLBACK: 'spare:7b', FINDER_CLOZE: 'false' } });
    world.ollama.answer = (input) =>
      world.ollama.requests.at(-1).body.model === 'spare:7b' ? flagBrokenCalls(input) : 'nonsense';
    const mr = world.open({ 'a.js': buggy() });
    await botIn(world).run(mr);
    expect(summaryOf(mr)).toMatch(/1 finding.*model `spare:7b`/s);
  });
});

it('spreads reviews over several servers within the limit of each, and gets round one that is down', async () => {
  const servers = await Promise.all([0, 1, 2].map(() => startScriptedOllama()));
  onTestFinished(() => Promise.all(servers.map((server) => server.close())));
  const peaks = servers.map((server) => {
    const load = { now: 0, peak: 0 };
    server.answer = async () => {
      load.peak = Math.max(load.peak, ++load.now);
      await new Promise((resolve) => setTimeout(resolve, 100));
      load.now -= 1;
      return { defects: [] };
    };
    return load;
  });
  servers[2].failure = { status: 503 };
  const world = await startWorld({
    settings: { MODEL_SERVERS: `${servers[0].url}, ${servers[1].url}*2, ${servers[2].url}` },
  });
  const { run } = botIn(world);
  const mrs = Array.from({ length: 8 }, (_, n) => world.open({ 'a.txt': clean(`fn${n}`) }));
  await Promise.all(mrs.map((mr) => run(mr)));
  for (const mr of mrs) expect(summaryOf(mr)).toContain('No findings');
  expect(peaks[0].peak).toBe(1);
  expect([1, 2]).toContain(peaks[1].peak);
});

it('pauses a long review for waiting jobs, within one budget and without repeating work', async () => {
  const world = await startWorld({ settings: { REVIEW_TOKEN_BUDGET: '3000' } });
  const { bot, run } = botIn(world);
  bot.queue.hasWaiting = async () => true;
  const mr = world.open(Object.fromEntries(Array.from({ length: 9 }, (_, n) => [`f${n}.txt`, long(clean(`fn${n}`))])));
  let pauses = 0;
  while (
    await run(mr).then(
      () => false,
      ({ name }) => name === 'RetryLater',
    )
  )
    pauses += 1;
  expect(pauses).toBeGreaterThan(1);
  expect(new Set(world.ollama.requests.map(({ input }) => input)).size).toBe(world.ollama.requests.length);
  expect(summaryOf(mr)).toMatch(/incomplete.*ran out/s);
});

describe('when GitLab refuses', () => {
  it.each([
    [401, 'GITLAB_TOKEN'],
    [403, 'Developer role'],
    [404, 'member of the project'],
  ])('with %i, the job is not retried and the error names the fix', async (status, advice) => {
    const world = await startWorld();
    const mr = world.open({ 'a.js': clean() });
    world.gitlab.intercept({ path: /merge_requests\/1$/, status });
    await expect(botIn(world).run(mr)).rejects.toMatchObject({
      name: 'PermanentJobError',
      message: expect.stringContaining(advice),
    });
  });

  it('everything, the job waits without using up its attempts', async () => {
    const world = await startWorld();
    const mr = world.open({ 'a.js': clean() });
    world.gitlab.intercept({ path: /merge_requests\/1$/, status: 503, times: 2 });
    await expect(botIn(world).run(mr)).rejects.toMatchObject({ name: 'GitLabError' });
    world.gitlab.intercept({ path: /./, status: 503, times: 99 });
    await expect(botIn(world).run(mr)).rejects.toMatchObject({ name: 'RetryLater' });
  });

  it('with a long Retry-After, the job is put off for as long', async () => {
    const world = await startWorld();
    const mr = world.open({ 'a.js': clean() });
    world.gitlab.intercept({ path: /merge_requests\/1$/, status: 429, headers: { 'Retry-After': '600' } });
    await expect(botIn(world).run(mr)).rejects.toMatchObject({ name: 'RetryLater', delayMs: 600_000 });
  });
});

it.each([
  [['team'], true],
  [['other', 'Team/Sub/App'], true],
  [['team/su', 'team/sub/app2'], false],
])('with the allowlist %j, reviewing team/sub/app is %s', async (allowed, isReviewed) => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': clean() });
  await botIn(world, { allowed }).run(mr);
  expect(mr.discussions.length > 0).toBe(isReviewed);
});

it('limits the commands of each person, says so once, and takes a repeated hook once', async () => {
  const world = await startWorld();
  const { run, jobs } = botIn(world, { commandsPerHour: 1 });
  const mr = world.open({ 'a.js': clean() });
  for (const user of [world.developer, world.developer, world.developer, world.bot]) {
    const job = { kind: 'command', noteId: mr.comment(user, '/review full').id };
    await run(mr, job);
    await run(mr, job);
  }
  expect(jobs).toMatchObject([{ mode: 'full' }, { mode: 'full' }]);
  expect(mr.emoji.map(({ name }) => name)).toEqual(['eyes', 'hourglass', 'hourglass', 'eyes']);
  expect(mr.discussions.filter(({ notes }) => notes[0].body.includes('was not run'))).toHaveLength(1);
});
