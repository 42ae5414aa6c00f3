import { once } from 'node:events';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished, vi } from 'vitest';
import { batchWrites } from '../../src/queue/redis/batch-writes.js';
import { hasRedis, startRedis } from '../support/redis.js';

it.skipIf(!hasRedis)('sends the commands of one turn in one write, and gives each its own answer', async () => {
  const redis = await startRedis();
  const client = new Redis(redis.url);
  onTestFinished(async () => {
    client.disconnect();
    await redis.stop();
  });
  batchWrites(client);
  await once(client, 'ready');
  const writes = [vi.spyOn(client.stream, '_write'), vi.spyOn(client.stream, '_writev')];
  const answers = await Promise.allSettled([client.incr('n'), client.lpop('n'), client.incr('n')]);
  expect(answers).toMatchObject([{ value: 1 }, { status: 'rejected' }, { value: 2 }]);
  expect(writes.flatMap(({ mock }) => mock.calls)).toHaveLength(1);
});
