import { count } from '../../../config/count.js';
import type { Backtest, Bug, Comment, Run } from '../backtest.js';
import { nameOf, short } from '../format.js';
import { caughtOf, cautionsOf, MECHANICAL, noiseOf, scopeOf, timeOf } from './words.js';

const HEADINGS = ['', 'Bugs caught', 'Threads per 100 ordinary', 'Time', 'Incomplete'];
const MAX_LISTED = 10;

export function backtestText(backtest: Backtest): string {
  const { project, runs, bugs, ordinary } = backtest;
  const caught = bugs.filter(({ reviews }) => reviews.some(({ outcome }) => outcome === 'caught'));
  const threads = ordinary.commits.flatMap(({ commit, reviews }) =>
    reviews.flatMap((review) => review.threads.map((thread) => `${short(commit)} ${said(review, thread)}`)),
  );
  const gaps = [...bugs, ...ordinary.commits].flatMap(({ commit, reviews }) =>
    reviews.flatMap((review) => review.gaps.map((gap) => `${short(commit)} ${gap} (${nameOf(review)})`)),
  );
  return [
    `Backtest of ${project}: ${scopeOf(backtest)}`,
    table([HEADINGS, ...runs.map(rowOf)]),
    ['Ranges are 95% intervals.', ...cautionsOf(backtest)].join('\n'),
    ...listed('Caught', caught.map(caughtText)),
    ...listed('Threads on ordinary commits', threads),
    ...listed('Not reviewed', gaps),
    MECHANICAL.replace(/(.{1,100})(?: |$)/g, '$1\n').trim(),
    'To read each bug with its fix, run the same command with --format html > backtest.html',
  ].join('\n\n');
}

function rowOf(run: Run): string[] {
  const cells = [caughtOf(run), noiseOf(run), timeOf(run)].map(([figure, more]) => figure + (more && ` (${more})`));
  return [nameOf(run), ...cells, String(run.incomplete)];
}

function table(rows: readonly string[][]): string {
  const widths = HEADINGS.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('   ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}

function caughtText({ commit, fix, reviews }: Bug): string {
  const threads = reviews.flatMap((review) =>
    review.threads.filter(({ onBug }) => onBug).map((thread) => `\n    ${said(review, thread)}`),
  );
  return `${short(commit)}, fixed by ${short(fix.commit)} ${fix.title}${threads.join('')}`;
}

function said(review: Pick<Run, 'model'>, { path, line, title }: Comment): string {
  return `${path}:${line} ${title} (${nameOf(review)})`;
}

function listed(heading: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const rest = items.length > MAX_LISTED ? [`and ${count(items.length - MAX_LISTED, 'other')}`] : [];
  return [[`${heading}:`, ...items.slice(0, MAX_LISTED), ...rest].join('\n  ')];
}
