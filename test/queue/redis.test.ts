import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { openQueue } from '../../src/queue/queue.js';
import { hasRedis, startRedis } from '../support/redis.js';
import { command, eventually, heldHandler, recordingLogger, review, timings } from './support.js';

const password = 'pass/word-for-tests';

async function open(redisUrl, overrides = {}) {
  const { logger, logged } = recordingLogger();
  const queue = await openQueue({ ...timings, redisUrl, dataDir: 'unused', logger, ...overrides });
  onTestFinished(() => queue.close());
  return { queue, logged };
}

async function start(extraArguments = []) {
  const redis = await startRedis({ password, extraArguments });
  onTestFinished(redis.stop);
  return redis;
}

function connect(redis) {
  const client = new Redis(redis.url);
  onTestFinished(() => client.disconnect());
  return client;
}

it.each(['127.0.0.1:1', 'http://127.0.0.1:1', 'redis://:pass/word@127.0.0.1:1', 'redis://:word%@127.0.0.1:1'])(
  'refuses the malformed URL %s without repeating it',
  async (url) => {
    const error = await open(url).catch((refusal) => refusal);
    expect(error).toBeInstanceOf(UsageError);
    expect(inspect(error)).not.toContain('127.0.0.1');
  },
);

describe.skipIf(!hasRedis)('the queue when Redis misbehaves', () => {
  it.each([
    ['down at start', 'kill', 'restart', true],
    ['down', 'kill', 'restart', false],
    ['frozen', 'freeze', 'thaw', false],
  ])('refuses jobs while Redis is %s, then recovers', async (_name, fault, repair, isAtStart) => {
    const redis = await start();
    if (isAtStart) await redis[fault]();
    const { queue, logged } = await open(redis.url);
    const ran = [];
    queue.work(async (job) => void ran.push(job), { concurrency: 1 });
    if (!isAtStart) {
      await queue.add(review(1));
      await eventually(() => expect(ran).toEqual([review(1)]));
      await redis[fault]();
    }

    const [error, isReady] = await Promise.all([queue.add(review(2)).catch((refusal) => refusal), queue.isReady()]);
    expect(error.message).toContain('could not store the job');
    expect(isReady).toBe(false);

    await redis[repair]();
    await eventually(async () => expect(await queue.isReady()).toBe(true));
    await queue.add(review(3));
    await eventually(() => expect(ran).toContainEqual(review(3)));
    expect(logged() + inspect(error, { depth: 9 })).not.toContain('word-for-tests');
  });

  it('closes while Redis is down', async () => {
    const redis = await start();
    const { queue } = await open(redis.url);
    const { handler, next } = heldHandler();
    queue.work(handler, { concurrency: 2 });
    await queue.add(review(1));
    const run = await next();
    await redis.kill();
    await queue.close();
    expect(run.signal.aborted).toBe(true);
  });

  it('names the setting when the password is wrong', async () => {
    const error = await open((await start()).url.replace('for-tests', 'mistyped')).catch((refusal) => refusal);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain('REDIS_URL');
    expect(inspect(error, { depth: 9 })).not.toContain('mistyped');
  });

  it('logs no password when the server repeats the login in its error', async () => {
    const redis = await start(['--rename-command', 'HELLO', '', '--rename-command', 'AUTH', '']);
    const { logged } = await open(redis.url);
    expect(logged()).toContain('unknown command');
    expect(logged()).not.toContain('word-for-tests');
  });

  it.each(['nitless:lease:7:1', 'bull:nitless:1:lock'])('aborts a run that lost %s, and repeats it', async (key) => {
    const redis = await start();
    const { queue } = await open(redis.url, { leaseMs: 1_500 });
    const { handler, next } = heldHandler();
    queue.work(handler, { concurrency: 1 });
    await queue.add(review(1));
    const first = await next();
    expect(await connect(redis).del(key)).toBe(1);
    expect((await next()).job).toEqual(review(1));
    expect(first.signal.aborted).toBe(true);
  });

  it('fails a stored job that it cannot read, without calling the handler', async () => {
    const redis = await start();
    const { queue, logged } = await open(redis.url);
    const { handler, runs } = heldHandler();
    await new Queue('nitless', { connection: connect(redis) }).add('review', { version: 2 }, { attempts: 4 });
    queue.work(handler, { concurrency: 1 });
    await eventually(() => expect(logged()).toMatch(/not in a form.*Job failed for good/));
    expect(runs).toEqual([]);
  });

  it('keeps only the last thousand finished jobs', async () => {
    const redis = await start();
    const { queue } = await open(redis.url);
    for (let noteId = 1; noteId <= 1_010; noteId++) await queue.add(command(1, noteId));
    let ran = 0;
    queue.work(async () => void ran++, { concurrency: 4 });
    await eventually(() => expect(ran).toBe(1_010));
    const client = connect(redis);
    await eventually(async () => expect(await client.zcard('bull:nitless:completed')).toBe(1_000));
  });
});
