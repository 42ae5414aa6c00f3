import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const SERVERS = ['Ollama 0.24', 'Ollama 0.33', 'vLLM', 'vLLM with no parser', 'llama.cpp', 'LM Studio'] as const;
export type ServerKind = (typeof SERVERS)[number];

export interface Weights {
  architecture: string;
  /** `always` ignores the switch. */
  thinks?: 'switch' | 'level' | 'always';
  /** Tokens of thought, at any effort but low. */
  thought?: number;
  /** What a server that ignores the schema makes of the answer. */
  wrap?: (json: string) => string;
}

interface Body {
  think?: boolean | string;
  options?: { num_predict: number; num_ctx: number };
  max_tokens?: number;
  reasoning_effort?: string;
  chat_template_kwargs?: { enable_thinking?: boolean; reasoning_effort?: string };
}

const CONTEXT = 40_960;
const ANSWER = '{"quote":"final"}';
const TEMPLATES = { switch: '{% if enable_thinking %}', level: '{{ reasoning_effort }}', always: '<think>' };

/** Serves one model as `served`, a name that tells nothing. */
export async function startServer(kind: ServerKind, weights: Weights) {
  const { architecture, thinks, thought = 3000, wrap = (json) => json } = weights;
  const requests: Body[] = [];

  /** Thinking counts against the limit, and holds a draft that must not be taken for the answer. */
  function generate(think: boolean | string | undefined, limit = 16) {
    const isOff = !thinks || (think === false && thinks !== 'always');
    const tokens = isOff ? 0 : think === 'low' ? 50 : thought;
    const thinking = isOff ? '' : `${'hmm '.repeat(Math.min(tokens, limit))}{"quote":"draft"}`;
    const isCut = tokens + 5 > limit;
    const content = isCut || (thinks === 'level' && think === false) ? '' : wrap(ANSWER);
    return { thinking, content, finish: isCut ? 'length' : 'stop', tokens: Math.min(tokens + 5, limit) };
  }

  function ollama(path: string, { think, options }: Body): [number, unknown] {
    if (path === '/api/version') return [200, { version: `${kind.slice(7)}.0` }];
    if (path === '/api/tags') return [200, { models: [{ name: 'served:latest', digest: 'c0ffee' }] }];
    if (path === '/api/show') {
      const model_info = { 'general.architecture': architecture, [`${architecture}.context_length`]: CONTEXT };
      return [200, { capabilities: ['completion', ...(thinks ? ['thinking'] : [])], model_info }];
    }
    if (think && !thinks) return [400, { error: '"served" does not support thinking' }];
    if (typeof think === 'string' && thinks !== 'level' && kind === 'Ollama 0.24')
      return [400, { error: `think value "${think}" is not supported for this model` }];
    const { thinking, content, finish, tokens } = generate(think, options?.num_predict);
    // With a schema, the answer is generated in a second pass.
    const last = { done: true, done_reason: finish, eval_count: content && kind === 'Ollama 0.33' ? 5 : tokens };
    const lines = [{ message: { content: '', thinking } }, { message: { content } }, last];
    return [200, lines.map((line) => `${JSON.stringify(line)}\n`).join('')];
  }

  function openAi(path: string, body: Body): [number, unknown] {
    const isVllm = kind.startsWith('vLLM');
    if (path === '/v1/models') {
      const own = isVllm
        ? { owned_by: 'vllm', root: `weights/${architecture}`, max_model_len: CONTEXT }
        : { owned_by: kind === 'llama.cpp' ? 'llamacpp' : 'organization_owner' };
      return [200, { data: [{ id: 'served', ...own }] }];
    }
    if (path === '/props' && kind === 'llama.cpp') {
      const chat_template = thinks ? TEMPLATES[thinks] : '{{ messages }}';
      return [200, { chat_template, default_generation_settings: { n_ctx: CONTEXT } }];
    }
    if (path === '/api/v1/models' && kind === 'LM Studio') {
      const loaded_instances = [{ id: 'served', config: { context_length: CONTEXT } }];
      const capabilities = { reasoning: thinks && { default: 'on' } };
      return [200, { models: [{ key: 'served', architecture, params_string: '9B', loaded_instances, capabilities }] }];
    }
    if (path !== '/v1/chat/completions') return [404, { error: 'no such route' }];
    const { reasoning_effort: effort, chat_template_kwargs: kwargs, max_tokens: limit = 16 } = body;
    if (isVllm && effort === 'none') return [400, { error: { message: "1 validation error:\n{'loc': ('body',)}" } }];
    if (isVllm && kwargs && architecture === 'mistral3')
      return [400, { error: { message: 'chat_template is not supported for Mistral tokenizers.' } }];
    if (isVllm && limit > CONTEXT) return [400, { error: { message: `The maximum context length is ${CONTEXT}.` } }];

    const level = kind === 'llama.cpp' ? kwargs?.reasoning_effort : effort;
    const { thinking, content, finish, tokens } = generate(thinks === 'level' ? level : kwargs?.enable_thinking, limit);
    let choice: object = {
      delta: { content, [isVllm ? 'reasoning' : 'reasoning_content']: thinking },
      finish_reason: finish,
    };
    if (kind === 'vLLM with no parser' && thinking)
      choice = { delta: { content: `<think>${thinking}${content && '</think>'}${content}` }, finish_reason: finish };
    // It holds the thinking to the schema, and so ends before any content.
    if (kind === 'LM Studio' && thinks === 'switch')
      choice = { delta: { content: '', reasoning_content: ANSWER }, finish_reason: 'stop' };
    const events = [{ choices: [choice] }, { choices: [], usage: { prompt_tokens: 20, completion_tokens: tokens } }];
    return [200, `${events.map((event) => `data: ${JSON.stringify(event)}\n\n`).join('')}data: [DONE]\n\n`];
  }

  const isOllama = kind.startsWith('Ollama');
  const server = createServer(async (request, response) => {
    const [path = ''] = (request.url ?? '').split('?');
    const body: Body = JSON.parse((await readText(request)) || '{}');
    if (path.includes('/chat')) requests.push(body);
    const [status, reply] = (isOllama ? ollama : openAi)(path, body);
    response.writeHead(status, { 'content-type': 'application/json', connection: 'close' });
    response.end(typeof reply === 'string' ? reply : JSON.stringify(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${isOllama ? '' : '/v1'}`;
  return { url, provider: isOllama ? ('ollama' as const) : ('openai' as const), requests };
}
