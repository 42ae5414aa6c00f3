import { once } from 'node:events';
import { createRedisBackend } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { type Logger, messageOf } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';
import { withDeadline } from '../deadline.js';
import type { QueueStore } from '../store.js';
import { STORE_DEADLINE_MS } from '../timings.js';
import { redisLeases } from './redis-leases.js';

const REPORT_EVERY_MS = 10_000;

/** Opens even while Redis is down: every connection keeps trying by itself. */
export async function openRedisStore(url: string, logger: Logger): Promise<QueueStore> {
  checkUrl(url);
  const clients: Redis[] = [];
  let reportedAt = Number.NEGATIVE_INFINITY;

  function connect(options: Pick<RedisOptions, FailureOption>): Redis {
    const retryStrategy = (tries: number): number => Math.min(tries * 100, 1_000);
    const connection = new Redis(url, { retryStrategy, disconnectTimeout: 200, ...options });
    connection.on('error', report);
    clients.push(connection);
    return connection;
  }

  // Whoever uses this one is waiting for the answer, so it fails fast instead of holding commands back.
  const client = connect({
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: STORE_DEADLINE_MS,
    socketTimeout: 10_000,
  });

  /** A server that does not know a command repeats its arguments, and those of a login hold the password. */
  function describe(error: unknown): string {
    const message = messageOf(error).replace(/,? with args beginning with.*/s, '');
    if (message.includes('enableOfflineQueue')) return 'Redis is not connected';
    return client.options.password ? message.replaceAll(client.options.password, '***') : message;
  }

  /** In an outage every connection fails every second, and one line now and then says as much. */
  function report(error: unknown): void {
    if (performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    logger.warn({ reason: describe(error) }, 'trouble with the queue; if it lasts, check Redis and REDIS_URL');
  }

  async function close(): Promise<void> {
    for (const connection of clients) connection.disconnect();
  }

  try {
    await withDeadline(once(client, 'ready'), STORE_DEADLINE_MS);
  } catch (error) {
    if (/^(WRONGPASS|NOAUTH)/.test(messageOf(error))) {
      await close();
      throw new UsageError('Redis refused the login. Check the user name and password in REDIS_URL.');
    }
    report(error);
  }

  return {
    backend(name, options, role) {
      const isWorker = role?.withBlockingConnection === true;
      const connection = isWorker ? connect({ maxRetriesPerRequest: null }) : client;
      // BullMQ checks the version once, and stays broken for good if Redis is away at that moment.
      const startUp = { skipVersionCheck: true, skipWaitingForReady: !isWorker };
      return createRedisBackend(name, { ...options, ...startUp, connection }, role);
    },
    leases: redisLeases(client),
    async ping() {
      await client.ping();
    },
    describe,
    report,
    close,
  };
}

type FailureOption = 'enableOfflineQueue' | 'maxRetriesPerRequest' | 'commandTimeout' | 'socketTimeout';

/** An unescaped password spills into the host, path or fragment, from where it would reach an error's message. */
function checkUrl(url: string): void {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const isWellFormed =
    parsed !== undefined &&
    /^rediss?:$/.test(parsed.protocol) &&
    parsed.hostname !== '' &&
    /^\/?\d*$/.test(parsed.pathname) &&
    !/[@#]/.test(parsed.search + parsed.hash) &&
    !/%(?![\da-f]{2})/i.test(url);
  if (!isWellFormed) {
    throw new UsageError(
      'REDIS_URL must look like redis://[user:password@]host[:port][/database], or rediss:// for TLS. ' +
        'Percent-encode any special characters in the password.',
    );
  }
}
