import type { Grade, TrialResult, Verdict } from '../../store/trials.js';
import type { LabelledCase } from '../cases.js';
import { judge, shareOf } from '../score.js';

type Measure = 'caught' | 'right' | 'silent';
type Bars = Record<Measure, number>;

/** The least share of the defects caught, of the claims right, and of the clean changes passed in silence. */
const THREADS: Bars = { caught: 0.5, right: 0.75, silent: 0.9 };
const SUMMARY: Bars = { caught: 0.3, right: 0.4, silent: 0.65 };

/** `hits` of `total` so far, and how many more of each the cases that are left could bring. */
interface Count {
  hits: number;
  total: number;
  hitsLeft: number;
  missesLeft: number;
}

/** Undefined while the cases that are left could well change the grade. */
export function verdictOf(results: readonly TrialResult[], left: readonly LabelledCase[]): Verdict | undefined {
  const counts = countsOf(results, left);
  const [threads, summary] = [THREADS, SUMMARY].map((bars) => {
    const cleared = (['caught', 'right', 'silent'] as const).map((measure) => clears(counts[measure], bars[measure]));
    return cleared.includes(false) ? false : cleared.every(Boolean) || undefined;
  });
  const grade: Grade | undefined =
    summary === false ? 'off' : threads ? 'threads' : threads === false && summary ? 'summary' : undefined;
  return grade && { grade, basis: basisOf(counts, results, left) };
}

function countsOf(results: readonly TrialResult[], left: readonly LabelledCase[]): Record<Measure, Count> {
  const sum = (field: 'caught' | 'defects' | 'wrong'): number => results.reduce((all, each) => all + each[field], 0);
  const unanswered = { complete: true, threads: [], finders: [], usage: {} };
  const defectsLeft = left.reduce((all, labelled) => all + judge(labelled, unanswered).defects, 0);
  const cleanLeft = left.filter(({ defects }) => defects.length === 0).length;
  const clean = results.filter(({ defects }) => defects === 0);
  const silent = clean.filter(({ wrong, complete }) => complete && wrong === 0);
  return {
    caught: { hits: sum('caught'), total: sum('defects'), hitsLeft: defectsLeft, missesLeft: defectsLeft },
    right: { hits: sum('caught'), total: sum('caught') + sum('wrong'), hitsLeft: defectsLeft, missesLeft: left.length },
    silent: { hits: silent.length, total: clean.length, hitsLeft: cleanLeft, missesLeft: cleanLeft },
  };
}

/** Clear once the 95% interval, or every way that the rest could go, is on one side of the bar. */
function clears({ hits, total, hitsLeft, missesLeft }: Count, bar: number): boolean | undefined {
  const { low, high } = shareOf(hits, total);
  const [worst, best] = [hits / (total + missesLeft) || 0, (hits + hitsLeft) / (total + hitsLeft) || 0];
  if (low >= bar || worst >= bar) return true;
  return high < bar || best < bar ? false : undefined;
}

function basisOf(counts: Record<Measure, Count>, results: readonly TrialResult[], left: readonly unknown[]): string {
  const figure = ({ hits, total }: Count, words: string): string | false => {
    const { low, high } = shareOf(hits, total);
    return total > 0 && `${hits} of ${total} ${words} (${Math.round(low * 100)} to ${Math.round(high * 100)}%)`;
  };
  const figures = [
    figure(counts.caught, 'defects caught'),
    figure(counts.right, 'claims right'),
    figure(counts.silent, 'clean changes passed in silence'),
  ];
  const unfinished = results.filter(({ complete }) => !complete).length;
  return [
    `After ${results.length} of ${results.length + left.length} cases: ${figures.filter(Boolean).join(', ')}.`,
    'The ranges are 95% intervals.',
    ...(unfinished > 0 ? [`On ${unfinished}, the model gave no usable answer or its context was too small.`] : []),
  ].join(' ');
}
