import type { Redis } from 'ioredis';
import { z } from 'zod';
import type { Shelf, Shelves } from './shelves.js';

// A shelf is a hash of values, and a sorted set of their keys by the microsecond of writing. Every script starts by
// dropping what is too old by Redis's own clock, since the clocks of workers and receivers may differ.
const onShelf = (script: string): string => `
  local values, order, keep, maxAgeMs, key, value = KEYS[1], KEYS[2], ARGV[1], ARGV[2], ARGV[3], ARGV[4]
  local time = redis.call('TIME')
  local now = time[1] * 1e6 + time[2]
  local function drop(keys)
    for _, each in ipairs(keys) do redis.call('HDEL', values, each) redis.call('ZREM', order, each) end
  end
  drop(redis.call('ZRANGEBYSCORE', order, '-inf', now - maxAgeMs * 1000))
  ${script}`;

const PUT = onShelf(`
  redis.call('HSET', values, key, value)
  redis.call('ZADD', order, now, key)
  drop(redis.call('ZREVRANGE', order, keep, -1))
  redis.call('PEXPIRE', values, maxAgeMs)
  redis.call('PEXPIRE', order, maxAgeMs)`);
const GET = onShelf(`return redis.call('HGET', values, key)`);
const LIST = onShelf(`
  local found = {}
  for _, each in ipairs(redis.call('ZREVRANGE', order, 0, -1)) do
    found[#found + 1] = redis.call('HGET', values, each) or nil
  end
  return found`);
const REMOVE = onShelf('drop({ key })');
const ADD = `for i = 1, #ARGV, 2 do redis.call('HINCRBYFLOAT', KEYS[1], ARGV[i], ARGV[i + 1]) end`;

export function redisShelves(client: Redis, describe: (error: unknown) => string): Shelves {
  const totalsKey = (name: string): string => `nitless:totals:${name}`;

  function fail(error: unknown): never {
    throw new Error(describe(error));
  }

  function run(script: string, { name, keep, maxAgeMs }: Shelf, ...rest: string[]): Promise<unknown> {
    const keys = [`nitless:shelf:${name}:values`, `nitless:shelf:${name}:order`];
    return client.eval(script, keys.length, ...keys, keep, maxAgeMs, ...rest).catch(fail);
  }

  return {
    put: async (shelf, key, value) => void (await run(PUT, shelf, key, value)),
    get: async (shelf, key) =>
      z
        .string()
        .optional()
        .parse((await run(GET, shelf, key)) ?? undefined),
    list: async (shelf) => z.array(z.string()).parse(await run(LIST, shelf)),
    remove: async (shelf, key) => void (await run(REMOVE, shelf, key)),
    async addToTotals(name, amounts) {
      await client.eval(ADD, 1, totalsKey(name), ...[...amounts].flat()).catch(fail);
    },
    async totals(name) {
      const totals = await client.hgetall(totalsKey(name)).catch(fail);
      return new Map(Object.entries(totals).map(([key, total]) => [key, Number(total)]));
    },
  };
}
