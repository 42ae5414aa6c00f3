import { appendFileSync, existsSync, mkdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { z } from 'zod';
import { usageSchema } from '../model/model.js';

// What is optional here is absent from the journals of the first release.
const threadSchema = z.object({
  path: z.string(),
  line: z.int(),
  title: z.string(),
  finders: z.array(z.string()),
  kind: z.string().optional(),
  severity: z.string().optional(),
  explanation: z.string().optional(),
  advice: z.string().optional(),
  /** The thread's line, and the lines around it, with secrets masked. */
  code: z.string().optional(),
  excerpt: z.array(z.object({ line: z.int(), text: z.string() })).optional(),
});
const droppedSchema = z.object({
  path: z.string(),
  line: z.int(),
  finder: z.string(),
  candidate: z.string(),
  reason: z.string(),
});
const resultSchema = z.object({
  complete: z.boolean(),
  threads: z.array(threadSchema),
  finders: z.array(z.string()),
  usage: z.record(z.string(), usageSchema),
  unread: z.array(z.object({ path: z.string(), reason: z.string() })).optional(),
  dropped: z.array(droppedSchema).optional(),
  steps: z.array(z.object({ name: z.string(), detail: z.string() })).optional(),
});
export const recordSchema = z.object({
  id: z.string(),
  addedLines: z.int().optional(),
  seconds: z.number().optional(),
  review: resultSchema,
  baseline: resultSchema.optional(),
});

export type Thread = z.infer<typeof threadSchema>;
export type CaseResult = z.infer<typeof resultSchema>;
export type CaseRecord = z.infer<typeof recordSchema>;

export async function readJournal<T extends { id: string }>(
  path: string,
  schema: z.ZodType<T>,
): Promise<Map<string, T>> {
  const text = existsSync(path) ? await readFile(path, 'utf8') : '';
  const records = new Map<string, T>();
  for (const line of text.split('\n').filter(Boolean)) {
    try {
      const record = schema.parse(JSON.parse(line));
      records.set(record.id, record);
    } catch (error) {
      // A line that a kill cut short: its case runs again.
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return records;
}

/** Synchronous, so that the lines of cases that end together do not mix. */
export function addToJournal<T extends { id: string }>(path: string, record: T): void {
  mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, `\n${JSON.stringify(record)}\n`);
}
