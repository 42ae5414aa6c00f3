import type { Chunk } from './backend.js';
import { BREAK, isControlToken } from './control-tokens.js';
import { type Gap, ModelError, type PredictedToken, type Usage } from './model.js';

export interface StreamedFilling {
  tokens: PredictedToken[];
  ended: boolean;
  counts: Partial<Usage>;
}

/**
 * `stop` is applied here rather than by the server, which would trim the last token and
 * report the same finish as when the model ends the gap.
 */
export async function readFilling(chunks: AsyncIterable<Chunk>, gap: Gap, disarmed: boolean): Promise<StreamedFilling> {
  const tokens: PredictedToken[] = [];
  let text = '';
  let finish: string | undefined;
  let counts: Partial<Usage> = {};

  for await (const chunk of chunks) {
    finish = chunk.finish ?? finish;
    counts = chunk.counts ?? counts;
    for (const predicted of tokensOf(chunk)) {
      // Not every server knows that a marker such as `<|file_sep|>` ends a gap.
      if (isControlToken(predicted.text)) return { tokens, ended: true, counts };
      const token = asSourceText(predicted, disarmed);
      if (!token.text) continue;
      tokens.push(token);
      text += token.text;
      if (gap.enough?.(tokens) || gap.stop?.some((stop) => text.includes(stop)))
        return { tokens, ended: false, counts };
    }
  }

  // Ollama drops the stream when the model repeats itself. The tokens up to there are still its predictions.
  if (!finish && tokens.length === 0) {
    throw new ModelError('unavailable', "The model server closed the stream without a token. Check the server's log.");
  }
  return { tokens, ended: finish === 'stop', counts };
}

function tokensOf({ text, tokens }: Chunk): PredictedToken[] {
  const [first] = tokens;
  if (!first) {
    if (text) throw noLogprobs();
    return [];
  }
  const markerAt = tokens.findIndex((token) => isControlToken(token.text));
  if (markerAt !== -1 || tokens.map((token) => token.text).join('') === text) return tokens;
  // A character that spans several tokens is whole only in the chunk's text.
  return [{ ...first, text, logprob: tokens.reduce((sum, token) => sum + token.logprob, 0) }];
}

function asSourceText(token: PredictedToken, disarmed: boolean): PredictedToken {
  // One token is too short for `rearm` to recognise, so any break is taken for an echo of ours.
  const restore = (text: string): string => (disarmed ? text.replaceAll(BREAK, '') : text);
  const alternatives = token.alternatives
    .map(({ text, logprob }) => ({ text: restore(text), logprob }))
    // Servers show the end marker as empty text, which would seem to match any line.
    .filter(({ text }) => text && !isControlToken(text))
    .sort((a, b) => b.logprob - a.logprob);
  return { text: restore(token.text), logprob: token.logprob, alternatives };
}

export function noLogprobs(): ModelError {
  return new ModelError(
    'unsupported',
    'The model server gives no log-probabilities, which filling gaps needs. Use Ollama 0.12.11 or later, vLLM or llama.cpp.',
  );
}
