import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../config/logger.js';
import { type JobContext, type JobHandler, PermanentJobError, RetryLater } from './handler.js';
import type { Job } from './jobs.js';
import { type HeldLease, takeLease } from './lease.js';
import type { QueueStore } from './store.js';
import type { QueueTimings } from './timings.js';

export type Outcome =
  | { kind: 'done' }
  /** Another job holds the lease. */
  | { kind: 'busy' }
  | { kind: 'interrupted'; reason: string }
  | { kind: 'deferred'; reason: string; delayMs: number }
  | { kind: 'failed'; reason: string; isPermanent: boolean };

export interface RunSettings {
  handler: JobHandler;
  store: QueueStore;
  timings: QueueTimings;
}

/** One job at a time writes a merge request's summary, and one its commit status. */
function leaseKeyOf(job: Job): string | undefined {
  if (job.kind === 'review' || job.kind === 'explain') return `${job.projectId}:${job.iid}`;
  return job.kind === 'status' ? `${job.projectId}:${job.iid}:status` : undefined;
}

/** Runs the handler once, under its lease if the job has one. */
export async function runJob(
  job: Job,
  context: JobContext,
  settings: RunSettings,
  leaseWaitMs: number,
): Promise<Outcome> {
  const { handler, store, timings } = settings;
  let lease: HeldLease | undefined;
  const key = leaseKeyOf(job);
  if (key) {
    try {
      lease = await leaseWithin(leaseWaitMs, key, context.signal, settings);
    } catch (error) {
      return { kind: 'deferred', reason: store.describe(error), delayMs: timings.pollMs };
    }
    if (!lease) return { kind: 'busy' };
  }

  const signal = lease ? AbortSignal.any([context.signal, lease.lost]) : context.signal;
  const outcome = await unlessOverdue(callHandler(handler, job, { ...context, signal }), signal, timings.stopGraceMs);
  // A handler that has not stopped may still write, so nobody gets its lease early.
  if (outcome) await lease?.release();
  else lease?.abandon();
  return outcome ?? { kind: 'interrupted', reason: `${messageOf(signal.reason)}, and the handler did not stop` };
}

async function leaseWithin(
  waitMs: number,
  key: string,
  signal: AbortSignal,
  { store, timings }: RunSettings,
): Promise<HeldLease | undefined> {
  const until = performance.now() + waitMs;
  for (;;) {
    const lease = await takeLease(store, key, timings.leaseMs);
    if (lease || signal.aborted || performance.now() >= until) return lease;
    await sleep(timings.pollMs / 4);
  }
}

async function callHandler(handler: JobHandler, job: Job, context: JobContext): Promise<Outcome> {
  const { signal } = context;
  try {
    signal.throwIfAborted();
    await handler(job, context);
    return { kind: 'done' };
  } catch (error) {
    if (signal.aborted) return { kind: 'interrupted', reason: messageOf(signal.reason) };
    if (error instanceof RetryLater) return { kind: 'deferred', reason: error.message, delayMs: error.delayMs };
    return { kind: 'failed', reason: messageOf(error), isPermanent: error instanceof PermanentJobError };
  }
}

/** Undefined when the work is still going `graceMs` after the signal fired. */
async function unlessOverdue<T>(work: Promise<T>, signal: AbortSignal, graceMs: number): Promise<T | undefined> {
  const settled = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<undefined>((resolve) => {
    const startGrace = (): void => {
      timer = setTimeout(() => resolve(undefined), graceMs);
    };
    signal.addEventListener('abort', startGrace, { signal: settled.signal });
  });
  try {
    return await Promise.race([work, overdue]);
  } finally {
    settled.abort();
    clearTimeout(timer);
  }
}
