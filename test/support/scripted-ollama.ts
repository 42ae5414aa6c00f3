import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import type { PredictedToken } from '../../src/model/model.js';

export interface FillPrompt {
  prefix: string;
  suffix: string;
  written: string;
}

/** An HTTP status, or a way for a reply to go wrong once its request is accepted. */
export type Failure =
  | { status: number; error?: string; headers?: Record<string, string> }
  | 'hang' // never sends headers
  | 'stall' // sends the text, then nothing more
  | 'cut' // the socket closes in mid-stream
  | 'error-line' // the runner dies in mid-stream
  | 'loop' // the stream ends with no final message
  | 'length'; // the output cap is reached

/** Each field can be replaced on the running server. A handler that throws gives a 500. */
export interface Script {
  /** Gets the user message. A string is sent as it is, anything else as JSON. By default every list is empty. */
  answer?: (input: string) => unknown | Promise<unknown>;
  /** What follows `written`. A string is split into tokens that the model is sure of. By default nothing. */
  fill?: (prompt: FillPrompt) => string | PredictedToken[] | Promise<string | PredictedToken[]>;
  billions?: number;
  version?: string;
  /** False until the model is pulled. */
  installed?: boolean;
  /** Merged into the reply of /api/show. */
  show?: object;
  /** The lines that /api/pull sends. */
  pull?: object[];
  /** False plays a server that ignores `logprobs`. */
  logprobs?: boolean;
  /** Fails every chat and generate request until it is unset. */
  failure?: Failure;
}

interface Schema {
  type?: string;
  enum?: unknown[];
  properties?: Record<string, Schema>;
}

export interface RecordedRequest {
  path: string;
  headers: IncomingHttpHeaders;
  body: {
    model?: string;
    messages?: { role: string; content: string }[];
    prompt?: string;
    format?: Schema;
    options?: Record<string, number>;
    [field: string]: unknown;
  };
  /** The user message, or the raw prompt. */
  input: string;
  /** Resolves when the reply is over, or the client hangs up. */
  closed: Promise<unknown>;
}

export interface ScriptedOllama extends Script {
  url: string;
  /** The chat and generate requests. */
  requests: RecordedRequest[];
  /** The path of every request, set-up included. */
  paths: string[];
  /** Fails the next chat or generate requests, one failure each. */
  failNext(...failures: Failure[]): void;
  close(): Promise<void>;
}

