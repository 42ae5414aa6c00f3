import type { ModelSettings, ServedModel } from './backend.js';
import { isSmall } from './model-size.js';

export const LEAST_CONTEXT = 8192;
const MODEST = 16_384;
const AMPLE = 32_768;
const MAX_CACHE_BYTES = 4 * 2 ** 30;

/** The context of every request to a model: the setting, or else as much as is useful and cheap. */
export function contextOf({ contextTokens, thinkingTokens, provider }: ModelSettings, served: ServedModel): number {
  const { contextLimit = Number.POSITIVE_INFINITY, billions, cacheBytesPerToken = 0, thinks } = served;
  if (contextTokens !== undefined) return Math.min(contextTokens, contextLimit);
  // Any server but Ollama set its memory aside when it started.
  if (provider === 'openai' && served.contextLimit) return contextLimit;
  const forThinking = thinks === 'never' ? 0 : thinkingTokens;
  const isCheap = AMPLE * cacheBytesPerToken <= MAX_CACHE_BYTES;
  const wanted = isSmall(billions) ? LEAST_CONTEXT + forThinking : Math.max(MODEST + forThinking, isCheap ? AMPLE : 0);
  return Math.min(wanted, contextLimit);
}
