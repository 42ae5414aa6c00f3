import { randomUUID } from 'node:crypto';
import { DelayedError, Job as StoredJob, UnrecoverableError, WaitingError, Worker } from 'bullmq';
import type { Logger } from '../config/logger.js';
import { withDeadline } from './deadline.js';
import { watchIntake } from './intake.js';
import { type Job, jobSchema, logFieldsOf } from './jobs.js';
import { type Outcome, type RunSettings, runJob } from './run-job.js';
import { QUEUE_NAME } from './store.js';
import { STORE_DEADLINE_MS } from './timings.js';

/** High enough for a run of unlucky restarts, yet a job that itself kills its workers ends some time. */
const MAX_TAKEOVERS = 10;

export interface WorkOptions {
  concurrency: number;
  /** Told of a job that will not be tried again. */
  onFailed?: (job: Job, jobId: string, reason: string) => void;
  /** Called at shutdown, after the handlers have ended and while the store is still open. */
  onStopped?: () => Promise<void>;
}

export interface WorkerSettings extends RunSettings, WorkOptions {
  logger: Logger;
}

export interface RunningWorker {
  /** Whether it is connected and takes jobs. */
  isWorking(): Promise<boolean>;
  /** Aborts the running handlers and hands their jobs back. */
  stop(): Promise<void>;
}

export function startWorker(settings: WorkerSettings): RunningWorker {
  const { store, timings, concurrency, logger } = settings;
  const running = new Map<AbortController, string>();
  const unsettled = new Set<Promise<unknown>>();
  let isStopping = false;

  function track<T>(work: Promise<T>): Promise<T> {
    unsettled.add(work);
    return work.finally(() => unsettled.delete(work));
  }

  async function processJob(stored: StoredJob<unknown>): Promise<void> {
    if (isStopping) return handBack(stored);
    const parsed = jobSchema.safeParse(stored.data);
    if (!parsed.success) throw new UnrecoverableError('the stored job is not in a form that this version can read');

    const jobId = String(stored.id);
    const interrupt = new AbortController();
    running.set(interrupt, jobId);
    // A dead worker's lease can outlast its lock on the job. Putting the job off would send it to the back of the queue.
    const leaseWaitMs = stored.stalledCounter > 0 ? timings.leaseMs : 0;
    const outcome = await runJob(parsed.data, { signal: interrupt.signal, jobId }, settings, leaseWaitMs);
    running.delete(interrupt);
    await record(outcome, stored);
  }

  /** BullMQ learns what became of a job from the class of the error that its processor throws. */
  async function record(outcome: Outcome, stored: StoredJob<unknown>): Promise<void> {
    switch (outcome.kind) {
      case 'done':
        return;
      case 'busy':
        return defer(stored, timings.pollMs);
      case 'deferred':
        logger.info({ ...fieldsOf(stored), reason: outcome.reason, delayMs: outcome.delayMs }, 'Job deferred');
        return defer(stored, outcome.delayMs);
      case 'interrupted':
        logger.warn({ ...fieldsOf(stored), reason: outcome.reason }, 'Job interrupted; it will run again');
        return handBack(stored);
      case 'failed':
        throw new (outcome.isPermanent ? UnrecoverableError : Error)(storable(outcome.reason));
    }
  }

  // If either move fails, the job's lock runs out and it is taken over, which costs no attempt.
  async function defer(stored: StoredJob<unknown>, delayMs: number): Promise<never> {
    await stored.moveToDelayed(Date.now() + Math.ceil(delayMs), stored.token).catch(store.report);
    throw new DelayedError();
  }

  async function handBack(stored: StoredJob<unknown>): Promise<never> {
    await stored.moveToWait(stored.token).catch(store.report);
    throw new WaitingError();
  }

  const intake = watchIntake(store, timings.pollMs);
  const worker = new Worker(
    QUEUE_NAME,
    processJob,
    {
      connection: {},
      concurrency,
      lockDuration: timings.leaseMs,
      lockRenewTime: timings.leaseMs / 3,
      stalledInterval: timings.pollMs,
      runRetryDelay: timings.pollMs,
      maxStalledCount: MAX_TAKEOVERS,
    },
    intake.backend,
  );
  // A run lasts until BullMQ has stored its result. Closing before that would have a finished job run again.
  const runAndStore = worker.processJob.bind(worker);
  worker.processJob = (...parameters) => track(runAndStore(...parameters));
  worker.on('error', store.report);
  worker.on('stalled', (jobId: string) => takeOver(jobId).catch(store.report));
  worker.on('failed', (stored: StoredJob<unknown> | undefined, error: Error) => {
    const job = jobSchema.safeParse(stored?.data).data;
    const fields = { ...logFieldsOf(job, stored?.id), reason: store.describe(error) };
    if (!stored?.finishedOn) return logger.warn(fields, 'Job failed; it will be retried');
    logger.error(fields, 'Job failed for good');
    if (job) settings.onFailed?.(job, String(stored.id), fields.reason);
  });
  worker.on('lockRenewalFailed', giveUp);

  /** Tells whether any of the jobs was running here. */
  function giveUp(jobIds: readonly string[]): boolean {
    const lost = [...running].filter(([, jobId]) => jobIds.includes(jobId));
    for (const [interrupt] of lost) interrupt.abort(new Error('another worker took the job over'));
    return lost.length > 0;
  }

  /** BullMQ has put the job first in line. It runs beside the others, since a slot may not come free for minutes. */
  async function takeOver(jobId: string): Promise<void> {
    const stalled = await StoredJob.fromId(worker, jobId);
    logger.warn(fieldsOf(stalled ?? { id: jobId, data: undefined }), 'Taking over a job whose worker went silent');
    // A job of our own frees its slot as it stops.
    if (giveUp([jobId])) return;
    const token = randomUUID();
    const first = await worker.getNextJob(token, { block: false });
    if (first) await worker.processJob(first, token, () => false);
  }

  async function stop(): Promise<void> {
    isStopping = true;
    // BullMQ's own waiting, in `pause` or `close`, has no end while Redis is down, so the waiting is done here.
    await worker.pause(true);
    for (const interrupt of running.keys()) interrupt.abort(new Error('the worker is shutting down'));
    await withDeadline(Promise.allSettled(unsettled), timings.stopGraceMs + STORE_DEADLINE_MS).catch(store.report);
    await withDeadline(Promise.all([worker.close(true), settings.onStopped?.()]), STORE_DEADLINE_MS).catch(
      store.report,
    );
  }

  async function isWorking(): Promise<boolean> {
    await worker.waitUntilReady();
    return worker.isRunning() && !intake.isFailing();
  }

  return { isWorking, stop };
}

function fieldsOf({ id, data }: Pick<StoredJob<unknown>, 'id' | 'data'>): Record<string, unknown> {
  return logFieldsOf(jobSchema.safeParse(data).data, id);
}

/** PostgreSQL refuses a NUL or half a surrogate pair, and an error's message can quote anything. */
function storable(text: string): string {
  return Buffer.from(text.slice(0, 1_000)).toString().replaceAll('\0', '');
}
