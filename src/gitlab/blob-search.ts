import { z } from 'zod';
import { parseReply } from './parse-reply.js';

const ROWS_PER_PAGE = 100;
const MAX_PAGES = 3;
const ENOUGH_FILES = 20;

const rowsSchema = z.array(z.object({ path: z.string(), data: z.string().nullish() }));

/** GitLab lists first the files whose path holds the word, then a row for each passage. So rows are not files. */
export async function filesHolding(
  word: string,
  readPage: (paging: { page: number; perPage: number }) => Promise<unknown>,
): Promise<string[]> {
  const holding = new Set<string>();
  const named = new Set<string>();
  for (let page = 1; page <= MAX_PAGES; page += 1) {
    const rows = parseReply(rowsSchema, await readPage({ page, perPage: ROWS_PER_PAGE }));
    for (const { path, data } of rows) (data?.toLowerCase().includes(word.toLowerCase()) ? holding : named).add(path);
    if (rows.length < ROWS_PER_PAGE || holding.size >= ENOUGH_FILES) return [...holding];
  }
  // The passages were not all reached, so files with the word in their path are the best guess at the rest.
  return [...new Set([...holding, ...named])];
}
