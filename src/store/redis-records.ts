import type { Redis } from 'ioredis';
import type { Records } from './records.js';

const INCREMENT = `local count = redis.call('INCR', KEYS[1]) if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end return count`;

export function redisRecords(client: Redis): Records {
  const redisKey = (key: string): string => `nitless:record:${key}`;
  return {
    get: async (key) => (await client.get(redisKey(key))) ?? undefined,
    setIfAbsent: async (key, value, ttlMs) =>
      (await (ttlMs ? client.set(redisKey(key), value, 'PX', ttlMs, 'NX') : client.set(redisKey(key), value, 'NX'))) ===
      'OK',
    increment: async (key, ttlMs) => Number(await client.eval(INCREMENT, 1, redisKey(key), ttlMs)),
  };
}
