import type { Dropped } from '../review/model-finders.js';
import { type Defect, isPointer, type LabelledCase } from './cases.js';
import type { CaseRecord, Thread } from './journal.js';
import { byFinder, type Judged, judge, type Score, scoreOf } from './score.js';

/** What `eval --format json` prints. */
export interface Evaluation {
  model: string;
  cases: number;
  overall: Score;
  finders: Record<string, Score>;
  kinds: Record<string, Score>;
  baseline?: Score;
  /** The cases with no known defect. A rate is null where there is nothing to divide by. */
  cleanChanges: {
    cases: number;
    addedLines: number;
    threads: number;
    threadsPer100Cases: number | null;
    threadsPer1000Lines: number | null;
  };
  /** The reviews' own durations, added up. With several jobs, the run is shorter. */
  reviewSeconds: number;
  catches: (Thread & Source)[];
  misses: (Defect & Source)[];
  /** Every thread that is not on a known defect. On a real commit it may well be right. */
  falseAlarms: (Thread & Source)[];
  incomplete: string[];
  /** What the incomplete reviews left out. */
  unread: (Source & { path: string; reason: string })[];
  /** What the model proposed, and code or a check turned down. */
  dropped: (Source & Dropped)[];
  /** The read-through's. Each `read` and `check` is one call of the model. */
  steps: (Source & { name: string; detail: string })[];
  /** How many of the cases point to real commits. */
  commits: number;
}

export interface Source {
  id: string;
  repo?: string;
  commit?: string;
}

function sourceOf(labelled: LabelledCase): Source {
  const { id } = labelled;
  return isPointer(labelled) ? { id, repo: labelled.repo ?? undefined, commit: labelled.commit } : { id };
}

export function evaluate(model: string, cases: readonly LabelledCase[], records: readonly CaseRecord[]): Evaluation {
  const judgedBy = (side: 'review' | 'baseline'): Judged[] =>
    cases.flatMap((labelled) => {
      const result = records.find(({ id }) => id === labelled.id)?.[side];
      return result ? [judge(labelled, result)] : [];
    });
  const [judged, baseline] = [judgedBy('review'), judgedBy('baseline')];
  const finders = [...new Set(judged.flatMap(({ result }) => result.finders))];
  const kinds = [...new Set(cases.map(({ kind }) => kind))];
  const clean = judged.filter(({ defects }) => defects === 0);
  const cleanIds = new Set(clean.map(({ labelled }) => labelled.id));
  const addedLines = records.reduce((sum, record) => sum + (cleanIds.has(record.id) ? (record.addedLines ?? 0) : 0), 0);
  const threads = clean.flatMap(({ falseAlarms }) => falseAlarms).length;
  const listed = <T>(itemsOf: (one: Judged) => T[]): (T & Source)[] =>
    judged.flatMap((one) => itemsOf(one).map((item) => ({ ...sourceOf(one.labelled), ...item })));
  return {
    model,
    cases: cases.length,
    overall: scoreOf(judged),
    finders: Object.fromEntries(finders.map((name) => [name, scoreOf(judged.map((one) => byFinder(one, name)))])),
    kinds: Object.fromEntries(
      kinds.map((kind) => [kind, scoreOf(judged.filter(({ labelled }) => labelled.kind === kind))]),
    ),
    baseline: baseline.length > 0 ? scoreOf(baseline) : undefined,
    cleanChanges: {
      cases: clean.length,
      addedLines,
      threads,
      threadsPer100Cases: clean.length > 0 ? (100 * threads) / clean.length : null,
      threadsPer1000Lines: addedLines > 0 ? (1000 * threads) / addedLines : null,
    },
    reviewSeconds: records.reduce((sum, { seconds = 0 }) => sum + seconds, 0),
    catches: listed(({ result, falseAlarms }) => result.threads.filter((thread) => !falseAlarms.includes(thread))),
    misses: listed(({ missed }) => missed),
    falseAlarms: listed(({ falseAlarms }) => falseAlarms),
    incomplete: judged.filter(({ result }) => !result.complete).map(({ labelled }) => labelled.id),
    unread: listed(({ result }) => result.unread ?? []),
    dropped: listed(({ result }) => result.dropped ?? []),
    steps: listed(({ result }) => result.steps ?? []),
    commits: cases.filter(isPointer).length,
  };
}
