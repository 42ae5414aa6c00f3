import { setTimeout as sleep } from 'node:timers/promises';
import { DeadlineError, unlessAborted } from './deadline.js';
import { ModelError } from './model.js';

export const DEFAULT_RETRY_DELAYS_MS: readonly number[] = [1000, 2000, 4000];

export interface RetryPolicy {
  /** One wait for each retry, whatever the failure. */
  delaysMs: readonly number[];
  /** How many of the retries may go to unusable answers. */
  unusableRetries: number;
  onProgress: (message: string) => void;
  signal: AbortSignal | undefined;
}

/** `attempt` is told how many answers were unusable so far, so that it can ask differently. */
export async function withRetries<T>(policy: RetryPolicy, attempt: (unusable: number) => Promise<T>): Promise<T> {
  const { signal } = policy;
  let unusable = 0;
  for (const delayMs of policy.delaysMs) {
    try {
      return await attempt(unusable);
    } catch (error) {
      if (!(error instanceof ModelError) || error instanceof DeadlineError || signal?.aborted) throw error;
      if (error.failure === 'unusable' && unusable < policy.unusableRetries) unusable += 1;
      else if (error.failure !== 'unavailable') throw error;
      policy.onProgress(`${error.message} Trying again in ${delayMs / 1000} s.`);
      await unlessAborted(sleep(delayMs, undefined, { signal }), signal);
    }
  }
  return attempt(unusable);
}
