import { changeOfCase, type Defect, type LabelledCase } from './cases.js';
import type { CaseRecord, Thread } from './run-cases.js';
import { byFinder, type Judged, judge, type Score, scoreOf } from './score.js';

/** What `eval --format json` prints. */
export interface Evaluation {
  model: string;
  cases: number;
  overall: Score;
  finders: Record<string, Score>;
  kinds: Record<string, Score>;
  baseline?: Score;
  cleanChanges: { addedLines: number; threads: number };
  misses: (Defect & { id: string })[];
  falseAlarms: (Thread & { id: string })[];
  incomplete: string[];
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
  const cleanLines = clean.flatMap(({ labelled }) => changeOfCase(labelled).files).flatMap(({ hunks }) => hunks.flat());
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
      addedLines: cleanLines.filter(({ kind }) => kind === 'added').length,
      threads: clean.flatMap(({ falseAlarms }) => falseAlarms).length,
    },
    misses: judged.flatMap(({ labelled: { id }, missed }) => missed.map((defect) => ({ id, ...defect }))),
    falseAlarms: judged.flatMap(({ labelled: { id }, falseAlarms }) =>
      falseAlarms.map((thread) => ({ id, ...thread })),
    ),
    incomplete: judged.filter(({ result }) => !result.complete).map(({ labelled }) => labelled.id),
  };
}
