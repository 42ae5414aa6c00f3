import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { createLogger, type Logger, messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';
import { entriesOn, readEntry } from './entries.js';
import type { Shelves } from './shelves.js';

const amount = z.int().min(0);
const resultSchema = z.object({
  id: z.string(),
  defects: amount,
  caught: amount,
  /** Claims that are on no defect. */
  wrong: amount,
  complete: z.boolean(),
});

const trialSchema = z.object({
  model: z.string(),
  digest: z.string(),
  /** A hash of the prompts that the model was tried with. */
  prompts: z.string(),
  savedAt: z.number(),
  /** Of a run that has not ended. */
  results: z.array(resultSchema),
  /** Of the last run that has. `basis` is its figures, as sentences. */
  verdict: z.object({ grade: z.enum(['threads', 'summary', 'off']), basis: z.string() }).optional(),
});

export type TrialResult = z.infer<typeof resultSchema>;
export type Trial = z.infer<typeof trialSchema>;
export type Verdict = NonNullable<Trial['verdict']>;
export type Grade = Verdict['grade'];

/** One for each model digest and version of the prompts. */
export interface Trials {
  put(trial: Trial): Promise<void>;
  /** The last written first. */
  list(): Promise<Trial[]>;
}

const SHELF = { name: 'v1:trials', keep: 100, maxAgeMs: 10 * 365 * 24 * 3_600_000 };
const FILE_ENDING = '.v1.json';

function keyOf({ digest, prompts }: Trial): string {
  return createHash('sha256').update(`${prompts} ${digest}`).digest('hex').slice(0, 32);
}

export function trialsOn(shelves: Shelves, logger: Logger): Trials {
  const entries = entriesOn(shelves, SHELF, trialSchema, logger);
  return { put: (trial) => entries.put(keyOf(trial), trial), list: entries.list };
}

/** A file for each, under `parent`. One that is damaged counts as not there, so its model is untried. */
export function trialsIn(parent: string): Trials {
  const folder = join(parent, 'trials');
  return {
    async put(trial) {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      // Renamed into place, so that an interrupted run leaves no half file.
      const scratch = join(folder, randomUUID());
      await writeFile(scratch, JSON.stringify(trial));
      await rename(scratch, join(folder, keyOf(trial) + FILE_ENDING));
    },
    async list() {
      const texts = await textsIn(folder).catch((error: unknown) => {
        throw new UsageError(
          `Cannot read the models' verdicts: ${messageOf(error)}. Make ${folder} readable, or delete it.`,
        );
      });
      const trials = texts.flatMap((text) => readEntry(trialSchema, text, createLogger('silent')));
      return trials.sort((a, b) => b.savedAt - a.savedAt);
    },
  };
}

async function textsIn(folder: string): Promise<string[]> {
  const names = existsSync(folder) ? (await readdir(folder)).filter((name) => name.endsWith(FILE_ENDING)) : [];
  return Promise.all(names.map((name) => readFile(join(folder, name), 'utf8')));
}
