import { count } from '../../config/count.js';
import type { QueueCounts } from '../../queue/queue.js';
import type {
  FailureEntry,
  Health,
  ReviewEntry,
  RunningReview,
  ThreadsEntry,
  WorkerEntry,
} from '../../store/history-entries.js';
import { healthOf } from '../../store/history-views.js';
import { DISMISSALS_TO_MUTE, type Mute } from '../../store/lessons.js';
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
  mutes: (Mute & { token: string })[];
  showsAll: boolean;
  /** What the form that led here did. */
  done: keyof typeof NOTICES | undefined;
}

const NOTICES = {
  retried: 'The job is queued again.',
  unmuted: 'That kind of finding is reported again from the next review on.',
};
const FINAL_OUTCOMES: readonly ReviewEntry['outcome'][] = ['complete', 'incomplete', 'skipped'];
const REVIEWS_AT_FIRST = 20;
const LEVEL_NAMES: Record<Health['level'], string> = { ok: 'Up', warning: 'Needs attention', down: 'Down' };

export function overviewPage({ jobs, workers, reviews, threads, failures, mutes, showsAll, done }: Overview): string {
  // A worker's report may be older than the list of reviews. A job with another outcome may be running again.
  const ended = new Set(reviews.filter(({ outcome }) => FINAL_OUTCOMES.includes(outcome)).map(({ jobId }) => jobId));
  const running = workers
    .flatMap((worker) => worker.running)
    .filter(({ jobId }) => !ended.has(jobId))
    .sort((a, b) => b.ms - a.ms);
  const shown = showsAll ? reviews : reviews.slice(0, REVIEWS_AT_FIRST);
  const body = [
    done && html`<p class="notice ok" role="status">${NOTICES[done]}</p>`,
    html`<div class="cards">${[
      healthCard('GitLab', healthOf('gitlab', workers)),
      healthCard('Model', healthOf('model', workers)),
      trialCard(workers),
      healthCard('Queue', queueHealth(jobs, workers.length)),
    ]}</div>`,
    failures.length > 0 && section('Failed jobs', failureTable(failures)),
    section('Running', runningTable(running)),
    section('What became of the findings', fatesPlot(threads), fatesScope(threads)),
    section('Muted', muteTable(mutes)),
    section(
      'Recent reviews',
      reviewTable(shown),
      shown.length < reviews.length && html`<a href="?all">Show all ${reviews.length}</a>`,
    ),
  ];
  const isBusy = jobs.active + jobs.waiting + jobs.delayed > 0;
  return page('Overview', body, done ? '5; url=?' : isBusy ? '5' : '60');
}

function healthCard(name: string, health: Health | undefined): Html {
  const state = health ? LEVEL_NAMES[health.level] : 'Unknown';
  return section(
    name,
    html`<p class="quiet">${health?.detail ?? 'No worker has reported on it.'}</p>`,
    html`<span class="mark ${health?.level ?? 'idle'}">${state}</span>`,
  );
}

function trialCard(workers: readonly WorkerEntry[]): Html {
  const [trial] = workers.flatMap((worker) => worker.trial ?? []);
  if (!trial) return healthCard('Trial', undefined);
  const { label, needsAttention, detail } = trial;
  return section(
    'Trial',
    html`<p class="quiet">${detail.replaceAll('`', '"')}</p>`,
    html`<span class="mark ${needsAttention ? 'warning' : 'ok'}">${label.replace(/^./, (first) => first.toUpperCase())}</span>`,
  );
}

function queueHealth({ active, waiting, delayed }: QueueCounts, workers: number): Health {
  const jobs = `${number(active)} running, ${number(waiting)} waiting, ${number(delayed)} put off.`;
  return workers > 0
    ? { level: 'ok', detail: `${count(workers, 'worker')}. ${jobs}` }
    : { level: 'warning', detail: `No worker is running. ${jobs}` };
}

function button(label: string, action: string, { key, token }: { key: string; token: string }): Html {
  return html`<form method="post" action="?"><input type="hidden" name="token" value="${token}"><button name="${action}" value="${key}">${label}</button></form>`;
}

function muteTable(mutes: Overview['mutes']): Html {
  const threads = ({ urls }: Mute): Html =>
    html`${urls.map((url, index) => html`${index > 0 ? ', ' : ''}<a href="${url}">thread ${index + 1}</a>`)}`;
  return table<Overview['mutes'][number]>(
    mutes,
    [
      { name: 'Finding', kind: 'wide', cell: ({ title, project }) => html`${title}<p class="quiet">${project}</p>` },
      { name: 'Finder', cell: ({ finder }) => finder },
      { name: 'Dismissed in', cell: threads },
      { name: 'Muted', cell: ({ since }) => ago(since) },
      { name: '', cell: (mute) => button('Undo', 'unmute', mute) },
    ],
    `Nothing. A kind of finding is muted in a project that dismisses it ${DISMISSALS_TO_MUTE} times and never accepts it.`,
  );
}

function failureTable(failures: Overview['failures']): Html {
  return table(failures, [
    {
      name: 'Merge request',
      kind: 'wide',
      cell: ({ subject, reason }) => html`${subjectCell(subject)}<p class="quiet">${reason}</p>`,
    },
    { name: 'Job', cell: ({ jobId }) => jobId },
    { name: 'Failed', cell: ({ failedAt }) => ago(failedAt) },
    { name: '', cell: (failure) => button('Retry', 'retry', failure) },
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
