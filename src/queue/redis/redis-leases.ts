import type { Redis } from 'ioredis';
import type { Leases } from '../store.js';

// Scripts, so that the lease cannot change hands between the check and the write.
const RENEW = `if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end return redis.call('PEXPIRE', KEYS[1], ARGV[2])`;
const RELEASE = `if redis.call('GET', KEYS[1]) ~= ARGV[1] then return 0 end return redis.call('DEL', KEYS[1])`;

export function redisLeases(client: Redis): Leases {
  const redisKey = (key: string): string => `nitless:lease:${key}`;
  return {
    acquire: async (key, owner, ttlMs) => (await client.set(redisKey(key), owner, 'PX', ttlMs, 'NX')) === 'OK',
    renew: async (key, owner, ttlMs) => (await client.eval(RENEW, 1, redisKey(key), owner, ttlMs)) === 1,
    async release(key, owner) {
      await client.eval(RELEASE, 1, redisKey(key), owner);
    },
  };
}
