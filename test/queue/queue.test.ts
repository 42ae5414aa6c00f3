import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { type JobQueue, openQueue, PermanentJobError, type QueueSettings, RetryLater } from '../../src/queue/queue.js';
import { hasRedis, startRedis, type TestRedis } from '../support/redis.js';
import { command, eventually, heldHandler, recordingLogger, review, runInOtherProcess, timings } from './support.js';

for (const store of ['embedded', 'redis']) {
  describe.skipIf(store === 'redis' && !hasRedis)(`the queue on the ${store} store`, () => {
    const { logger, logged } = recordingLogger();
    let redis: TestRedis | undefined;
    let settings: Omit<QueueSettings, 'logger'>;

    beforeAll(async () => {
      redis = store === 'redis' ? await startRedis() : undefined;
      settings = { ...timings, redisUrl: redis?.url, dataDir: await mkdtemp(join(tmpdir(), 'nitless-queue-')) };
    });
    afterAll(async () => {
      await redis?.stop();
      await rm(settings.dataDir, { recursive: true });
    });

    async function open(overrides = {}) {
      const queue = await openQueue({ ...settings, logger, ...overrides });
      onTestFinished(() => queue.close());
      return queue;
    }

    describe('with two workers', () => {
      const { handler, next } = heldHandler();
      let queue: JobQueue;
      let spareIid = 1_000;

      beforeAll(async () => {
        queue = await openQueue({ ...settings, logger, vacuumMs: 2_000 });
        queue.work(handler, { concurrency: 1 });
        queue.work(handler, { concurrency: 1 });
      });
      afterAll(() => queue.close());

      async function expectToRun(job) {
        const run = await next();
        expect(run.job).toEqual(job);
        return run;
      }

      /** A job of the lowest priority, added now, would come after anything that is due. */
      async function expectNothingElseToRun() {
        const last = review(++spareIid);
        await queue.add(last);
        (await expectToRun(last)).finish();
      }

      it('is ready', async () => {
        expect(await queue.isReady()).toBe(true);
      });

      it('knows whether a review is in hand, and whether a job waits for a worker', async () => {
        await queue.add(review(91, 'requested'));
        await queue.add(review(92, 'requested'));
        const runs = [await next(), await next()];
        expect([await queue.hasReview(review(91).projectId, 91), await queue.hasWaiting()]).toEqual([true, false]);
        await queue.add(review(93, 'requested'));
        expect(await queue.hasWaiting()).toBe(true);
        for (const run of runs) run.finish();
        (await next()).finish();
        await eventually(async () => expect(await queue.hasReview(review(91).projectId, 91)).toBe(false));
      });

      it('keeps records, and forgets those that expire', async () => {
        const { records } = queue;
        expect([
          await records.setIfAbsent('a', '1'),
          await records.setIfAbsent('a', '2'),
          await records.get('a'),
        ]).toEqual([true, false, '1']);
        expect([await records.increment('b', 60_000), await records.increment('b', 60_000)]).toEqual([1, 2]);
        await records.increment('c', 1);
        await eventually(async () => expect(await records.get('c')).toBeUndefined());
      });

      it('follows a run with one more for all the pushes made during it', async () => {
        await queue.add(review(1));
        const first = await expectToRun(review(1));
        for (let push = 0; push < 3; push++) await queue.add(review(1));
        await expectNothingElseToRun();
        first.finish();
        (await expectToRun(review(1))).finish();
        await expectNothingElseToRun();
      });

      it('keeps a push made during a run that fails for good', async () => {
        await queue.add(review(2));
        const first = await next();
        await queue.add(review(2));
        first.fail(new PermanentJobError('no access'));
        (await expectToRun(review(2))).finish();
      });

      it('runs one review of a merge request at a time whatever the mode, but lets commands by', async () => {
        await queue.add(review(3));
        const first = await next();
        await queue.add(review(3, 'full'));
        await queue.add(command(3, 30));
        (await expectToRun(command(3, 30))).finish();
        await expectNothingElseToRun();
        first.finish();
        (await expectToRun(review(3, 'full'))).finish();
      });

      it('runs a command once, however often its hook arrives', async () => {
        await queue.add(command(4, 40));
        const run = await next();
        await queue.add(command(4, 40));
        run.finish();
        await expectNothingElseToRun();
        await queue.add(command(4, 40));
        await expectNothingElseToRun();
      });

      it('tries four times, and does not count deferrals', async () => {
        await queue.add(review(5));
        for (let deferral = 0; deferral < 5; deferral++) (await next()).fail(new RetryLater('model is down', 5));
        for (let attempt = 0; attempt < 4; attempt++) {
          const run = await expectToRun(review(5));
          run.fail(new Error('unstorable \0 \ud800 text'));
        }
        await eventually(() => expect(logged()).toMatch(/unstorable.*Job failed for good/));
        await expectNothingElseToRun();
      });

      it('does not retry a permanent error, and takes the failed command again', async () => {
        await queue.add(command(6, 60));
        (await next()).fail(new PermanentJobError('the note is gone'));
        await eventually(() => expect(logged()).toMatch(/the note is gone.*Job failed for good/));
        await expectNothingElseToRun();
        await queue.add(command(6, 60));
        (await expectToRun(command(6, 60))).finish();
      });

      it('refuses a malformed job', async () => {
        await expect(queue.add(review(-1))).rejects.toThrow(/iid/);
      });

      it.runIf(store === 'embedded')('vacuums on a timer', async () => {
        await eventually(() => expect(logged()).toContain('Vacuumed the embedded store'));
      });
    });

    it('runs commands, then requested reviews, then one review for a burst of pushes', async () => {
      const queue = await open({ debounceMs: 0 });
      const burst = [review(10), review(10), review(10, 'full'), review(10), review(10, 'requested'), review(10)];
      for (const job of [...burst, command(11, 110), review(12)]) await queue.add(job);
      const ran = [];
      queue.work(async (job) => void ran.push(job), { concurrency: 1 });
      await eventually(() => expect(ran).toContainEqual(review(12)));
      expect(ran).toEqual([command(11, 110), review(10, 'full'), review(10, 'requested'), review(10), review(12)]);
    });

    it('debounces only automatic reviews, and hands running jobs back on close', async () => {
      const { handler, next, runs } = heldHandler();
      const first = await open({ debounceMs: 3_600_000 });
      for (const job of [review(20), review(20), review(20, 'requested'), command(21, 210)]) await first.add(job);
      const ignoreSignal = (job) => handler(job, { signal: new AbortController().signal });
      first.work((job, context) => (job.kind === 'command' ? ignoreSignal(job) : handler(job, context)), {
        concurrency: 3,
      });
      await next();
      await next();
      await first.close();
      expect(runs.find((run) => run.job.kind === 'review').signal.aborted).toBe(true);
      expect(await first.isReady()).toBe(false);

      const second = await open();
      const ran = [];
      second.work(async (job) => void ran.push(job), { concurrency: 1 });
      await eventually(() => expect(ran).toEqual([command(21, 210), review(20, 'requested')]));
      expect(logged()).not.toContain('Taking over');
    });

    it('does not repeat a job that finishes during the shutdown', async () => {
      const first = await open();
      await first.add(review(25));
      const started = new Promise<void>((start) => {
        const finishLate = (_job, { signal }) =>
          new Promise<void>((end) => start(signal.addEventListener('abort', () => end())));
        first.work(finishLate, { concurrency: 1 });
      });
      await started;
      await first.close();
      expect(await (await open()).hasReview(7, 25)).toBe(false);
    });

    it('takes over the job of a killed worker', async () => {
      const kill = await runInOtherProcess({ ...settings, leaseMs: 1_500 }, review(30));
      if (store === 'embedded') await expect(open()).rejects.toThrow(/Another nitless process is using/);
      await kill();
      const ran = [];
      (await open()).work(async (job) => void ran.push(job), { concurrency: 1 });
      await eventually(() => expect(ran).toEqual([review(30)]));
    });

    it.runIf(store === 'redis')('takes over ahead of the backlog, though every slot is taken', async () => {
      const kill = await runInOtherProcess({ ...settings, leaseMs: 1_500 }, review(40));
      const { handler, next, runs } = heldHandler();
      const queue = await open({ leaseMs: 1_500 });
      queue.work(handler, { concurrency: 1 });
      for (const iid of [41, 42]) await queue.add(review(iid, 'requested'));
      await next();
      await kill();
      await next();
      expect(runs.map(({ job }) => job.iid)).toEqual([41, 40]);
    });
  });
}