export async function startScriptedOllama(script: Script = {}): Promise<ScriptedOllama> {
  const failures: Failure[] = [];
  let shownModel = '';

  async function route(request: RecordedRequest, response: ServerResponse) {
    const { path, body } = request;
    if (path === '/api/version') return sendJson(response, 200, { version: ollama.version ?? '0.33.0' });
    if (path === '/api/tags') {
      const models = ollama.installed === false ? [] : [{ name: shownModel || 'qwen2.5-coder:7b', digest: 'c0ffee' }];
      return sendJson(response, 200, { models });
    }
    if (path === '/api/pull') {
      const lines = ollama.pull ?? [{ status: 'pulling manifest' }, { status: 'success' }];
      ollama.installed = lines.some((line) => 'status' in line && line.status === 'success');
      return response.end(lines.map(asLine).join(''));
    }
    if (!['/api/show', '/api/chat', '/api/generate'].includes(path)) return response.writeHead(404).end('no such page');
    if (ollama.installed === false) return sendJson(response, 404, { error: `model '${body.model}' not found` });
    if (path === '/api/show') {
      shownModel = body.model ?? '';
      return sendJson(response, 200, description(ollama));
    }
    ollama.requests.push(request);
    return generate(ollama, request, response, failures.shift() ?? ollama.failure);
  }

  const server = createServer(async (incoming, response) => {
    const { url: path = '', headers } = incoming;
    const closed = new Promise((resolve) => response.once('close', resolve));
    ollama.paths.push(path);
    try {
      const body: RecordedRequest['body'] = JSON.parse((await readText(incoming)) || '{}');
      const input = body.prompt ?? body.messages?.at(-1)?.content ?? '';
      await route({ path, headers, body, input, closed }, response);
    } catch (error) {
      sendJson(response, 500, { error: error instanceof Error ? error.message : String(error) });
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const ollama: ScriptedOllama = {
    ...script,
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests: [],
    paths: [],
    failNext: (...next) => void failures.push(...next),
    async close() {
      if (!server.listening) return;
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
  return ollama;
}

function description({ billions = 7, show }: Script) {
  return {
    capabilities: ['completion', 'insert'],
    details: { parameter_size: `${billions}B` },
    model_info: {
      'general.architecture': 'qwen2',
      'general.parameter_count': billions * 1e9,
      'qwen2.context_length': 32768,
    },
    ...show,
  };
}

async function generate(script: Script, request: RecordedRequest, response: ServerResponse, failure?: Failure) {
  if (failure === 'hang') return;
  if (typeof failure === 'object') {
    return sendJson(response, failure.status, { error: failure.error ?? 'scripted failure' }, failure.headers);
  }
  const { lines, capped } =
    request.path === '/api/chat' ? await chatLines(script, request) : await fillLines(script, request);
  const text = lines.map(asLine).join('');

  response.writeHead(200, { 'content-type': 'application/x-ndjson' });
  if (failure === 'stall') return response.write(text);
  if (failure === 'cut') return response.write(text, () => response.destroy());
  if (failure === 'loop') return response.end(text);
  if (failure === 'error-line') return response.end(text + asLine({ error: 'model runner has unexpectedly stopped' }));
  const prompt = request.body.messages?.map(({ content }) => content).join('\n') ?? request.input;
  const last = {
    done: true,
    done_reason: capped || failure === 'length' ? 'length' : 'stop',
    prompt_eval_count: Math.ceil(Buffer.byteLength(prompt) / 4),
    eval_count: lines.length,
  };
  return response.end(text + asLine(last));
}

async function chatLines({ answer }: Script, { input, body }: RecordedRequest) {
  const value = answer ? await answer(input) : emptiest(body.format ?? {});
  const text = typeof value === 'string' ? value : JSON.stringify(value ?? null);
  const pieces = text.match(/.{1,4}/gsu) ?? [];
  return { lines: pieces.map((content) => ({ message: { role: 'assistant', content }, done: false })), capped: false };
}

async function fillLines({ fill, logprobs = true }: Script, { input, body }: RecordedRequest) {
  const [, prefix = '', suffix = '', written = ''] = input.split(/<\|fim_(?:prefix|suffix|middle)\|>/);
  const filling = (await fill?.({ prefix, suffix, written })) ?? '';
  const tokens = typeof filling === 'string' ? sureTokens(filling) : filling;
  const kept = tokens.slice(0, body.options?.num_predict);
  const lines = kept.map(({ text, logprob, alternatives }) => {
    const top_logprobs = alternatives.map((other) => ({ token: other.text, logprob: other.logprob }));
    return { response: text, done: false, logprobs: logprobs ? [{ token: text, logprob, top_logprobs }] : undefined };
  });
  return { lines, capped: kept.length < tokens.length };
}

/** Words and single signs, each with the space before it. The other 19 candidates match no code, and are far behind. */
function sureTokens(text: string): PredictedToken[] {
  const unlikely = Array.from({ length: 19 }, (_, rank) => ({ text: `¤${rank}`, logprob: -15 - rank / 10 }));
  return (text.match(/ ?\w+| ?[^\w\s]|\n|[^\S\n]+(?= \S)|[^\S\n]+/gu) ?? []).map((piece) => ({
    text: piece,
    logprob: -0.01,
    alternatives: [{ text: piece, logprob: -0.01 }, ...unlikely],
  }));
}

function emptiest({ type = 'null', enum: choices, properties = {} }: Schema): unknown {
  if (choices) return choices[0];
  if (type !== 'object') return { array: [], string: '', boolean: false, number: 0, integer: 0 }[type] ?? null;
  return Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, emptiest(schema)]));
}

function asLine(message: object) {
  return `${JSON.stringify(message)}\n`;
}

function sendJson(response: ServerResponse, status: number, body: object, headers?: Record<string, string>) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}
