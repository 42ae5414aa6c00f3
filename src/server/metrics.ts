import { AggregatorRegistry, Counter, Gauge, Registry } from 'prom-client';
import { type Logger, messageOf } from '../config/logger.js';
import type { JobQueue } from '../queue/queue.js';
import { type Count, DURATION_BOUNDS_SECONDS, type History } from '../store/history.js';
import { RUN_OUTCOMES, THREAD_FATES } from '../store/history-entries.js';
import { fatesByFinder, healthOf } from '../store/history-views.js';

export interface Metrics {
  contentType: string;
  countHook(status: number): void;
  text(): Promise<string>;
}

export interface MetricsSources {
  queue: Pick<JobQueue, 'counts'>;
  history: History;
  logger: Logger;
}

interface Sample {
  labels?: Record<string, string>;
  value: number;
  metricName?: string;
}

/** Anyone who can reach the port can scrape, so the store is asked no more often than this. */
const REUSE_MS = 1000;

const COUNTERS: [Count['name'], name: string, help: string][] = [
  ['runs', 'review_runs_total', 'Runs of review jobs, by how they ended'],
  ['failures', 'jobs_failed_total', 'Jobs that failed for good'],
  ['findings', 'findings_total', 'Findings in finished reviews, including those that an earlier review had'],
  ['dropped', 'candidates_dropped_total', 'What the model proposed and code turned down'],
  ['tokens', 'model_tokens_total', 'Tokens that the model read or wrote'],
  ['modelSeconds', 'model_seconds_total', 'Time spent in requests to the model'],
];

/** No label holds a project, a path or anything else that a merge request could choose. */
export function createMetrics(sources: MetricsSources): Metrics {
  const own = new Registry();
  const registers = [own];
  const hooks = new Counter({
    name: 'nitless_webhooks_total',
    help: 'Events that this receiver answered, by HTTP status',
    labelNames: ['status'],
    registers,
  });
  const memory = new Gauge({ name: 'process_resident_memory_bytes', help: 'Memory of this process', registers });
  let latest: { at: number; shared: Promise<Registry> } | undefined;

  return {
    contentType: own.contentType,
    countHook: (status) => hooks.inc({ status }),
    async text() {
      if (!latest || performance.now() - latest.at > REUSE_MS)
        latest = { at: performance.now(), shared: sharedMetrics(sources) };
      memory.set(process.memoryUsage.rss());
      return Registry.merge([own, await latest.shared]).metrics();
    },
  };
}

/** Built as prom-client builds them from other processes' values: its histograms cannot be given ready totals. */
async function sharedMetrics(sources: MetricsSources): Promise<Registry> {
  const stored = await storedFamilies(sources).catch((error: unknown) =>
    sources.logger.warn({ reason: messageOf(error) }, 'Could not read the metrics from the store'),
  );
  const up = family('gauge', 'store_up', 'Whether the store answered. If not, its metrics are left out', [
    { value: stored ? 1 : 0 },
  ]);
  return AggregatorRegistry.aggregate([[up, ...(stored ?? [])]]);
}

async function storedFamilies({ queue, history }: MetricsSources): Promise<object[]> {
  const [jobs, workers, counts, threads] = await Promise.all([
    queue.counts(),
    history.workers.list(),
    history.counts(),
    history.threads.list(),
  ]);
  // A series that starts at 1 shows no increase, and the first failure would raise no alert.
  const zeros: Count[] = [
    ...RUN_OUTCOMES.map((outcome): Count => ({ name: 'runs', labels: { outcome }, value: 0 })),
    ...['review', 'command', 'feedback', 'status', 'explain'].map(
      (kind): Count => ({ name: 'failures', labels: { kind }, value: 0 }),
    ),
  ];
  const named = (wanted: Count['name']): Count[] => [...zeros, ...counts].filter(({ name }) => name === wanted);
  const services = (['gitlab', 'model'] as const).flatMap((service) => {
    const health = healthOf(service, workers);
    return health ? [{ labels: { service }, value: Number(health.level !== 'down') }] : [];
  });
  const states = Object.entries(jobs).map(([state, value]) => ({ labels: { state }, value }));
  const fates = [...fatesByFinder(threads)].flatMap(([finder, each]) =>
    THREAD_FATES.map((status) => ({ labels: { finder, status }, value: each[status] })),
  );
  return [
    family('gauge', 'service_up', 'Whether every worker can reach GitLab, and a model server', services),
    family('gauge', 'workers', 'Workers that are alive', [{ value: workers.length }]),
    family('gauge', 'queue_jobs', 'Jobs in the queue', states),
    family('gauge', 'threads', "The bot's threads as last seen, on the merge requests in the history", fates),
    ...COUNTERS.map(([counted, name, help]) => family('counter', name, help, named(counted))),
    durations(named('reviews'), named('reviewSeconds')),
  ];
}

function durations(reviews: readonly Count[], [seconds]: readonly Count[]): object {
  const name = 'review_duration_seconds';
  const within = (bound: number): number =>
    reviews.reduce((sum, { labels, value }) => sum + (Number(labels.withinSeconds) <= bound ? value : 0), 0);
  const all = within(Number.POSITIVE_INFINITY);
  const bucket = (le: string, value: number): Sample => ({
    metricName: `nitless_${name}_bucket`,
    labels: { le },
    value,
  });
  return family('histogram', name, 'Time that workers spent on a finished review', [
    ...DURATION_BOUNDS_SECONDS.map((bound) => bucket(String(bound), within(bound))),
    bucket('+Inf', all),
    { metricName: `nitless_${name}_sum`, value: seconds?.value ?? 0 },
    { metricName: `nitless_${name}_count`, value: all },
  ]);
}

/** Samples with the same labels are added up. */
function family(type: string, name: string, help: string, samples: readonly Sample[]): object {
  const values = samples.map(({ labels = {}, value, metricName }) => ({ labels, value, metricName }));
  return { name: `nitless_${name}`, help, type, aggregator: 'sum', values };
}
