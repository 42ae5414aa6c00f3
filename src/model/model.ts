import { z } from 'zod';

/** What a call cost. The start of a prompt that repeats the previous one is free: the server has it cached. */
export const usageSchema = z.object({
  promptTokens: z.number(),
  outputTokens: z.number(),
  /** From sending the request to its end. Waiting for a turn does not count. */
  seconds: z.number(),
});
export type Usage = z.infer<typeof usageSchema>;

export interface ModelInfo {
  /** Changes when the weights or the thinking do; the name where the server tells nothing better. */
  digest: string;
  /** Size in billions of parameters, from the server or else from the name. */
  billions: number | undefined;
  /** Whether `fill` is worth trying. A server may still turn out to give no log-probabilities. */
  canFill: boolean;
  /** What a prompt and its `maxTokens` may add up to, and still leave room for thinking. */
  contextTokens: number;
}

export interface Question<T> {
  /** Fixed text of ours. It comes first so that the server's prompt cache can reuse it. */
  instructions: string;
  /** Untrusted text. The model client disarms its control tokens. */
  input: string;
  schema: z.ZodType<T>;
  /** For the answer alone. Thinking has a budget of its own. */
  maxTokens: number;
}

export interface Answer<T> {
  value: T;
  usage: Usage;
}

export interface PredictedToken {
  text: string;
  logprob: number;
  /** The likeliest tokens here, best first and this one among them: up to 20, less any that carry no text. */
  alternatives: { text: string; logprob: number }[];
}

/** A hole in a file. All of its text is untrusted, and the model client disarms it. */
export interface Gap {
  path: string;
  prefix: string;
  suffix: string;
  /** The start of the gap, for the model to continue. Only this part is read anew when nothing else changed. */
  written: string;
  /** Other files to show first. Left out for models that were not trained on several files at once. */
  related: { path: string; text: string }[];
  maxTokens: number;
  /** The filling ends with the token that completes one of these. That token is kept whole, with its odds. */
  stop?: string[];
  /** Asked after each token; true closes the stream at once. A retried request starts again from the first token. */
  enough?: (tokens: PredictedToken[]) => boolean;
}

export interface Filling {
  tokens: PredictedToken[];
  /** The model itself ended the gap, rather than `maxTokens`, `stop` or `enough`. */
  ended: boolean;
  usage: Usage;
}

/** Calls reject with a `ModelError`, or with the signal's reason once it is aborted. */
export interface Model {
  readonly name: string;
  /** Checks that the model can be used, pulling it if need be. A success is remembered for some minutes. */
  prepare(signal?: AbortSignal): Promise<ModelInfo>;
  answer<T>(question: Question<T>, signal?: AbortSignal): Promise<Answer<T>>;
  /** Writes the likeliest text for a gap, with the odds of each token. */
  fill(gap: Gap, signal?: AbortSignal): Promise<Filling>;
  /**
   * Where there are several servers or callers: keeps one server for a run of requests, so that its prompt cache serves
   * them all. If that server fails, `work` starts again on another.
   */
  hold?<T>(work: (model: Model) => Promise<T>, signal?: AbortSignal): Promise<T>;
}

/**
 * - `unavailable`: the server is down, overloaded or past the deadline; it may be back later.
 * - `misconfigured`: a wrong key, name or URL; trying again will not help.
 * - `too-long`: the prompt does not fit the context; split it.
 * - `unusable`: the answer was cut off, looped or broke the schema.
 * - `unsupported`: this model or server cannot fill gaps; it may still answer questions.
 */
export type ModelFailure = 'unavailable' | 'misconfigured' | 'too-long' | 'unusable' | 'unsupported';

/** The message is shown to people on the merge request: it names cause and fix, and holds no credential or code. */
export class ModelError extends Error {
  override readonly name = 'ModelError';

  constructor(
    readonly failure: ModelFailure,
    message: string,
  ) {
    super(message);
  }
}
