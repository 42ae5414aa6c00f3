import { Queue } from 'bullmq';
import type { Logger } from '../config/logger.js';
import type { UsageError } from '../config/usage-error.js';
import type { Records } from '../store/records.js';
import type { Shelves } from '../store/shelves.js';
import { withDeadline } from './deadline.js';
import type { JobHandler } from './handler.js';
import { mergeKeyOf, optionsFor } from './job-options.js';
import { type Job, jobSchema, REVIEW_MODES } from './jobs.js';
import { type HeldLease, takeLease } from './lease.js';
import { QUEUE_NAME, type QueueStore } from './store.js';
import { type QueueTimings, STORE_DEADLINE_MS, withDefaultTimings } from './timings.js';
import { type RunningWorker, startWorker, type WorkOptions } from './worker.js';

export { type JobContext, type JobHandler, PermanentJobError, RetryLater } from './handler.js';

export interface QueueSettings extends Partial<QueueTimings> {
  /** Without it, jobs are kept in an embedded database under `dataDir`, which one process can open at a time. */
  redisUrl?: string;
  dataDir: string;
  logger: Logger;
}

export interface QueueCounts {
  /** Due, and without a free worker. */
  waiting: number;
  /** Put off until later. */
  delayed: number;
  active: number;
}

export interface JobQueue {
  /** Gives the job's id once it is stored. After a rejection it may still land, and adding it again is safe. */
  add(job: Job): Promise<string>;
  /** Whether jobs can be stored, and the workers of this process can take them. */
  isReady(): Promise<boolean>;
  /** Settles when the store refuses this process for good. All that is left to do is `close`. */
  readonly refused: Promise<UsageError>;
  /** Whether a job is due and has no free worker. False when the store cannot tell. */
  hasWaiting(): Promise<boolean>;
  /** Whether a review of the merge request is queued, put off or running. */
  hasReview(projectId: number, iid: number): Promise<boolean>;
  counts(): Promise<QueueCounts>;
  /** For work outside the queue that one process is to do. Undefined while another holds it. */
  lease(key: string): Promise<HeldLease | undefined>;
  readonly records: Records;
  readonly shelves: Shelves;
  /** Starts running jobs in the background, until `close`. */
  work(handler: JobHandler, options: WorkOptions): void;
  /** Aborts the running handlers, hands their jobs back and lets go of the store. */
  close(): Promise<void>;
}

export async function openQueue(settings: QueueSettings): Promise<JobQueue> {
  const { logger } = settings;
  const timings = withDefaultTimings(settings);
  const store = await openStore(settings, timings);
  const queue = new Queue(QUEUE_NAME, { connection: {} }, store.backend);
  queue.on('error', store.report);
  const workers: RunningWorker[] = [];
  let closing: Promise<void> | undefined;

  async function add(job: Job): Promise<string> {
    const checked = jobSchema.parse(job);
    try {
      const adding = queue.add(checked.kind, checked, optionsFor(checked, timings));
      return String((await withDeadline(adding, STORE_DEADLINE_MS)).id);
    } catch (error) {
      // No `cause`: a Redis error carries its command's arguments, which can hold the password.
      throw new Error(`The queue could not store the job: ${store.describe(error)}`);
    }
  }

  async function isReady(): Promise<boolean> {
    if (closing) return false;
    try {
      const asking = Promise.all([store.ping(), ...workers.map((worker) => worker.isWorking())]);
      const [, ...working] = await withDeadline(asking, STORE_DEADLINE_MS);
      return working.every(Boolean);
    } catch (error) {
      store.report(error);
      return false;
    }
  }

  async function hasWaiting(): Promise<boolean> {
    try {
      return (await withDeadline(queue.getJobCountByTypes('waiting', 'prioritized'), STORE_DEADLINE_MS)) > 0;
    } catch (error) {
      store.report(error);
      return false;
    }
  }

  async function hasReview(projectId: number, iid: number): Promise<boolean> {
    const ids = REVIEW_MODES.map((mode) => queue.getDeduplicationJobId(mergeKeyOf(mode, { projectId, iid })));
    return (await withDeadline(Promise.all(ids), STORE_DEADLINE_MS)).some(Boolean);
  }

  async function counts(): Promise<QueueCounts> {
    try {
      const counting = queue.getJobCounts('waiting', 'prioritized', 'delayed', 'active');
      const { waiting = 0, prioritized = 0, delayed = 0, active = 0 } = await withDeadline(counting, STORE_DEADLINE_MS);
      return { waiting: waiting + prioritized, delayed, active };
    } catch (error) {
      throw new Error(store.describe(error));
    }
  }

  function work(handler: JobHandler, options: WorkOptions): void {
    if (closing) throw new Error('The queue is closed.');
    workers.push(startWorker({ ...options, handler, store, timings, logger }));
  }

  async function shutDown(): Promise<void> {
    await Promise.all(workers.map((worker) => worker.stop()));
    await withDeadline(queue.close(), STORE_DEADLINE_MS).catch(store.report);
    await store.close();
  }

  const { records, shelves, refused } = store;
  const lease: JobQueue['lease'] = (key) => takeLease(store, key, timings.leaseMs);
  const close = (): Promise<void> => (closing ??= shutDown());
  return { add, isReady, refused, hasWaiting, hasReview, counts, lease, records, shelves, work, close };
}

/** Each store is imported on demand, so that a process pays only for the one it uses. */
async function openStore({ redisUrl, dataDir, logger }: QueueSettings, timings: QueueTimings): Promise<QueueStore> {
  if (redisUrl) {
    const { openRedisStore } = await import('./redis/redis-store.js');
    return openRedisStore(redisUrl, logger);
  }
  const { openEmbeddedStore } = await import('./embedded/embedded-store.js');
  return openEmbeddedStore(dataDir, timings.vacuumMs, logger);
}
