import type { JobsOptions } from 'bullmq';
import type { Job, ReviewJob } from './jobs.js';
import type { QueueTimings } from './timings.js';

const ATTEMPTS = 4;
const DAY_SECONDS = 24 * 60 * 60;

/** Lower runs first. Every job needs one, because BullMQ puts jobs without a priority ahead of all others. */
const PRIORITY = { command: 1, full: 2, requested: 2, automatic: 3 } as const;

/** Merging keeps one payload, so only jobs of the same mode may merge. */
export function mergeKeyOf({ mode, projectId, iid }: Pick<ReviewJob, 'mode' | 'projectId' | 'iid'>): string {
  return `${mode}:${projectId}:${iid}`;
}

/** How a job is ordered, merged with its like, retried and finally removed. */
export function optionsFor(job: Job, timings: QueueTimings): JobsOptions {
  const shared: JobsOptions = {
    attempts: ATTEMPTS,
    backoff: { type: 'exponential', delay: timings.backoffMs },
    removeOnComplete: { age: DAY_SECONDS, count: 1_000 },
  };
  if (job.kind === 'command') {
    return {
      ...shared,
      priority: PRIORITY.command,
      // BullMQ ignores an id that it still holds, finished or not, so a hook sent twice is one command.
      jobId: `command-${job.projectId}-${job.noteId}`,
      // A command that failed gives its id up, so that resending the hook works.
      removeOnFail: true,
    };
  }
  return {
    ...shared,
    priority: PRIORITY[job.mode],
    delay: job.mode === 'automatic' ? timings.debounceMs : 0,
    removeOnFail: { age: 7 * DAY_SECONDS, count: 1_000 },
    deduplication: {
      id: mergeKeyOf(job),
      reschedule: true,
      // The running job may have read the head already, so a newcomer has to run after it.
      keepLastIfActive: true,
    },
  };
}
