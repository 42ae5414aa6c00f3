import type { z } from 'zod';
import type { Chunk } from './backend.js';
import { rearm } from './control-tokens.js';
import { ModelError, type Usage } from './model.js';
import { tooLong } from './tokens.js';

export interface Reply {
  text: string;
  finish: string | undefined;
  counts: Partial<Usage>;
}

export async function readReply(chunks: AsyncIterable<Chunk>): Promise<Reply> {
  const reply: Reply = { text: '', finish: undefined, counts: {} };
  for await (const chunk of chunks) {
    reply.text += chunk.text;
    reply.finish = chunk.finish ?? reply.finish;
    reply.counts = chunk.counts ?? reply.counts;
  }
  return reply;
}

/** A grammar does not promise a whole answer, so only a reply that the model itself ended is believed. */
export function parseReply<T>(reply: Reply, schema: z.ZodType<T>, contextTokens: number): T {
  // Ollama before 0.12.4 ignores `truncate` and `shift`, and cuts the prompt to fit. A full window is the only sign.
  const { promptTokens = 0, outputTokens = 0 } = reply.counts;
  if (promptTokens + outputTokens >= contextTokens) throw tooLong(contextTokens);

  if (reply.finish === 'length') throw unusable('ran past its length limit');
  if (reply.finish !== 'stop') throw unusable('stopped before its end, as it does when the model repeats itself');
  const parsed = schema.safeParse(parseJson(reply.text));
  if (!parsed.success) throw unusable('did not have the form that was asked for');
  return parsed.data;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_key, value: unknown) => (typeof value === 'string' ? rearm(value) : value));
  } catch {
    // The parser's own message quotes the text, which may be code.
    throw unusable('was not valid JSON');
  }
}

function unusable(fault: string): ModelError {
  return new ModelError('unusable', `The model's answer ${fault}. If this keeps happening, use a larger model.`);
}
