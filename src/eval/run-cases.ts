import { rm } from 'node:fs/promises';
import pLimit from 'p-limit';
import type { SourceFile } from '../code/source-file.js';
import type { Finding } from '../finders/finding.js';
import { ModelError } from '../model/model.js';
import type { Change } from '../repository/change.js';
import { type Reviewer, reviewChange } from '../review/review.js';
import type { LabelledCase } from './cases.js';
import { addToJournal, type CaseRecord, type CaseResult, readJournal, recordSchema, type Thread } from './journal.js';
import { onePromptReview } from './one-prompt.js';

export interface RunOptions {
  reviewer: Reviewer;
  changeOf: (labelled: LabelledCase) => Promise<Change>;
  /** How many cases are reviewed at once. */
  jobs: number;
  baseline: boolean;
  /** Finished cases are written here, so that a run that is cut short resumes. A run that ends removes it. */
  journal: string;
  /** For a run that is one of several, whose caller removes the journals when all have ended. */
  keepJournal?: boolean;
  onProgress: (message: string) => void;
}

export const BASELINE = 'one-prompt';
const LINES_AROUND = 3;
const MAX_LINE_LENGTH = 200;

/** The records come in the order of the cases. After a fault, the cases under way finish and no other starts. */
export async function runCases(cases: readonly LabelledCase[], options: RunOptions): Promise<CaseRecord[]> {
  const { journal, onProgress } = options;
  const finished = await readJournal(journal, recordSchema);
  let started = cases.filter(({ id }) => finished.has(id)).length;
  if (started > 0) onProgress(`Resuming: ${started} of ${cases.length} cases are done.`);

  async function recordOf(labelled: LabelledCase): Promise<CaseRecord> {
    const kept = finished.get(labelled.id);
    if (kept) return { ...kept, addedLines: kept.addedLines ?? addedLinesOf(await options.changeOf(labelled)) };
    started += 1;
    onProgress(`[${started}/${cases.length}] ${labelled.id}`);
    const record = await runCase(labelled, options);
    addToJournal(journal, record);
    return record;
  }

  const faults: unknown[] = [];
  const records = await pLimit(options.jobs).map(cases, (labelled) =>
    faults.length > 0 ? undefined : recordOf(labelled).catch((error: unknown) => void faults.push(error)),
  );
  if (faults.length > 0) throw faults[0];
  if (!options.keepJournal) await rm(journal, { force: true });
  return records.filter((record) => record !== undefined);
}

async function runCase(labelled: LabelledCase, { reviewer, changeOf, baseline }: RunOptions): Promise<CaseRecord> {
  const startedAt = performance.now();
  const change = await changeOf(labelled);
  const review = await reviewCase(change, reviewer);
  return {
    id: labelled.id,
    addedLines: addedLinesOf(change),
    seconds: (performance.now() - startedAt) / 1000,
    review,
    baseline: baseline ? await baselineCase(change, reviewer) : undefined,
  };
}

function addedLinesOf({ files }: Change): number {
  return files.flatMap(({ hunks }) => hunks.flat()).filter(({ kind }) => kind === 'added').length;
}

async function reviewCase(change: Change, reviewer: Reviewer): Promise<CaseResult> {
  const { complete, findings, files, finders, usage, skipped, fault, dropped, steps } = await reviewChange(
    change,
    reviewer,
  );
  if (fault && fault.failure !== 'unusable') throw fault;
  const unread = skipped.filter(({ intended }) => !intended).map(({ path, reason }) => ({ path, reason }));
  return {
    complete,
    threads: findings.map((finding) => threadOf(finding, files)),
    finders,
    usage,
    unread,
    dropped,
    steps,
  };
}

function threadOf(finding: Finding, files: readonly SourceFile[]): Thread {
  const { path, line, title, kind, severity, explanation, advice, code, finder, alsoBy } = finding;
  const first = Math.max(1, line - LINES_AROUND);
  const lines = files.find((file) => file.path === path)?.lines.slice(first - 1, line + LINES_AROUND) ?? [];
  const excerpt = lines.map((text, index) => ({ line: first + index, text: text.slice(0, MAX_LINE_LENGTH) }));
  return { path, line, title, finders: [finder, ...alsoBy], kind, severity, explanation, advice, code, excerpt };
}

async function baselineCase(change: Change, { model }: Reviewer): Promise<CaseResult> {
  const finders = [BASELINE];
  try {
    const { threads, usage } = await onePromptReview(change, model);
    return {
      complete: true,
      threads: threads.map((thread) => ({ ...thread, finders })),
      finders,
      usage: { [BASELINE]: usage },
    };
  } catch (error) {
    if (!(error instanceof ModelError) || !['too-long', 'unusable'].includes(error.failure)) throw error;
    return { complete: false, threads: [], finders, usage: {} };
  }
}
