export interface QueueTimings {
  /** How long a merge request must be quiet before its automatic review starts. */
  debounceMs: number;
  /** The wait before the first retry. It doubles with each one. */
  backoffMs: number;
  /** How long a worker's hold on a job, and on its merge request, lasts without being renewed. */
  leaseMs: number;
  /** How often to look for jobs whose worker died, and to ask again for a lease that was taken. */
  pollMs: number;
  /** How long a handler gets to stop at shutdown before its job is handed back regardless. */
  stopGraceMs: number;
  /** How often the embedded store reclaims the space of removed jobs. */
  vacuumMs: number;
}

export function withDefaultTimings(given: Partial<QueueTimings>): QueueTimings {
  return {
    debounceMs: given.debounceMs ?? 3_000,
    backoffMs: given.backoffMs ?? 5_000,
    leaseMs: given.leaseMs ?? 9_000,
    pollMs: given.pollMs ?? 1_000,
    stopGraceMs: given.stopGraceMs ?? 3_000,
    vacuumMs: given.vacuumMs ?? 600_000,
  };
}

/** The longest wait for any answer from the store. It keeps a webhook's 503 within two seconds. */
export const STORE_DEADLINE_MS = 1_500;
