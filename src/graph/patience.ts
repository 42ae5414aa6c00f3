import type { ModelError, ModelFailure } from '../model/model.js';

const MINUTE_MS = 60_000;
const MIN_DELAY_MS = 5000;

// Asking a server that is down costs nothing. An unusable answer costs the model's time, and may never get better.
const PATIENCE: Partial<Record<ModelFailure, { totalMs: number; maxDelayMs: number }>> = {
  unavailable: { totalMs: 24 * 60 * MINUTE_MS, maxDelayMs: 2 * MINUTE_MS },
  misconfigured: { totalMs: 24 * 60 * MINUTE_MS, maxDelayMs: 10 * MINUTE_MS },
  unusable: { totalMs: 120 * MINUTE_MS, maxDelayMs: 10 * MINUTE_MS },
};

/** When to try the model again, after waiting for it this long. Undefined when it is time to give up. */
export function retryDelayMs({ failure }: ModelError, waitedMs: number): number | undefined {
  const patience = PATIENCE[failure];
  if (!patience || waitedMs > patience.totalMs) return undefined;
  return Math.min(Math.max(waitedMs / 4, MIN_DELAY_MS), patience.maxDelayMs);
}
