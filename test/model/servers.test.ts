import { describe, expect, it } from 'vitest';
import type { ModelSettings } from '../../src/model/backend.js';
import { findJson } from '../../src/model/find-json.js';
import { gap, modelAt, question, scripted } from './fixtures.js';
import { SERVERS, type ServerKind, startServer, type Weights } from './scripted-servers.js';

const qwen3: Weights = { architecture: 'qwen3', thinks: 'switch' };
const MODELS: Record<string, Weights> = {
  qwen3,
  'qwen3-coder': { architecture: 'qwen3moe' },
  'gpt-oss': { architecture: 'gptoss', thinks: 'level' },
  gemma: { architecture: 'gemma4', thinks: 'switch', wrap: (json) => `\`\`\`json\n${json}\n\`\`\`` },
  devstral: { architecture: 'mistral3' },
  'deepseek-r1': { architecture: 'deepseek2', thinks: 'always' },
  codestral: { architecture: 'llama', wrap: (json) => `Here it is: ${json}` },
};

async function served(kind: ServerKind, weights: Weights, settings: Partial<ModelSettings> = {}) {
  const { url, provider, requests } = await startServer(kind, weights);
  return { requests, ...modelAt(url, { provider, name: 'served', contextTokens: undefined, ...settings }) };
}

describe.each(SERVERS)('%s', (kind) => {
  it.each(Object.entries(MODELS))('gets the answer of %s, at any effort, with no retry', async (_name, weights) => {
    for (const thinking of ['auto', false, 'high'] as const) {
      const { model, progress } = await served(kind, weights, { thinking });
      expect((await model.answer(question)).value).toEqual({ quote: 'final' });
      expect(progress).toEqual([]);
    }
  });

  it('counts the thinking, and can switch it off', async () => {
    const spent = async (thinking: 'auto' | false) =>
      (await (await served(kind, qwen3, { thinking })).model.answer(question)).usage.outputTokens;
    expect(await spent('auto')).toBeGreaterThan(3000);
    expect(await spent(false)).toBeLessThan(20);
  });

  it.each(['qwen3', 'gpt-oss'])('gets an answer from a %s that would think for ever', async (name) => {
    const { model } = await served(kind, { ...qwen3, ...MODELS[name], thought: 1e6 });
    expect((await model.answer(question)).value).toEqual({ quote: 'final' });
  });

  it('names the setting, and none of the thoughts, when the thinking cannot be stopped', async () => {
    const weights: Weights = { architecture: 'deepseek2', thinks: 'always', thought: 6000 };
    await expect((await served(kind, weights)).model.answer(question)).rejects.toThrow(
      /^The model did not get from thinking to the end of its answer. Raise MODEL_THINKING_TOKENS, or lower MODEL_THINKING.$/,
    );
    const { model } = await served(kind, weights, { thinkingTokens: 100_000 });
    expect((await model.answer(question)).value).toEqual({ quote: 'final' });
  });
});

it.each(['Ollama 0.33', 'llama.cpp'] as const)('believes %s that a model does not think', async (kind) => {
  const { model, requests } = await served(kind, { architecture: 'qwen3moe' });
  await model.answer(question);
  expect(requests.map((body) => body.options?.num_predict ?? body.max_tokens)).toEqual([question.maxTokens]);
});

it('sends a field that was refused only once', async () => {
  const { model, requests } = await served('vLLM', qwen3, { thinking: false });
  await model.answer(question);
  await model.answer(question);
  expect(requests.map((body) => body.reasoning_effort)).toEqual(['none', undefined, undefined]);
});

it.each([
  ['a small model', 1.5, 28, 2, false, undefined, 8192],
  ['a model with a cheap cache', 7, 28, 4, false, undefined, 32_768],
  ['a model with a dear cache', 32, 64, 8, false, undefined, 16_384],
  ['one that also thinks', 32, 64, 8, true, undefined, 20_480],
  ['a setting', 32, 64, 8, true, 6000, 6000],
])('chooses the context for %s', async (_what, billions, layers, heads, thinks, contextTokens, expected) => {
  const model_info = {
    'general.architecture': 'a',
    'a.context_length': 131_072,
    'a.block_count': layers,
    'a.attention.head_count_kv': heads,
    'a.attention.key_length': 128,
  };
  const show = { model_info, capabilities: ['completion', ...(thinks ? ['thinking'] : [])] };
  const { model, ollama } = await scripted({ billions, show }, { contextTokens });
  await model.answer(question);
  await model.fill(gap);
  expect(ollama.requests.map(({ body }) => body.options?.num_ctx)).toEqual([expected, expected]);
});

it("clears the model's own stop strings for a fill", async () => {
  const { model, ollama } = await scripted();
  await model.fill(gap);
  expect(ollama.requests[0]?.body.options?.stop).toEqual([]);
});

it.each([
  ['{"a":"</think>"}', '{"a":"</think>"}'],
  ['```json\n{"a":"```"}\n```\nNote the {braces}.', '{"a":"```"}'],
  ['Perhaps {"a":0}.</think>\n{"a":{"b":1}}', '{"a":{"b":1}}'],
  ['[THINK]{"a":0}[/THINK]{"a":1}', '{"a":1}'],
  ['<|channel|>analysis<|message|>{"a":0}<|end|><|channel|>final<|message|>{"a":1}', '{"a":1}'],
  ['First {"a":0}, but no.\n{"a":1}', '{"a":1}'],
  ['<think>{"a":0}', undefined],
  ['<think>{"a":0}</think>I cannot say.', undefined],
  ['{"a":[{"b":1}]', undefined],
])('finds the JSON in %j', (text, json) => {
  expect(findJson(text)).toBe(json);
});
