import { type Fates, type Health, THREAD_FATES, type ThreadsEntry, type WorkerEntry } from './history-entries.js';

export function noFates(): Fates {
  return { fixed: 0, dismissed: 0, open: 0 };
}

export function fatesByFinder(entries: readonly ThreadsEntry[]): Map<string, Fates> {
  const totals = new Map<string, Fates>();
  for (const [finder, fates] of entries.flatMap(({ byFinder }) => Object.entries(byFinder))) {
    totals.set(finder, sumOfFates([totals.get(finder) ?? noFates(), fates]));
  }
  return totals;
}

export function sumOfFates(all: readonly Fates[]): Fates {
  const sum = noFates();
  for (const fates of all) for (const fate of THREAD_FATES) sum[fate] += fates[fate];
  return sum;
}

/** The worst that any worker sees. Undefined when none has looked yet. */
export function healthOf(service: 'gitlab' | 'model', workers: readonly WorkerEntry[]): Health | undefined {
  const seen = workers.flatMap((worker) => worker[service] ?? []);
  return seen.find(({ level }) => level === 'down') ?? seen.find(({ level }) => level === 'warning') ?? seen[0];
}
