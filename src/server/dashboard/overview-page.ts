import type { QueueCounts } from '../../queue/queue.js';
import { count } from '../../review/verdict.js';
import type {
  FailureEntry,
  Health,
  ReviewEntry,
  RunningReview,
  ThreadsEntry,
  WorkerEntry,
} from '../../store/history-entries.js';
import { healthOf } from '../../store/history-views.js';
import { ago, duration, findingBadges, number, outcomeMark, subjectCell } from './format.js';
import { type Html, html } from './html.js';
import { page, section, table } from './layout.js';
import { fatesPlot, fatesScope, spanBar } from './plots.js';

export interface Overview {
  jobs: QueueCounts;
  workers: WorkerEntry[];
  reviews: ReviewEntry[];
  threads: ThreadsEntry[];
  failures: (FailureEntry & { token: string })[];
  showsAll: boolean;
  hasRetried: boolean;
}

const REVIEWS_AT_FIRST = 20;
const LEVEL_NAMES: Record<Health['level'], string> = { ok: 'Up', warning: 'Needs attention', down: 'Down' };

export function overviewPage({ jobs, workers, reviews, threads, failures, showsAll, hasRetried }: Overview): string {
  const running = workers.flatMap((worker) => worker.running).sort((a, b) => b.ms - a.ms);
  const shown = showsAll ? reviews : reviews.slice(0, REVIEWS_AT_FIRST);
  const body = [
    hasRetried && html`<p class="notice ok" role="status">The job is queued again.</p>`,
    html`<div class="cards">${[
      healthCard('GitLab', healthOf('gitlab', workers)),
      healthCard('Model', healthOf('model', workers)),
      healthCard('Queue', queueHealth(jobs, workers.length)),
    ]}</div>`,
    failures.length > 0 && section('Failed jobs', failureTable(failures)),
    section('Running', runningTable(running)),
    section('What became of the findings', fatesPlot(threads), fatesScope(threads)),
    section(
      'Recent reviews',
      reviewTable(shown),
      shown.length < reviews.length && html`<a href="?all">Show all ${reviews.length}</a>`,
    ),
  ];
  const isBusy = jobs.active + jobs.waiting + jobs.delayed > 0;
  return page('Overview', body, hasRetried ? '5; url=?' : isBusy ? '5' : '60');
}

function healthCard(name: string, health: Health | undefined): Html {
  const state = health ? LEVEL_NAMES[health.level] : 'Unknown';
  return section(
    name,
    html`<p class="quiet">${health?.detail ?? 'No worker has reported on it.'}</p>`,
    html`<span class="mark ${health?.level ?? 'idle'}">${state}</span>`,
  );
}

function queueHealth({ active, waiting, delayed }: QueueCounts, workers: number): Health {
  const jobs = `${number(active)} running, ${number(waiting)} waiting, ${number(delayed)} put off.`;
  return workers > 0
    ? { level: 'ok', detail: `${count(workers, 'worker')}. ${jobs}` }
    : { level: 'warning', detail: `No worker is running. ${jobs}` };
}

function failureTable(failures: Overview['failures']): Html {
  const button = ({ key, token }: Overview['failures'][number]): Html =>
    html`<form method="post" action="?"><input type="hidden" name="token" value="${token}"><button name="retry" value="${key}">Retry</button></form>`;
  return table(failures, [
    {
      name: 'Merge request',
      kind: 'wide',
      cell: ({ subject, reason }) => html`${subjectCell(subject)}<p class="quiet">${reason}</p>`,
    },
    { name: 'Job', cell: ({ jobId }) => jobId },
    { name: 'Failed', cell: ({ failedAt }) => ago(failedAt) },
    { name: '', cell: button },
  ]);
}

function runningTable(running: readonly RunningReview[]): Html {
  const progress = ({ units }: RunningReview): Html =>
    units
      ? html`<span class="progress">${spanBar(0, units.done / units.total)} ${units.done} of ${units.total}</span>`
      : html`<span class="quiet">–</span>`;
  return table(
    running,
    [
      { name: 'Merge request', kind: 'wide', cell: ({ subject }) => subjectCell(subject) },
      { name: 'Step', cell: ({ step }) => step },
      { name: 'Units', cell: progress },
      { name: 'Time', kind: 'number', cell: ({ ms }) => duration(ms) },
      { name: 'Tokens', kind: 'number', cell: ({ tokens }) => number(tokens) },
    ],
    'No review is running.',
  );
}

function reviewTable(reviews: readonly ReviewEntry[]): Html {
  return table(
    reviews,
    [
      { name: 'Merge request', kind: 'wide', cell: ({ subject, jobId }) => subjectCell(subject, jobId) },
      { name: 'Outcome', cell: outcomeMark },
      { name: 'Findings', cell: findingBadges },
      { name: 'Time', kind: 'number', cell: ({ ms }) => duration(ms) },
      { name: 'Tokens', kind: 'number', cell: ({ tokens }) => number(tokens) },
      { name: 'Ended', kind: 'number', cell: ({ endedAt }) => ago(endedAt) },
    ],
    'No review has ended yet.',
  );
}
