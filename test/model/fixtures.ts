import { onTestFinished } from 'vitest';
import { z } from 'zod';
import { createModel, type ModelSettings } from '../../src/model/create-model.js';
import type { Filling, Gap } from '../../src/model/model.js';
import { type Script, startScriptedOllama } from '../support/scripted-ollama.js';

export const question = {
  instructions: 'Quote the faulty line.',
  input: 'total -= price;',
  schema: z.object({ quote: z.string() }),
  maxTokens: 100,
};

export const gap: Gap = {
  path: 'cart.ts',
  prefix: 'let total = 0;\n',
  suffix: '\nreturn total;',
  written: '',
  related: [],
  maxTokens: 20,
};

export const textOf = ({ tokens }: Filling) => tokens.map(({ text }) => text).join('');

export function modelAt(url: string, settings: Partial<ModelSettings> = {}) {
  const progress: string[] = [];
  const model = createModel(
    {
      provider: 'ollama',
      url,
      name: 'qwen2.5-coder:7b',
      contextTokens: 4096,
      thinking: 'auto',
      thinkingTokens: 4096,
      timeoutMs: 50_000,
      ...settings,
    },
    { onProgress: (message) => progress.push(message), retryDelaysMs: [0, 0, 0] },
  );
  return { model, progress };
}

export async function scripted(script: Script = {}, settings: Partial<ModelSettings> = {}) {
  const ollama = await startScriptedOllama({ answer: (input) => ({ quote: input }), ...script });
  onTestFinished(() => ollama.close());
  return { ollama, ...modelAt(ollama.url, settings) };
}
