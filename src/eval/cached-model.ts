import { createHash, randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type Answer, type Filling, type Gap, type Model, type Question, usageSchema } from '../model/model.js';

const FORMAT_VERSION = 1;

const oddsSchema = z.object({ text: z.string(), logprob: z.number() });
const fillingSchema = z.object({
  tokens: z.array(oddsSchema.extend({ alternatives: z.array(oddsSchema) })),
  ended: z.boolean(),
  usage: usageSchema,
});

/** Keeps answers on disk, by model digest and request. A kept answer reports the tokens and time that it first took. */
export function withDiskCache(model: Model, folder: string): Model {
  async function cached<T>(
    request: unknown,
    reuse: (kept: unknown) => T | undefined,
    ask: () => Promise<T>,
  ): Promise<T> {
    const { digest } = await model.prepare();
    const key = createHash('sha256')
      .update(JSON.stringify([FORMAT_VERSION, digest, request]))
      .digest('hex');
    const path = join(folder, `${key}.json`);
    const kept = existsSync(path) ? reuse(JSON.parse(await readFile(path, 'utf8'))) : undefined;
    if (kept) return kept;
    const fresh = await ask();
    await mkdir(folder, { recursive: true });
    // Renamed into place, so that an interrupted run leaves no half answer.
    const scratch = join(folder, randomUUID());
    await writeFile(scratch, JSON.stringify(fresh));
    await rename(scratch, path);
    return fresh;
  }

  return {
    name: model.name,
    prepare: (signal) => model.prepare(signal),
    answer: <T>(question: Question<T>, signal?: AbortSignal): Promise<Answer<T>> =>
      cached(
        { ...question, schema: z.toJSONSchema(question.schema) },
        (kept) =>
          z.object({ value: question.schema, usage: usageSchema }).safeParse(kept).data as Answer<T> | undefined,
        () => model.answer(question, signal),
      ),
    fill: (gap, signal) =>
      cached(
        [gap.path, gap.related, gap.prefix, gap.suffix, gap.written],
        (kept) => replay(fillingSchema.safeParse(kept).data, gap),
        () => model.fill(gap, signal),
      ),
  };
}

/** A kept stream serves any request that would have stopped no later. */
function replay(kept: Filling | undefined, { stop = [], enough, maxTokens }: Gap): Filling | undefined {
  if (!kept) return undefined;
  for (let length = 1; length <= kept.tokens.length; length += 1) {
    const tokens = kept.tokens.slice(0, length);
    const text = tokens.map((token) => token.text).join('');
    if (length === maxTokens || enough?.(tokens) || stop.some((end) => text.includes(end)))
      return { ...kept, tokens, ended: false };
  }
  return kept.ended ? kept : undefined;
}
