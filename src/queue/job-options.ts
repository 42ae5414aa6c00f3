import type { JobsOptions } from 'bullmq';
import type { BranchJob, Job, JobAddress } from './jobs.js';
import type { QueueTimings } from './timings.js';

const ATTEMPTS = 4;
const DAY_SECONDS = 24 * 60 * 60;

/** Lower runs first. Every job needs one, because BullMQ puts jobs without a priority ahead of all others. */
const PRIORITY = {
  command: 1,
  feedback: 1,
  status: 1,
  branch: 1,
  explain: 2,
  full: 2,
  requested: 2,
  automatic: 3,
} as const;

/** Merging keeps one payload, so only jobs of the same mode may merge. */
export function mergeKeyOf(sort: keyof typeof PRIORITY, job: JobAddress | BranchJob): string {
  return `${sort}:${job.projectId}:${'iid' in job ? job.iid : encodeURIComponent(job.branch)}`;
}

/** How a job is ordered, merged with its like, retried and finally removed. */
export function optionsFor(job: Job, timings: QueueTimings): JobsOptions {
  const isCommand = job.kind === 'command';
  const sort = job.kind === 'review' ? job.mode : job.kind;
  return {
    attempts: ATTEMPTS,
    backoff: { type: 'exponential', delay: timings.backoffMs },
    priority: PRIORITY[sort],
    delay: sort === 'automatic' ? timings.debounceMs : 0,
    // BullMQ ignores an id that it still holds, finished or not, so a hook sent twice is one command.
    jobId: isCommand ? `command-${job.projectId}-${job.noteId}` : undefined,
    // The running job may have read the head already, so a newcomer has to run after it.
    deduplication: isCommand ? undefined : { id: mergeKeyOf(sort, job), reschedule: true, keepLastIfActive: true },
    removeOnComplete: { age: DAY_SECONDS, count: 1_000 },
    // A command that failed gives its id up, so that resending the hook works.
    removeOnFail: isCommand || { age: 7 * DAY_SECONDS, count: 1_000 },
  };
}
