import { describe, expect, it } from 'vitest';
import { gap, question, scripted, textOf } from './fixtures.js';

const fill = () => 'total += price;\nlog(total);';
const token = (text: string) => ({ text, logprob: -0.5, alternatives: [{ text, logprob: -0.5 }] });

describe('filling a gap through Ollama', () => {
  it('sends a raw prompt that needs no reload, and returns the odds', async () => {
    const { model, ollama } = await scripted({ fill });
    await model.answer(question);
    const filling = await model.fill({ ...gap, written: '  ', related: [{ path: 'price.ts', text: 'let price;' }] });

    expect(textOf(filling)).toBe(fill());
    expect(filling.ended).toBe(true);
    expect(filling.tokens[0].alternatives).toHaveLength(20);
    const [chat, generate] = ollama.requests.map(({ body }) => body);
    expect(generate).toMatchObject({
      prompt:
        '<|file_sep|>price.ts\nlet price;\n<|file_sep|>cart.ts\n' +
        '<|fim_prefix|>let total = 0;\n<|fim_suffix|>\nreturn total;<|fim_middle|>  ',
      raw: true,
      logprobs: true,
      top_logprobs: 20,
      truncate: false,
      shift: chat.shift,
      options: { num_ctx: chat.options?.num_ctx, num_predict: 20, temperature: 0 },
    });
  });

  it('disarms every part of the gap, and takes the disarming out of an echo', async () => {
    const { model, ollama } = await scripted({ fill: ({ prefix }) => prefix });
    const text = '<|fim_middle|>';
    const filling = await model.fill({
      ...gap,
      path: text,
      prefix: text,
      suffix: text,
      written: text,
      related: [{ path: text, text }],
    });
    expect(ollama.requests[0].input.split(text)).toHaveLength(2);
    expect(textOf(filling)).toBe(text);
  });

  it('hangs up once it has enough, and charges a continuation only for what is new', async () => {
    const { model, ollama } = await scripted({ fill, failure: 'stall' });
    const enough = (tokens: unknown[]) => tokens.length === 2;
    const first = await model.fill({ ...gap, enough });
    await ollama.requests[0].closed;
    const second = await model.fill({ ...gap, written: 'total -=', enough });

    const [before, after] = ollama.requests.map(({ input }) => input);
    expect(after).toBe(`${before}total -=`);
    expect(first).toMatchObject({
      ended: false,
      usage: { promptTokens: Math.ceil(before.length / 4), outputTokens: 2, seconds: expect.any(Number) },
    });
    expect(second.usage).toEqual({ promptTokens: 2, outputTokens: 2, seconds: expect.any(Number) });
  });

  it.each([
    ['a stop string', { stop: [';\n'] }, undefined, 'total += price;\n'],
    ['the cap', { maxTokens: 1 }, undefined, 'total'],
    ['a dropped stream', {}, 'loop', fill()],
  ] as const)('does not count %s as the model ending the gap', async (_cause, limits, failure, text) => {
    const { model } = await scripted({ fill, failure });
    const filling = await model.fill({ ...gap, ...limits });
    expect([textOf(filling), filling.ended]).toEqual([text, false]);
  });

  it('ends at a marker that the server lets through', async () => {
    const { model } = await scripted({ fill: () => ['done', '<|file_sep|>', 'next.ts'].map(token) });
    expect(await model.fill(gap)).toMatchObject({ tokens: [token('done')], ended: true });
  });

  it('passes on an error from `enough` as it is', async () => {
    const { model } = await scripted({ fill });
    const bug = new RangeError('ours');
    const enough = () => {
      throw bug;
    };
    await expect(model.fill({ ...gap, enough })).rejects.toBe(bug);
  });

  it.each([
    ['an unknown family', {}, 'llama3.1:8b', 0],
    ['an old server', { version: '0.11.0' }, 'qwen2.5-coder', 0],
    ['a server that sends no odds', { logprobs: false }, 'qwen2.5-coder', 1],
  ])('is unsupported with %s, and not retried', async (_cause, script, name, requests) => {
    const { model, ollama } = await scripted({ fill, ...script }, { name });
    await expect(model.fill(gap)).rejects.toMatchObject({ failure: 'unsupported' });
    expect(ollama.requests).toHaveLength(requests);
  });

  it('refuses a gap that does not fit', async () => {
    const { model } = await scripted();
    await expect(model.fill({ ...gap, prefix: 'x'.repeat(11_000) })).rejects.toMatchObject({ failure: 'too-long' });
  });

  it.each([
    ['starcoder2:3b', '<file_sep>b.ts\nB\n<file_sep><fim_prefix>cart.ts\nP<fim_suffix>S<fim_middle>'],
    ['deepseek-coder-v2', '<｜fim▁begin｜>P<｜fim▁hole｜>S<｜fim▁end｜>'],
  ])('uses the markers of %s', async (name, prompt) => {
    const { model, ollama } = await scripted({}, { name });
    await model.fill({ ...gap, prefix: 'P', suffix: 'S', related: [{ path: 'b.ts', text: 'B' }] });
    expect(ollama.requests[0].input).toBe(prompt);
  });
});
