import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { QUEUE_NAME } from '../store.js';
import { isDenied, RedisRefusal, redisMessageOf } from './redis-errors.js';

const KEY = '<key>';
const PROBE_LIFE_MS = 10_000;
const KEY_PATTERNS = [`bull:${QUEUE_NAME}:*`, 'nitless:*'];
const KEY_PREFIXES = [
  `bull:${QUEUE_NAME}:`,
  ...['lease', 'record', 'shelf', 'totals'].map((kind) => `nitless:${kind}:`),
];

/** Every command that BullMQ's scripts and the store run, by arguments that Redis takes for it. */
const COMMANDS: Record<string, string> = {
  '': 'ping time',
  [KEY]: 'exists get hgetall incr llen pttl rpop scard smembers zcard zpopmin',
  [`${KEY} 1`]: 'bzpopmin hdel hexists hget hmget lindex lpush sadd srem zrem zscore',
  [`${KEY} 1 1`]:
    'hincrby hincrbyfloat hmset hset lrange lrem ltrim zadd zcount zrange zrangebyscore zremrangebyrank ' +
    'zremrangebyscore zrevrange zrevrangebyscore',
  [`${KEY} ${KEY}`]: 'rpoplpush',
  [`${KEY} * a b`]: 'xadd',
  [`${KEY} MAXLEN 1`]: 'xtrim',
  [`${KEY} ${PROBE_LIFE_MS}`]: 'pexpire',
  [`${KEY}:absent`]: 'persist',
  'return 0': 'eval evalsha',
};

/**
 * Throws a `RedisRefusal` that names what the user may not do. Redis itself does not, when a script is refused a command.
 * Each command is tried on a short-lived string, where most can only answer "wrong type".
 */
export async function checkPermissions(client: Redis): Promise<void> {
  const keys = KEY_PREFIXES.map((prefix) => `${prefix}probe:${randomUUID()}`);
  const [key = ''] = keys;
  const missing = new Set<string>();

  async function attempt(command: string, ...parameters: (string | number)[]): Promise<void> {
    try {
      await client.call(command, ...parameters);
    } catch (error) {
      const message = redisMessageOf(error);
      if (!isDenied(error)) {
        if (!/^(WRONGTYPE|NOSCRIPT|ERR value is not)/.test(message)) throw error;
      } else if (/to access/.test(message)) {
        missing.add(`~${KEY_PATTERNS.find((pattern) => String(parameters[0]).startsWith(pattern.slice(0, -1)))}`);
      } else missing.add(`+${command}`);
    }
  }

  await Promise.all(keys.flatMap((each) => [attempt('set', each, 'x', 'PX', PROBE_LIFE_MS), attempt('get', each)]));
  // Without the string, the other commands would leave keys behind.
  if (missing.size === 0) {
    const attempts = Object.entries(COMMANDS).flatMap(([parameters, commands]) =>
      commands.split(' ').map((command) => attempt(command, ...(parameters.replaceAll(KEY, key).match(/\S+/g) ?? []))),
    );
    await Promise.all([...attempts, ...keys.map((each) => attempt('del', each))]);
  }
  if (missing.size > 0) {
    const rules = [...missing].sort().join(' ');
    throw new RedisRefusal(
      `The Redis user in REDIS_URL lacks permission for: ${rules}. Grant that with ACL SETUSER, and see that no such ` +
        'command is renamed. docs/setup.md gives an ACL that works.',
    );
  }
}
