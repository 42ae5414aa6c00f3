import { expect, it, onTestFinished, vi } from 'vitest';
import { loadSettings } from '../../src/config/settings.js';
import { modelsByServer } from '../../src/model/model-settings.js';
import { handleJob } from '../../src/worker/handle-job.js';
import { gitlabCheck, modelCheck } from '../../src/worker/monitor/health-checks.js';
import { Monitor } from '../../src/worker/monitor/monitor.js';
import { recheckThreads, recordThreads } from '../../src/worker/monitor/thread-fates.js';
import { eventually, recordingLogger } from '../queue/support.js';
import { memoryHistory } from '../support/memory-history.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { buggy, clean, long, startWorld, summaryOf, threadsOf } from '../support/world.js';
import { botIn } from './support.js';

function watched(world, history = memoryHistory()) {
  const { logger, logged } = recordingLogger();
  const { bot } = botIn(world, { logger });
  const check = async () => ({ level: 'ok', detail: '' });
  const monitor = new Monitor({ history, logger, checkGitLab: check, checkModel: check });
  onTestFinished(() => void monitor.stop());
  function run(mr, jobId = '1') {
    const job = { version: 1, kind: 'review', mode: 'automatic', projectId: mr.project.id, iid: mr.iid };
    const context = { signal: new AbortController().signal, jobId };
    return monitor.watch(job, context, (recorder) => handleJob(bot, job, context, recorder));
  }
  return { bot, history, run, logged };
}

it('joins the runs of a review that paused into one entry, and lists no job that had nothing to do', async () => {
  const world = await startWorld();
  const { bot, history, run } = watched(world);
  bot.queue.hasWaiting = async () => true;
  const mr = world.open({ 'a.txt': long(buggy('a')), 'b.txt': long(clean('b')) });
  await expect(run(mr)).rejects.toMatchObject({ name: 'RetryLater' });
  await eventually(async () => expect(await history.reviews.list()).toMatchObject([{ outcome: 'paused' }]));
  const { tokens } = await history.reviews.get('1');
  expect(tokens).toBeGreaterThan(0);
  await run(mr);
  await run(mr, '2');
  const skipped = { name: 'runs', labels: { outcome: 'skipped' }, value: 1 };
  await eventually(async () => expect(await history.counts()).toContainEqual(skipped));
  expect(await history.reviews.list()).toMatchObject([{ outcome: 'complete', runs: 2, findings: { major: 1 } }]);
  expect((await history.reviews.get('1')).tokens).toBeGreaterThan(tokens);
  const { steps } = await history.traces.get('1');
  expect(steps.map(({ name }) => name)).toEqual(['fetch-diff', 'review', 'fetch-diff', 'review', 'post-note']);
});

it.each([
  ['fails', () => Promise.reject(new Error('disk full')), /"job":"1","reason":"disk full".*Could not record/],
  ['hangs', () => new Promise(() => {}), /Job done/],
])('finishes a review while the history %s', async (_name, put, line) => {
  const world = await startWorld();
  const { run, logged } = watched(world, memoryHistory({ put }));
  const mr = world.open({ 'a.txt': buggy() });
  await run(mr);
  expect(summaryOf(mr)).toContain('1 finding');
  await eventually(() => expect(logged()).toMatch(line));
});

it('drops writes instead of holding them while the store hangs', async () => {
  const { logger, logged } = recordingLogger();
  const check = async () => ({ level: 'ok', detail: '' });
  const history = memoryHistory({ remove: () => new Promise(() => {}) });
  const monitor = new Monitor({ history, logger, checkGitLab: check, checkModel: check });
  onTestFinished(() => void monitor.stop());
  for (let n = 0; n < 1000; n += 1) await monitor.watch({ kind: 'command' }, { jobId: `${n}` }, async () => {});
  expect(logged().match(/too many writes/g).length).toBeGreaterThan(790);
});

it('shows a model that lists itself but cannot answer, until it answers again', async () => {
  const world = await startWorld({ settings: { MODEL_FALLBACK: 'other' } });
  const { history, run } = watched(world);
  const mr = world.open({ 'a.txt': clean() });
  world.ollama.failure = { status: 401 };
  await expect(run(mr)).rejects.toMatchObject({ name: 'RetryLater' });
  const model = async () => (await history.workers.list())[0]?.model;
  await eventually(async () =>
    expect(await model()).toMatchObject({ level: 'warning', detail: expect.stringContaining('401') }),
  );
  await eventually(async () => expect(await history.reviews.list()).toMatchObject([{ outcome: 'waiting' }]));
  world.ollama.failure = undefined;
  await run(mr);
  await eventually(async () => expect(await model()).toMatchObject({ level: 'ok' }));
});

