import { resolve } from 'node:path';
import { Redis } from 'ioredis';
import { createLogger } from '../config/logger.js';
import type { Settings } from '../config/options.js';
import { tlsOptionsFor } from '../queue/redis/connections.js';
import { checkPermissions } from '../queue/redis/permissions.js';
import { isDenied, redisMessageOf, refusalIn } from '../queue/redis/redis-errors.js';
import { checkUrl } from '../queue/redis/redis-store.js';
import { redisShelves } from '../store/redis-shelves.js';
import { type Trial, trialsOn } from '../store/trials.js';
import { type Check, type Checks, check } from './check.js';
import { whyUnwritable } from './why-unwritable.js';

const TIMEOUT_MS = 5000;
const OLDEST_REDIS = 5;

export async function* checkQueue({ REDIS_URL, DATA_DIR }: Settings): Checks {
  if (REDIS_URL) yield* await checkRedis(REDIS_URL);
  else yield checkFolder(resolve(DATA_DIR));
}

/** Without opening the store, which a running server holds. */
function checkFolder(folder: string): Check {
  const problem = whyUnwritable(folder);
  if (problem) return check('fail', 'Queue', `Cannot write to ${folder}: ${problem}. Change DATA_DIR or its owner.`);
  return check('ok', 'Queue', `Kept in ${folder}, since REDIS_URL is not set.`);
}

/** None where Redis cannot be read, which `checkQueue` explains. */
export async function trialsInRedis(url: string): Promise<Trial[]> {
  const redis = clientFor(url).on('error', () => undefined);
  try {
    await redis.connect();
    return await trialsOn(redisShelves(redis, redisMessageOf), createLogger('silent')).list();
  } catch {
    return [];
  } finally {
    redis.disconnect();
  }
}

function clientFor(url: string): Redis {
  checkUrl(url);
  const timeouts = { connectTimeout: TIMEOUT_MS, commandTimeout: TIMEOUT_MS, disconnectTimeout: 0 };
  const once = { lazyConnect: true, enableReadyCheck: false, retryStrategy: () => null };
  return new Redis(url, { ...once, ...timeouts, ...tlsOptionsFor(url) });
}

async function checkRedis(url: string): Promise<Check[]> {
  const redis = clientFor(url);
  // The call itself fails only with "Connection is closed".
  let cause: unknown;
  redis.on('error', (error: unknown) => {
    cause ??= error;
  });
  try {
    await redis.connect();
    // A database that cannot be selected does not stop the connection.
    if (refusalIn(cause)) throw cause;
    const facts = await readFacts(redis);
    if (!facts.some(({ status }) => status === 'fail')) await checkPermissions(redis);
    return facts;
  } catch (error) {
    const refusal = refusalIn(cause ?? error);
    if (refusal) return [check('fail', 'Queue', refusal.message)];
    return [check('fail', 'Queue', `Cannot use Redis at ${new URL(url).host}: ${explain(cause ?? error)}`)];
  } finally {
    redis.disconnect();
  }
}

/** Hosted services switch CONFIG off, but not INFO. The queue works without either. */
async function readFacts(redis: Redis): Promise<Check[]> {
  try {
    return judgeRedis(await redis.info());
  } catch (error) {
    if (!isDenied(error)) throw error;
    const advice = 'See that `maxmemory-policy` is `noeviction` and `appendonly` is `yes`, or grant `+info`.';
    return [
      check('ok', 'Queue', 'The Redis user has every permission that the queue needs.'),
      check('skip', 'Queue', `It may not run INFO, which tells how Redis keeps jobs. ${advice}`),
    ];
  }
}

function judgeRedis(info: string): Check[] {
  const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const [version = '', policy = 'noeviction'] = [field('redis_version'), field('maxmemory_policy')];
  const problems = [
    Number.parseInt(version, 10) < OLDEST_REDIS &&
      check('fail', 'Queue', `Redis ${version} is too old. Upgrade it to ${OLDEST_REDIS} or later.`),
    field('role') === 'slave' && check('fail', 'Queue', 'This Redis is a replica. Point REDIS_URL at the primary.'),
    policy !== 'noeviction' &&
      check('fail', 'Queue', `With ${policy}, Redis drops jobs when it is full. Set \`maxmemory-policy noeviction\`.`),
    field('aof_enabled') === '0' &&
      check('warn', 'Queue', 'Redis loses recent jobs when it crashes. Set `appendonly yes`.'),
  ].filter((problem) => problem !== false);
  return problems.length > 0 ? problems : [check('ok', 'Queue', `Redis ${version}, append-only, with no eviction.`)];
}

function explain(error: unknown): string {
  const reason = redisMessageOf(error) || 'connection refused';
  if (/certificate/i.test(reason)) {
    return `${reason}. For Redis, NODE_EXTRA_CA_CERTS must be in the environment; .env is read too late.`;
  }
  return `${reason}. Check that it is running, and that REDIS_URL is right.`;
}
