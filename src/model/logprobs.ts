import { z } from 'zod';
import type { PredictedToken } from './model.js';

/** The most that Ollama and vLLM give. */
export const TOP_LOGPROBS = 20;

/** JSON has no -Infinity: llama.cpp sends null for it, and vLLM this number. */
const IMPOSSIBLE = -9999;

const Logprob = z
  .number()
  .nullable()
  .transform((logprob) => logprob ?? IMPOSSIBLE);
const Odds = z.object({ token: z.string(), logprob: Logprob });

/** `[{ token, logprob, top_logprobs: [{ token, logprob }] }]`, from Ollama and llama.cpp. */
export const TokenList = z.array(Odds.extend({ top_logprobs: z.array(Odds).nullish() })).transform((entries) =>
  entries.map(
    (entry): PredictedToken => ({
      text: entry.token,
      logprob: entry.logprob,
      alternatives: (entry.top_logprobs ?? []).map(({ token, logprob }) => ({ text: token, logprob })),
    }),
  ),
);

/** `{ tokens: [], token_logprobs: [], top_logprobs: [{ [token]: logprob }] }`, from OpenAI and vLLM. */
export const ParallelArrays = z
  .object({
    tokens: z.array(z.string()),
    token_logprobs: z.array(Logprob),
    top_logprobs: z.array(z.record(z.string(), Logprob).nullable()).nullish(),
  })
  .transform(({ tokens, token_logprobs, top_logprobs }) =>
    tokens.map(
      (text, index): PredictedToken => ({
        text,
        logprob: token_logprobs[index] ?? IMPOSSIBLE,
        alternatives: Object.entries(top_logprobs?.[index] ?? {}).map(([text, logprob]) => ({ text, logprob })),
      }),
    ),
  );
