import type { z } from 'zod';
import type { Chunk } from './backend.js';
import { rearm } from './control-tokens.js';
import { findJson, isJson, startsWithReasoning } from './find-json.js';
import { ModelError, type Usage } from './model.js';
import { tooLong } from './tokens.js';

export interface Reply {
  text: string;
  thinking: string;
  finish: string | undefined;
  counts: Partial<Usage>;
}

export async function readReply(chunks: AsyncIterable<Chunk>): Promise<Reply> {
  const reply: Reply = { text: '', thinking: '', finish: undefined, counts: {} };
  for await (const chunk of chunks) {
    reply.text += chunk.text;
    reply.thinking += chunk.thinking ?? '';
    reply.finish = chunk.finish ?? reply.finish;
    reply.counts = chunk.counts ?? reply.counts;
  }
  return reply;
}

/** Some servers keep the thinking to themselves, and then send nothing at all. */
export function ranOutThinking({ text, thinking, finish }: Reply): boolean {
  return finish !== 'stop' && (thinking !== '' || startsWithReasoning(text) || (finish === 'length' && text === ''));
}

/** A grammar does not promise a whole answer, so only a reply that the model itself ended is believed. */
export function parseReply<T>(reply: Reply, schema: z.ZodType<T>, contextTokens: number): T {
  // Ollama before 0.12.4 ignores `truncate` and `shift`, and cuts the prompt to fit. A full window is the only sign.
  const { promptTokens = 0, outputTokens = 0 } = reply.counts;
  if (promptTokens + outputTokens >= contextTokens) throw tooLong(contextTokens);

  if (ranOutThinking(reply)) {
    throw new ModelError(
      'unusable',
      'The model did not get from thinking to the end of its answer. Raise MODEL_THINKING_TOKENS, or lower MODEL_THINKING.',
    );
  }
  if (reply.finish === 'length') throw unusable('ran past its length limit');
  if (reply.finish !== 'stop') throw unusable('stopped before its end, as it does when the model repeats itself');
  const parsed = schema.safeParse(parseJson(reply));
  if (!parsed.success) throw unusable('did not have the form that was asked for');
  return parsed.data;
}

function parseJson({ text, thinking }: Reply): unknown {
  // LM Studio may hold a model to the schema from its first token, and then pass the answer off as thinking.
  const json = text.trim() === '' && isJson(thinking) ? thinking : findJson(text);
  if (json === undefined) throw unusable('was not valid JSON');
  return JSON.parse(json, (_key, value: unknown) => (typeof value === 'string' ? rearm(value) : value));
}

function unusable(fault: string): ModelError {
  return new ModelError('unusable', `The model's answer ${fault}. If this keeps happening, use a larger model.`);
}
