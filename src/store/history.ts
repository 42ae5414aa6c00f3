import { z } from 'zod';
import type { Logger } from '../config/logger.js';
import { type Entries, entriesOn, readEntry } from './entries.js';
import {
  type FailureEntry,
  failureEntrySchema,
  type ReviewEntry,
  reviewEntrySchema,
  type ThreadsEntry,
  type Trace,
  threadsEntrySchema,
  traceSchema,
  type WorkerEntry,
  workerEntrySchema,
} from './history-entries.js';
import type { Shelves } from './shelves.js';

/** Part of every name in the store, so that releases with different formats do not read each other's entries. */
const VERSION = 'v1';
const DAY_MS = 24 * 3_600_000;
/** A worker that has not reported for this long is taken for dead, and its running reviews with it. */
export const WORKER_SILENCE_MS = 15_000;
/** The upper bounds by which the durations of reviews are counted. */
export const DURATION_BOUNDS_SECONDS: readonly number[] = [1, 5, 15, 30, 60, 120, 300, 600, 1800];

const counterSchema = z.object({
  name: z.enum(['runs', 'failures', 'findings', 'dropped', 'tokens', 'modelSeconds', 'reviews', 'reviewSeconds']),
  labels: z.record(z.string(), z.string()),
});
export type Count = z.infer<typeof counterSchema> & { value: number };

/** What workers write down for the dashboard and the metrics. No review depends on any of it. */
export interface History {
  workers: Entries<WorkerEntry>;
  /** By job id, as are the traces. */
  reviews: Entries<ReviewEntry>;
  traces: Entries<Trace>;
  threads: Entries<ThreadsEntry>;
  failures: Entries<FailureEntry>;
  addCounts(counts: readonly Count[]): Promise<void>;
  counts(): Promise<Count[]>;
}

export function historyOn(shelves: Shelves, logger: Logger): History {
  const totalsName = `${VERSION}:counts`;

  function entries<T>(name: string, schema: z.ZodType<T>, keep: number, maxAgeMs: number): Entries<T> {
    return entriesOn(shelves, { name: `${VERSION}:${name}`, keep, maxAgeMs }, schema, logger);
  }

  return {
    workers: entries('workers', workerEntrySchema, 500, WORKER_SILENCE_MS),
    reviews: entries('reviews', reviewEntrySchema, 200, 30 * DAY_MS),
    traces: entries('traces', traceSchema, 200, 30 * DAY_MS),
    threads: entries('threads', threadsEntrySchema, 2000, 90 * DAY_MS),
    failures: entries('failures', failureEntrySchema, 100, 7 * DAY_MS),
    addCounts(counts) {
      const amounts = new Map<string, number>();
      for (const { name, labels, value } of counts) {
        const key = JSON.stringify({ name, labels });
        amounts.set(key, (amounts.get(key) ?? 0) + value);
      }
      return shelves.addToTotals(totalsName, amounts);
    },
    counts: async () =>
      [...(await shelves.totals(totalsName))].flatMap(([key, value]) =>
        readEntry(counterSchema, key, logger).map((counter) => ({ ...counter, value })),
      ),
  };
}