it('picks up a resolved thread and a merge of which no event told, and then looks no more', async () => {
  const world = await startWorld();
  const { bot, history, run } = watched(world);
  const mr = world.open({ 'a.txt': buggy('a'), 'b.txt': buggy('b') });
  await run(mr);
  await eventually(async () => expect(await history.threads.list()).toHaveLength(1));
  mr.resolve(world.developer, threadsOf(mr)[0].id);
  mr.merge();
  await recheckThreads(bot, history);
  expect(await history.threads.list()).toMatchObject([
    { isOpen: false, byFinder: { 'read-through': { fixed: 0, dismissed: 1, open: 1 } } },
  ]);
  const requests = world.gitlab.requests.length;
  await recheckThreads(bot, history);
  expect(world.gitlab.requests).toHaveLength(requests);
});

it('checks GitLab and each model server afresh, and pulls nothing', async () => {
  const { gitlab, ollama, bot } = await startWorld();
  const check = gitlabCheck({ url: gitlab.url, token: bot.token });
  expect(await check()).toEqual({ level: 'ok', detail: expect.stringContaining('@bot') });
  gitlab.intercept({ path: /user$/, status: 401 });
  expect(await check()).toEqual({ level: 'down', detail: expect.stringContaining('GITLAB_TOKEN') });

  const spare = await startScriptedOllama();
  onTestFinished(spare.close);
  const MODEL_SERVERS = `${ollama.url},${spare.url.replace('//', '//user:hidden-word@')}`;
  const checkModel = modelCheck(modelsByServer(loadSettings({ MODEL_SERVERS })).flat());
  expect(await checkModel()).toMatchObject({ level: 'ok' });
  ollama.installed = false;
  expect(await checkModel()).toEqual({ level: 'warning', detail: expect.stringContaining('not installed') });
  expect(ollama.paths).toEqual(['/api/tags', '/api/tags']);
  await Promise.all([ollama.close(), spare.close()]);
  expect(await checkModel()).toEqual({ level: 'down', detail: expect.not.stringContaining('hidden-word') });
});

it('rechecks 25 merge requests in turns, at two requests each', async () => {
  const world = await startWorld();
  const { bot, history } = watched(world);
  const byFinder = { rules: { fixed: 0, dismissed: 0, open: 1 } };
  for (let n = 0; n < 25; n += 1) {
    const { iid } = world.open({ 'a.txt': buggy() });
    await recordThreads(history, { projectId: world.project.id, iid, isOpen: true, byFinder });
  }
  await bot.gitlab.self();
  world.gitlab.requests.length = 0;
  await recheckThreads({ ...bot, allowed: ['team'] }, history);
  expect(world.gitlab.requests).toHaveLength(6);
  for (let round = 1; round < 9; round += 1) await recheckThreads(bot, history);
  expect(await history.threads.list()).toEqual([]);
});

it('takes a run off the running ones before it lists it as ended', async () => {
  const world = await startWorld();
  const { history, run } = watched(world);
  const running = async () => (await history.workers.list()).flatMap((worker) => worker.running);
  world.ollama.answer = async () => {
    await eventually(async () => expect(await running()).toHaveLength(1));
    return { defects: [] };
  };
  const runningWhenListed = new Promise((resolve) => {
    history.reviews.put = async () => resolve(await running());
  });
  await run(world.open({ 'a.txt': clean() }));
  expect(await runningWhenListed).toEqual([]);
});

it('asks a healthy GitLab 20 times an hour, and sooner after a failure', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const ok = async () => ({ level: 'ok', detail: '' });
  const checkGitLab = vi.fn(ok);
  const { logger } = recordingLogger();
  const monitor = new Monitor({ history: memoryHistory(), logger, checkGitLab, checkModel: ok });
  await vi.advanceTimersByTimeAsync(3_600_000);
  expect(checkGitLab).toHaveBeenCalledTimes(1 + 20);
  checkGitLab.mockClear().mockResolvedValueOnce({ level: 'down', detail: '' });
  await expect(monitor.watch({ kind: 'command' }, {}, () => Promise.reject(new Error('502')))).rejects.toThrow();
  await vi.advanceTimersByTimeAsync(90_000);
  expect(checkGitLab).toHaveBeenCalledTimes(2);
  await monitor.stop();
});
