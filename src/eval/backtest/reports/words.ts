import { count } from '../../../config/count.js';
import type { Backtest, Outcome, Run } from '../backtest.js';
import { nameOf, rounded, short, span } from '../format.js';

const FEW_BUGS = 20;

export const MECHANICAL =
  'The labels are mechanical: a bug is a line that a later commit, worded as a fix, had to change. Some are not bugs, ' +
  'an ordinary commit may hold one, and a thread on the right line may be about something else. Read before you count.';

export const OUTCOMES: Record<Outcome, string> = {
  caught: 'caught',
  missed: 'missed',
  incomplete: 'not fully reviewed',
};

export function scopeOf({ bugs, ordinary, head }: Backtest): string {
  return `${count(bugs.length, 'bug')} and ${count(ordinary.total, 'ordinary commit')} from the history of ${short(head)}`;
}

export function caughtOf({ reviewed, caught: { hits, total, low, high } }: Run): [figure: string, range: string] {
  return reviewed === 0 ? ['–', ''] : [`${hits} of ${total}`, `${Math.round(low * 100)}–${Math.round(high * 100)}%`];
}

export function noiseOf({ threadsPer100: noise }: Run): [figure: string, range: string] {
  return noise ? [rounded(noise.rate), `${rounded(noise.low)}–${rounded(noise.high)}`] : ['–', ''];
}

export function timeOf({ seconds, reviewed }: Run): [all: string, each: string] {
  return reviewed === 0 ? ['–', ''] : [span(seconds), `${span(seconds / reviewed)} a commit`];
}

/** What a reader must know before comparing the figures. */
export function cautionsOf({ runs, bugs, notices }: Backtest): string[] {
  return [
    ...runs.flatMap((run) => run.notices.map((notice) => `${nameOf(run)}: ${notice}`)),
    ...notices,
    ...(bugs.length < FEW_BUGS ? [`With only ${count(bugs.length, 'bug')}, chance can explain a wide gap.`] : []),
  ];
}
