import type { Usage } from '../../model/model.js';
import { noUsage, tokensOf, totalUsage } from '../../model/usage.js';
import { type Count, DURATION_BOUNDS_SECONDS, type History } from '../../store/history.js';
import type { ReviewEntry, Trace } from '../../store/history-entries.js';

/** One run of a review job, from a worker's taking it to its letting go. */
export interface Run extends Pick<ReviewEntry, 'jobId' | 'subject' | 'mode' | 'outcome' | 'detail' | 'endedAt' | 'ms'> {
  trace: Trace;
}

/** For each list in a trace. */
const MAX_ROWS = 100;

/** Adds a run to the entry and the trace of its job, and to the counts. */
export async function recordRun(history: History, run: Run): Promise<void> {
  const { trace, ...facts } = run;
  const earlier = await history.reviews.get(run.jobId);
  const entry: ReviewEntry = {
    ...facts,
    subject: run.subject.url ? run.subject : (earlier?.subject ?? run.subject),
    runs: (earlier?.runs ?? 0) + 1,
    ms: (earlier?.ms ?? 0) + Math.round(run.ms),
    tokens: (earlier?.tokens ?? 0) + tokensOf(totalUsage(Object.values(trace.usage))),
    findings: {},
    dropped: (earlier?.dropped ?? 0) + trace.dropped.length,
  };
  for (const { severity } of trace.findings) entry.findings[severity] = (entry.findings[severity] ?? 0) + 1;
  await history.addCounts(countsOf(run, entry));

  // Many events change no diff, and their jobs would crowd the reviews out of the list.
  const didNothing = run.outcome === 'skipped' && trace.steps.length <= 1;
  if (didNothing && !earlier) return;
  await history.traces.put(run.jobId, joined(earlier && (await history.traces.get(run.jobId)), trace));
  await history.reviews.put(run.jobId, entry);
}

export function usageByFinder(parts: readonly Record<string, Usage>[]): Record<string, Usage> {
  const sums: Record<string, Usage> = {};
  for (const [finder, usage] of parts.flatMap((part) => Object.entries(part))) {
    sums[finder] = totalUsage([sums[finder] ?? noUsage(), usage]);
  }
  return sums;
}

function joined(earlier: Trace | undefined, latest: Trace): Trace {
  return {
    model: latest.model ?? earlier?.model,
    steps: [...(earlier?.steps ?? []), ...latest.steps].slice(-MAX_ROWS),
    modelSteps: [...(earlier?.modelSteps ?? []), ...(latest.modelSteps ?? [])].slice(0, MAX_ROWS),
    usage: usageByFinder([earlier?.usage ?? {}, latest.usage]),
    findings: latest.findings.slice(0, MAX_ROWS),
    dropped: [...(earlier?.dropped ?? []), ...latest.dropped].slice(0, MAX_ROWS),
    notices: latest.notices.slice(0, MAX_ROWS),
  };
}

function countsOf({ outcome, trace }: Run, { ms }: ReviewEntry): Count[] {
  const count = (name: Count['name'], labels: Count['labels'], value: number = 1): Count => ({ name, labels, value });
  const counts = [
    count('runs', { outcome }),
    ...trace.dropped.map(({ finder }) => count('dropped', { finder })),
    ...Object.entries(trace.usage).flatMap(([finder, { promptTokens, outputTokens, seconds }]) => [
      count('tokens', { finder, direction: 'prompt' }, promptTokens),
      count('tokens', { finder, direction: 'output' }, outputTokens),
      count('modelSeconds', { finder }, seconds),
    ]),
  ];
  // Until its last run, a job would report the same findings each time.
  if (outcome !== 'complete' && outcome !== 'incomplete') return counts;
  const bound = DURATION_BOUNDS_SECONDS.find((seconds) => ms <= seconds * 1000) ?? Number.POSITIVE_INFINITY;
  return [
    ...counts,
    ...trace.findings.map(({ finder, severity }) => count('findings', { finder, severity })),
    count('reviews', { withinSeconds: String(bound) }),
    count('reviewSeconds', {}, ms / 1000),
  ];
}
