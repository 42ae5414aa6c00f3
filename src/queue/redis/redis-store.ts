import { once } from 'node:events';
import { createRedisBackend } from 'bullmq';
import type { Logger } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';
import { redisRecords } from '../../store/redis-records.js';
import { redisShelves } from '../../store/redis-shelves.js';
import { withDeadline } from '../deadline.js';
import type { QueueStore } from '../store.js';
import { STORE_DEADLINE_MS } from '../timings.js';
import { watchAccess } from './access-watch.js';
import { calmWakeUps } from './calm-wake-ups.js';
import { connectionsTo } from './connections.js';
import { redisMessageOf, refusalIn } from './redis-errors.js';
import { redisLeases } from './redis-leases.js';

const REPORT_EVERY_MS = 10_000;

/** Opens even while Redis is down: every connection keeps trying by itself. Throws if Redis refuses the user. */
export async function openRedisStore(url: string, logger: Logger): Promise<QueueStore> {
  checkUrl(url);
  const access = watchAccess(() => client, report);
  const connections = connectionsTo(url, { onError: report, onRejection: access.notice });
  let reportedAt = Number.NEGATIVE_INFINITY;
  let isRefusedAtStart = false;

  // Whoever uses this one is waiting for the answer, so it fails fast instead of holding commands back.
  const client = connections.open({
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: STORE_DEADLINE_MS,
    socketTimeout: 10_000,
  });

  function describe(error: unknown): string {
    const message = redisMessageOf(error);
    if (message.includes('enableOfflineQueue')) return 'Redis is not connected';
    return client.options.password ? message.replaceAll(client.options.password, '***') : message;
  }

  /** In an outage every connection fails every second, and one line now and then says as much. */
  function report(error: unknown): void {
    // A refusal ends the service, which says why.
    const isRefusal = refusalIn(error) !== undefined;
    if (isRefusal) access.notice(error);
    if (isRefusal || isRefusedAtStart || performance.now() - reportedAt < REPORT_EVERY_MS) return;
    reportedAt = performance.now();
    logger.warn({ reason: describe(error) }, 'Trouble with the queue; if it lasts, check Redis and REDIS_URL');
  }

  try {
    await withDeadline(once(client, 'ready'), STORE_DEADLINE_MS);
    await access.verify();
  } catch (error) {
    const refusal = refusalIn(error);
    if (refusal) {
      // Commands that are under way fail as the connections close, which is no news.
      isRefusedAtStart = true;
      connections.closeAll();
      throw refusal;
    }
    report(error);
  }
  // Redis may have been down until now, or have come back with other rules.
  client.on('ready', () => access.verify().catch(report));

  return {
    backend(name, options, role) {
      const isWorker = role?.withBlockingConnection === true;
      const connection = isWorker ? connections.open({ maxRetriesPerRequest: null }) : client;
      // BullMQ checks the version once. On a connection that fails fast, an outage just then would break it for good.
      const startUp = { skipVersionCheck: !isWorker, skipWaitingForReady: !isWorker };
      return calmWakeUps(createRedisBackend(name, { ...options, ...startUp, connection }, role));
    },
    leases: redisLeases(client),
    records: redisRecords(client),
    shelves: redisShelves(client, describe),
    async ping() {
      await Promise.all([client.ping(), access.verify()]);
    },
    refused: access.refused,
    describe,
    report,
    close: async () => connections.closeAll(),
  };
}

/** An unescaped password spills into the host, path or fragment, from where it would reach an error's message. */
export function checkUrl(url: string): void {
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
