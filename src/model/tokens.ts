import { ModelError } from './model.js';

/** Errs on the high side for all but hex, base64 and lock files, which the server then refuses. */
export function estimateTokens(text: string): number {
  return Math.ceil(Buffer.byteLength(text) / 2.5);
}

/** Room for the role markers that a chat template adds. */
const TEMPLATE_TOKENS = 32;

/** Servers check only the prompt, and reserve no room for the answer. Gives the tokens that are to spare. */
export function assertFits(prompt: string, answerTokens: number, contextTokens: number): number {
  const spare = contextTokens - estimateTokens(prompt) - TEMPLATE_TOKENS - answerTokens;
  if (spare < 0) throw tooLong(contextTokens);
  return spare;
}

export function tooLong(contextTokens?: number): ModelError {
  const size = contextTokens === undefined ? '' : ` of ${contextTokens} tokens`;
  return new ModelError(
    'too-long',
    `The prompt and its answer do not fit the model's context${size}. Raise MODEL_CONTEXT_TOKENS, if the model and its server allow more.`,
  );
}
