import { fileURLToPath } from 'node:url';
import { count } from '../../config/count.js';
import type { Finder } from '../../finders/finder.js';
import type { Model } from '../../model/model.js';
import { reviewChange } from '../../review/review.js';
import type { Trial, TrialResult, Trials, Verdict } from '../../store/trials.js';
import { changeOfCase, isPointer, readCases, type WrittenCase } from '../cases.js';
import { judge } from '../score.js';
import { verdictOf } from './grading.js';

export interface TrialSetup {
  finder: Finder;
  /** The version of its prompts. */
  prompts: string;
  trials: Trials;
  cases(): Promise<WrittenCase[]>;
  onProgress: (message: string) => void;
}

const SHIPPED_CASES = fileURLToPath(new URL('../../../data/trial-cases.jsonl', import.meta.url));
/** For one case. It is not the setting, so that a verdict is the same everywhere. */
const TOKEN_BUDGET = 300_000;

export async function shippedCases(): Promise<WrittenCase[]> {
  return (await readCases(SHIPPED_CASES)).flatMap((labelled) => (isPointer(labelled) ? [] : labelled));
}

export async function keptTrial({ trials, prompts }: TrialSetup, digest: string): Promise<Trial | undefined> {
  return (await trials.list()).find((trial) => trial.digest === digest && trial.prompts === prompts);
}

/** Keeps each result, and resumes from them. A fault of the server rejects, and leaves any earlier verdict standing. */
export async function runTrial(
  model: Model,
  setup: TrialSetup,
  { jobs = 1, signal }: { jobs?: number; signal?: AbortSignal } = {},
): Promise<Verdict> {
  const { prompts, trials, onProgress } = setup;
  const { digest } = await model.prepare(signal);
  const cases = await setup.cases();
  const kept = await keptTrial(setup, digest);
  const results = (kept?.results ?? []).filter(({ id }) => cases.some((labelled) => labelled.id === id));
  const save = (state: Pick<Trial, 'results' | 'verdict'>): Promise<void> =>
    trials.put({ model: model.name, digest, prompts, savedAt: Date.now(), ...state });
  await save({ results, verdict: kept?.verdict });
  if (results.length > 0) onProgress(`Resuming: ${results.length} of ${cases.length} cases are done.`);

  for (;;) {
    const left = casesLeft(cases, results);
    const verdict = verdictOf(results, left);
    if (verdict) {
      await save({ results: [], verdict });
      return verdict;
    }
    // In rounds, since judging whatever ends first would count the silent answers first.
    const round = await Promise.allSettled(
      left.slice(0, jobs).map(async (labelled) => {
        const result = await tryCase(labelled, model, setup.finder, signal);
        results.push(result);
        onProgress(`[${results.length}/${cases.length}] ${result.id}: ${resultText(result)}`);
        await save({ results, verdict: kept?.verdict });
      }),
    );
    for (const settled of round) if (settled.status === 'rejected') throw settled.reason;
  }
}

/** Faulty and clean in turn, and the small first, so that a weak and slow model is rejected at little cost. */
function casesLeft(cases: readonly WrittenCase[], results: readonly TrialResult[]): WrittenCase[] {
  const sizeOf = ({ files }: WrittenCase): number =>
    files.reduce((sum, { before, after }) => sum + (before === after ? 0 : (after?.length ?? 0)), 0);
  // A model that catches nothing and says little is found out by the faulty cases alone.
  const noisy = results.filter(({ wrong, complete }) => wrong > 0 || !complete);
  const isMute = results.every(({ caught }) => caught === 0) && noisy.length * 3 <= results.length;
  return [true, false]
    .flatMap((isClean) =>
      cases
        .filter(({ defects }) => (defects.length === 0) === isClean)
        .sort((a, b) => sizeOf(a) - sizeOf(b))
        .map((labelled, index, group) => ({ labelled, turn: index / group.length + Number(isMute && isClean) })),
    )
    .sort((a, b) => a.turn - b.turn)
    .map(({ labelled }) => labelled)
    .filter(({ id }) => !results.some((result) => result.id === id));
}

async function tryCase(
  labelled: WrittenCase,
  model: Model,
  finder: Finder,
  signal?: AbortSignal,
): Promise<TrialResult> {
  const reviewer = { model, finders: [finder], tokenBudget: TOKEN_BUDGET };
  const { findings, complete, fault } = await reviewChange(changeOfCase(labelled), reviewer, { signal });
  if (fault && fault.failure !== 'unusable') throw fault;
  const threads = findings.map(({ path, line, title }) => ({ path, line, title, finders: [] }));
  const { defects, missed, falseAlarms } = judge(labelled, { complete, threads, finders: [], usage: {} });
  return { id: labelled.id, defects, caught: defects - missed.length, wrong: falseAlarms.length, complete };
}

function resultText({ defects, caught, wrong, complete }: TrialResult): string {
  const parts = [
    defects === 0 ? 'clean' : `caught ${caught} of ${defects}`,
    wrong > 0 && count(wrong, 'wrong claim'),
    !complete && 'not finished',
  ];
  return parts.filter(Boolean).join(', ');
}
