import { existsSync } from 'node:fs';
import { appendFile, mkdir, readFile, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { ModelError, usageSchema } from '../model/model.js';
import { type Reviewer, reviewChange } from '../review/review.js';
import { changeOfCase, type LabelledCase } from './cases.js';
import { onePromptReview } from './one-prompt.js';

const threadSchema = z.object({ path: z.string(), line: z.int(), title: z.string(), finders: z.array(z.string()) });
const resultSchema = z.object({
  complete: z.boolean(),
  threads: z.array(threadSchema),
  finders: z.array(z.string()),
  usage: z.record(z.string(), usageSchema),
});
const recordSchema = z.object({ id: z.string(), review: resultSchema, baseline: resultSchema.optional() });

export type Thread = z.infer<typeof threadSchema>;
export type CaseResult = z.infer<typeof resultSchema>;
export type CaseRecord = z.infer<typeof recordSchema>;

export interface RunOptions {
  reviewer: Reviewer;
  baseline: boolean;
  /** Finished cases are written here, so that a run that is cut short resumes. A run that ends removes it. */
  journal: string;
  onProgress: (message: string) => void;
}

export const BASELINE = 'one-prompt';

export async function runCases(cases: readonly LabelledCase[], options: RunOptions): Promise<CaseRecord[]> {
  const { journal, onProgress } = options;
  const finished = await readJournal(journal);
  if (finished.size > 0) onProgress(`Resuming: ${finished.size} of ${cases.length} cases are done.`);
  await mkdir(dirname(journal), { recursive: true });
  const records: CaseRecord[] = [];
  for (const [index, labelled] of cases.entries()) {
    let record = finished.get(labelled.id);
    if (!record) {
      onProgress(`[${index + 1}/${cases.length}] ${labelled.id}`);
      const review = await reviewCase(labelled, options.reviewer);
      record = {
        id: labelled.id,
        review,
        baseline: options.baseline ? await baselineCase(labelled, options.reviewer) : undefined,
      };
      await appendFile(journal, `\n${JSON.stringify(record)}\n`);
    }
    records.push(record);
  }
  await rm(journal);
  return records;
}

async function readJournal(path: string): Promise<Map<string, CaseRecord>> {
  const text = existsSync(path) ? await readFile(path, 'utf8') : '';
  const records = new Map<string, CaseRecord>();
  for (const line of text.split('\n').filter(Boolean)) {
    try {
      const record = recordSchema.parse(JSON.parse(line));
      records.set(record.id, record);
    } catch (error) {
      // A line that a kill cut short: its case runs again.
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return records;
}

async function reviewCase(labelled: LabelledCase, reviewer: Reviewer): Promise<CaseResult> {
  const { complete, findings, finders, usage, fault } = await reviewChange(changeOfCase(labelled), reviewer);
  if (fault && fault.failure !== 'unusable') throw fault;
  const threads = findings.map(({ path, line, title, finder, alsoBy }) => ({
    path,
    line,
    title,
    finders: [finder, ...alsoBy],
  }));
  return { complete, threads, finders, usage };
}

async function baselineCase(labelled: LabelledCase, { model }: Reviewer): Promise<CaseResult> {
  const finders = [BASELINE];
  try {
    const { threads, usage } = await onePromptReview(changeOfCase(labelled), model);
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
