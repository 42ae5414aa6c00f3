import type { Network } from '../config/network.js';
import type { ModelInfo, PredictedToken, Usage } from './model.js';
import type { Effort, Thinks } from './thinking.js';

export interface ModelSettings {
  provider: 'ollama' | 'openai';
  /** Already normalised. May carry `user:password@`. */
  url: string;
  name: string;
  /** Sent to OpenAI-compatible servers only. */
  apiKey?: string;
  /** By default it is chosen from the model. */
  contextTokens?: number;
  thinking: Effort;
  /** For each answer, on top of the answer's own. */
  thinkingTokens: number;
  timeoutMs: number;
  /** Requests in flight at once; 1 by default. */
  concurrency?: number;
  allowCloud?: boolean;
  network?: Network;
}

export interface ServedModel extends Omit<ModelInfo, 'canFill' | 'contextTokens'> {
  /** Every name that the model goes by, since an alias hides the family. */
  names: string[];
  /** The longest context that the model or server allows, where it tells. */
  contextLimit: number | undefined;
  /** False only where the server is known to give none. */
  givesLogprobs: boolean;
  thinks: Thinks;
  /** The most memory that a token of context takes, where the server tells the model's shape. */
  cacheBytesPerToken?: number;
}

export interface ChatRequest {
  messages: { role: 'system' | 'user'; content: string }[];
  format: object;
  contextTokens: number;
  /** Thinking included. */
  maxTokens: number;
  thinks: Thinks;
  effort: Effort;
  temperature: number;
  seed: number;
}

export interface CompletionRequest {
  prompt: string;
  contextTokens: number;
  maxTokens: number;
}

/** One message of a streamed reply. */
export interface Chunk {
  text: string;
  thinking?: string;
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
