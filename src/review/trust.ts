import type { Settings } from '../config/options.js';
import type { Finder } from '../finders/finder.js';
import type { Model } from '../model/model.js';
import type { Grade, Trial } from '../store/trials.js';
import type { Memory } from './memory.js';
import type { ModelPassOptions } from './model-pass.js';

/** How far a model's own judgement is believed. */
export interface Trust {
  /** The one whose claims the grade is for. */
  finder: string;
  setting: Settings['FINDER_READ_THROUGH'];
  /** Those with today's prompts, the last written first. */
  trials(): Promise<Trial[]>;
}

export const GRADE_NAMES: Record<Grade, string> = { threads: 'threads', summary: 'summary only', off: 'off' };
export const GRADE_SETTINGS: Record<Grade, string> = { threads: 'true', summary: 'summary', off: 'false' };

const TRY_ANOTHER = 'For threads, choose another model and run `nitless trial`.';
export const GRADE_NOTICES: Record<Grade | 'untried', string> = {
  threads: 'The model passed its trial, with the grade "threads".',
  summary: `The trial graded the model "summary only", so the read-through's claims are unconfirmed. ${TRY_ANOTHER}`,
  off: `The trial graded the model "off". ${TRY_ANOTHER}`,
  untried: 'The model is untried: `nitless trial` shows whether its read-through can be trusted.',
};
const PINNED_TO_SUMMARY = `FINDER_READ_THROUGH pins the grade "summary only", so the read-through's claims are unconfirmed.`;

export function pinnedGrade(setting: Trust['setting']): Grade | undefined {
  return setting === 'auto' ? undefined : setting === 'summary' ? setting : setting ? 'threads' : 'off';
}

function gradeIn(trials: readonly Trial[], digest: string): Grade | undefined {
  return trials.find((trial) => trial.digest === digest)?.verdict?.grade;
}

/** For features that rest on the model's own words. Undefined for a model that is untried. */
export async function hasEarnedThreads(
  { model, trust }: { model: Model; trust?: Trust },
  signal?: AbortSignal,
): Promise<boolean | undefined> {
  if (!trust) return undefined;
  // Switching the finder off says nothing of the model.
  if (trust.setting === true || trust.setting === 'summary') return trust.setting === true;
  const grade = gradeIn(await trust.trials(), (await model.prepare(signal)).digest);
  return grade && grade === 'threads';
}

/** False where the records rule that out, so that the model server need not be asked. */
export async function mayHaveEarnedThreads(trust: Trust | undefined, { digests }: Memory): Promise<boolean> {
  if (!trust || trust.setting === true || trust.setting === 'summary') return trust?.setting === true;
  const trials = await trust.trials();
  const met = digests?.length ? digests : trials.map(({ digest }) => digest);
  return met.some((digest) => gradeIn(trials, digest) === 'threads');
}

type PassOptions = Pick<ModelPassOptions, 'memory' | 'onUnitDone'>;

export interface Grading {
  finders: readonly Finder[];
  /** For the model's pass. */
  options: PassOptions;
  /** From the memory of that pass: the finder whose claims are unconfirmed, and what to tell of the grade. */
  outcome(memory: Memory): { unconfirmed?: string; notices: string[] };
}

/** Applies the grades to one review. They go by the weights that answer, which may be the fallback's. */
export async function gradingOf(
  finders: readonly Finder[],
  trust: Trust | undefined,
  options: PassOptions,
): Promise<Grading> {
  if (trust?.setting === 'summary')
    return { finders, options, outcome: () => ({ unconfirmed: trust.finder, notices: [PINNED_TO_SUMMARY] }) };
  if (trust?.setting !== 'auto') return { finders, options, outcome: () => ({ notices: [] }) };
  const trials = await trust.trials();
  const gradesOf = ({ digests = [] }: Memory): (Grade | undefined)[] => digests.map((each) => gradeIn(trials, each));
  const met = new Set<string>();

  const graded = (finder: Finder): Finder => ({
    ...finder,
    unfitFor(model) {
      met.add(model.digest);
      const grade = gradeIn(trials, model.digest);
      return grade === 'off' ? GRADE_NOTICES.off : grade ? undefined : finder.unfitFor?.(model);
    },
  });

  /** A verdict that came since has switched the finder on or off. */
  function isOvertaken(memory: Memory): boolean {
    const grades = gradesOf(memory);
    if (!(trust && trust.finder in memory.off)) return grades.includes('off');
    return grades.every((grade) => grade === 'threads' || grade === 'summary');
  }

  return {
    finders: finders.map((finder) => (finder.name === trust.finder ? graded(finder) : finder)),
    options: {
      memory: options.memory && isOvertaken(options.memory) ? undefined : options.memory,
      async onUnitDone(progress) {
        progress.memory.digests = [...new Set([...(progress.memory.digests ?? []), ...met])];
        await options.onUnitDone?.(progress);
      },
    },
    outcome(memory) {
      const grades = gradesOf(memory);
      if (grades.includes('summary')) return { unconfirmed: trust.finder, notices: [GRADE_NOTICES.summary] };
      if (grades.includes(undefined)) return { notices: [GRADE_NOTICES.untried] };
      // A finder that is off has its own notice.
      return { notices: grades.includes('threads') && !(trust.finder in memory.off) ? [GRADE_NOTICES.threads] : [] };
    },
  };
}
