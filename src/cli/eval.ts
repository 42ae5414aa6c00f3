import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadSettings, readEnvironment, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { withDiskCache } from '../eval/cached-model.js';
import { readCases } from '../eval/cases.js';
import { evaluate } from '../eval/evaluation.js';
import { evaluationText } from '../eval/evaluation-text.js';
import { journalName } from '../eval/journal-name.js';
import { changesIn } from '../eval/open-cases.js';
import { runCases } from '../eval/run-cases.js';
import { ModelError } from '../model/model.js';
import { EXIT } from './exit-codes.js';
import { printable, showProgress } from './terminal.js';
import { createReviewer } from './wiring.js';

export interface EvalFlags {
  format: 'text' | 'json';
  cache?: string;
  quick?: boolean;
  baseline?: boolean;
  repos?: string;
  jobs: string;
}

const SHIPPED_CASES = fileURLToPath(new URL('../../data/eval-cases.jsonl', import.meta.url));

const MAX_JOBS = 64;

export async function evalCommand(files: string[], flags: EvalFlags): Promise<number> {
  const { format, cache, quick, baseline = false, repos } = flags;
  const jobs = jobsOf(flags.jobs);
  const settings = loadSettings(usedOf(readEnvironment(), ['model', 'review', 'data']));
  const all = await readCases(...(files.length > 0 ? files : [SHIPPED_CASES]));
  const cases = all.filter((labelled) => !quick || labelled.quick);
  if (cases.length === 0) throw new UsageError('No case is marked "quick": true. Mark some, or drop --quick.');
  const changeOf = await changesIn(repos, cases);
  const MODEL_CONCURRENCY = Math.max(jobs, settings.MODEL_CONCURRENCY);
  const reviewer = createReviewer({ ...settings, MODEL_CONCURRENCY }, showProgress);
  if (cache) reviewer.model = withDiskCache(reviewer.model, cache);

  const journal = join(settings.DATA_DIR, 'eval', journalName(cases, reviewer.model.name, settings, baseline));
  try {
    const records = await runCases(cases, { reviewer, changeOf, jobs, baseline, journal, onProgress: showProgress });
    const usesModel = baseline || reviewer.finders.some((finder) => finder.usesModel);
    const evaluation = evaluate(usesModel ? reviewer.model.name : 'none', cases, records);
    console.log(format === 'json' ? JSON.stringify(evaluation, null, 2) : printable(evaluationText(evaluation)));
    return evaluation.incomplete.length > 0 ? EXIT.incomplete : EXIT.reviewed;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    showProgress(`${error.message}\nThe same command resumes from the last finished case.`);
    return EXIT.incomplete;
  }
}

export function jobsOf(text: string): number {
  const jobs = Number(text);
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MAX_JOBS) return jobs;
  throw new UsageError(`--jobs takes a whole number from 1 to ${MAX_JOBS}, not "${text}".`);
}
