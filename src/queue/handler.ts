import type { Job } from './jobs.js';

export interface JobContext {
  /** Fires at shutdown, or when another worker may have taken over. Stop writing and throw; the job will run again. */
  signal: AbortSignal;
  jobId: string;
}

/**
 * A job can run more than once, so a handler must be safe to repeat. An error is retried with back-off.
 * To return is to have finished, even after the signal has fired.
 */
export type JobHandler = (job: Job, context: JobContext) => Promise<void>;

/** Trying again cannot help, so the job fails at once. */
export class PermanentJobError extends Error {
  override readonly name = 'PermanentJobError';
}

/** Puts the job off without using up an attempt. There is no limit to how often. */
export class RetryLater extends Error {
  override readonly name = 'RetryLater';
  readonly delayMs: number;

  constructor(message: string, delayMs: number) {
    super(message);
    this.delayMs = delayMs;
  }
}
