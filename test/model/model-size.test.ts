import { expect, it } from 'vitest';
import { billionsIn } from '../../src/model/model-size.js';

it.each([
  ['qwen2.5-coder:1.5b', 1.5],
  ['Qwen3-Coder-30B-A3B-Instruct', 30],
  ['Qwen2.5-14B-Instruct-1M', 14],
  ['494M', 0.494],
  ['coder-4bit', undefined],
  ['qwen2.5-coder:latest', undefined],
])('reads the size in %s as %s', (label, billions) => {
  expect(billionsIn(label)).toBe(billions);
});
