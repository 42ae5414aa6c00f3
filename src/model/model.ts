import type { z } from 'zod';

export interface Usage {
  promptTokens: number;
  outputTokens: number;
}

export interface ModelInfo {
  /** Changes when the weights do; the name where the server tells nothing better. */
  digest: string;
  /** Size in billions of parameters, from the server or else from the name. */
  billions: number | undefined;
}

export interface Question<T> {
  /** Fixed text of ours. It comes first so that the server's prompt cache can reuse it. */
  instructions: string;
  /** Untrusted text. The model client disarms its control tokens. */
  input: string;
  schema: z.ZodType<T>;
  maxTokens: number;
}

export interface Answer<T> {
  value: T;
  usage: Usage;
}

/** Calls reject with a `ModelError`, or with the signal's reason once it is aborted. */
export interface Model {
  readonly name: string;
  /** Checks that the model can be used, pulling it if need be. A success is remembered. */
  prepare(signal?: AbortSignal): Promise<ModelInfo>;
  answer<T>(question: Question<T>, signal?: AbortSignal): Promise<Answer<T>>;
}

/**
 * - `unavailable`: the server is down, overloaded or past the deadline; it may be back later.
 * - `misconfigured`: a wrong key, name or URL; trying again will not help.
 * - `too-long`: the prompt does not fit the context; split it.
 * - `unusable`: the answer was cut off, looped or broke the schema.
 */
export type ModelFailure = 'unavailable' | 'misconfigured' | 'too-long' | 'unusable';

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
