import type { Network } from '../config/network.js';
import type { ModelInfo, PredictedToken, Usage } from './model.js';

export interface ModelSettings {
  provider: 'ollama' | 'openai';
  /** Already normalised. May carry `user:password@`. */
  url: string;
  name: string;
  /** Sent to OpenAI-compatible servers only. */
  apiKey?: string;
  contextTokens: number;
  timeoutMs: number;
  /** Requests in flight at once; 1 by default. */
  concurrency?: number;
  allowCloud?: boolean;
  network?: Network;
}

export interface ServedModel extends Omit<ModelInfo, 'canFill'> {
  /** Every name that the model goes by, since an alias hides the family. */
  names: string[];
  /** The longest context that the model or server allows, where it tells. */
  contextLimit: number | undefined;
  /** False only where the server is known to give none. */
  givesLogprobs: boolean;
}

export interface ChatRequest {
  messages: { role: 'system' | 'user'; content: string }[];
  format: object;
  maxTokens: number;
  temperature: number;
  seed: number;
}

export interface CompletionRequest {
  prompt: string;
  maxTokens: number;
}

/** One message of a streamed reply. */
export interface Chunk {
  text: string;
  tokens: PredictedToken[];
  /** Why generation ended, such as `stop` or `length`. */
  finish?: string;
  counts?: Partial<Usage>;
}

/** One server's protocol. Queueing, deadlines, retries and judging the reply are left to the caller. */
export interface Backend {
  /** Calls `renewDeadline` as a download advances, since that may take far longer than any answer. */
  prepare(signal: AbortSignal, renewDeadline: () => void): Promise<ServedModel>;
  chat(request: ChatRequest, signal: AbortSignal): AsyncIterable<Chunk>;
  /** Continues a raw prompt greedily. */
  complete(request: CompletionRequest, signal: AbortSignal): AsyncIterable<Chunk>;
}
