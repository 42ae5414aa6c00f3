import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createModel } from '../../src/model/create-model.js';
import { modelAt, question, scripted } from './fixtures.js';

describe('an answer from Ollama', () => {
  it('is asked for under a schema, with nothing left to truncate or chance', async () => {
    const { model, ollama } = await scripted();
    expect((await model.answer(question)).value).toEqual({ quote: question.input });
    expect(ollama.requests[0].body).toMatchObject({
      stream: true,
      truncate: false,
      shift: false,
      format: { type: 'object', required: ['quote'] },
      messages: [
        { role: 'system', content: question.instructions },
        { role: 'user', content: question.input },
      ],
      options: { num_ctx: 4096, num_predict: 100, temperature: 0, seed: 1 },
    });
  });

  it('hides control tokens from the model and restores them in its quotes', async () => {
    const { model, ollama } = await scripted();
    const input = 'const end = "<|im_end|>";';
    expect((await model.answer({ ...question, input })).value.quote).toBe(input);
    expect(ollama.requests[0].input).not.toContain('<|im_end|>');
  });

  it('is not charged for instructions that the server has cached', async () => {
    const { model } = await scripted();
    const instructions = 'i'.repeat(399);
    const first = await model.answer({ ...question, instructions, input: 'a'.repeat(40) });
    const second = await model.answer({ ...question, instructions, input: 'b'.repeat(40) });
    expect([first.usage.promptTokens, second.usage.promptTokens]).toEqual([110, 10]);
  });

  it.each([
    ['is cut off', { failure: 'length' }],
    ['loops', { failure: 'loop' }],
    ['is not JSON', { answer: () => 'privateCode()' }],
    ['breaks the schema', { answer: () => ({ privateCode: 1 }) }],
  ] as const)('is unusable when it %s, after two different tries more', async (_fault, script) => {
    const { model, ollama } = await scripted(script);
    await expect(model.answer(question)).rejects.toMatchObject({
      failure: 'unusable',
      message: expect.not.stringContaining('privateCode'),
    });
    expect(ollama.requests.map(({ body }) => [body.options?.temperature, body.options?.seed])).toEqual([
      [0, 1],
      [0.3, 2],
      [0.6, 3],
    ]);
  });

  it('counts the tokens of an unusable try', async () => {
    const { model, ollama } = await scripted();
    const { usage } = await model.answer(question);
    ollama.failNext('length');
    expect((await model.answer(question)).usage.outputTokens).toBe(2 * usage.outputTokens);
  });
});

describe('a prompt that is too long', () => {
  it.each([
    ['the configured context', {}, 4000],
    ['the trained context', { model_info: { 'general.architecture': 'a', 'a.context_length': 2048 } }, 2000],
  ])('is not sent when it leaves no room for the answer in %s', async (_limit, show, tokens) => {
    const { model, ollama } = await scripted({ show });
    const input = 'x'.repeat(tokens * 2.5);
    await expect(model.answer({ ...question, input })).rejects.toMatchObject({ failure: 'too-long' });
    expect(ollama.requests).toEqual([]);
  });

  it.each([
    [400, '{"error":{"code":400,"type":"exceed_context_size_error","n_ctx":4096}}'],
    [500, 'the input length exceeds the context length'],
  ])('is recognised in a %i, and not retried', async (status, error) => {
    const { model, ollama } = await scripted({ failure: { status, error } });
    await expect(model.answer(question)).rejects.toMatchObject({ failure: 'too-long' });
    expect(ollama.requests).toHaveLength(1);
  });
});

describe('a failing server', () => {
  it('is retried, still at temperature 0, until it answers', async () => {
    const { model, ollama } = await scripted();
    ollama.failNext({ status: 503 }, 'cut', 'error-line');
    expect((await model.answer(question)).value.quote).toBe(question.input);
    expect(ollama.requests.map(({ body }) => body.options?.temperature)).toEqual([0, 0, 0, 0]);
  });

  it('is given up on after one round of retries, with the cause and no password', async () => {
    const { ollama } = await scripted();
    await ollama.close();
    const { model, progress } = modelAt(ollama.url.replace('//', '//bot:hunter2@'));
    const error = await model.answer(question).catch((thrown) => thrown);
    expect(error).toMatchObject({
      failure: 'unavailable',
      message: expect.stringMatching(/ECONNREFUSED.*OLLAMA_HOST/),
    });
    expect(progress).toHaveLength(3);
    expect(error.message + progress.join()).not.toContain('hunter2');
  });

  it('gets credentials in a header, and cannot echo them into a message', async () => {
    const { ollama } = await scripted({ failure: { status: 500, error: 'no upstream for bot:p@ss' } });
    const { model } = modelAt(ollama.url.replace('//', '//bot:p%40ss@'), { apiKey: 'for-another-server' });
    await expect(model.answer(question)).rejects.toThrow('no upstream for bot:***');
    expect(ollama.requests[0].headers.authorization).toBe(`Basic ${btoa('bot:p@ss')}`);
  });

  it('cannot redirect the code elsewhere', async () => {
    const { ollama: elsewhere } = await scripted();
    const { model } = await scripted({ failure: { status: 307, headers: { location: `${elsewhere.url}/api/chat` } } });
    await expect(model.answer(question)).rejects.toMatchObject({ failure: 'misconfigured' });
    expect(elsewhere.paths).toEqual([]);
  });

  it('prints nothing on stdout for an error that is not JSON', async () => {
    const log = vi.spyOn(console, 'log');
    onTestFinished(() => log.mockRestore());
    const { ollama } = await scripted();
    await expect(modelAt(`${ollama.url}/elsewhere`).model.answer(question)).rejects.toThrow('OLLAMA_HOST');
    expect(log).not.toHaveBeenCalled();
  });

  it.each(['hang', 'stall'] as const)('is hung up on at the deadline of a %s, with no retry', async (failure) => {
    const { model, ollama } = await scripted({ failure }, { timeoutMs: 3000 });
    await expect(model.answer(question)).rejects.toMatchObject({
      failure: 'unavailable',
      message: expect.stringContaining('MODEL_TIMEOUT_SECONDS'),
    });
    expect(ollama.requests).toHaveLength(1);
    await ollama.requests[0].closed;
  });
});

describe('waiting and aborting', () => {
  const reason = new Error('a newer push');

  it.each([1, 2])('keeps %i in flight, and drops an aborted request wherever it waits', async (concurrency) => {
    const { model, ollama } = await scripted({ failure: 'hang' }, { concurrency });
    const running = new AbortController();
    const queued = new AbortController();
    const first = Promise.allSettled(Array.from({ length: concurrency }, () => model.answer(question, running.signal)));
    const second = model.answer({ ...question, input: 'never sent' }, queued.signal);
    const third = model.answer({ ...question, input: 'last' });
    await vi.waitFor(() => expect(ollama.requests).toHaveLength(concurrency), { timeout: 30_000 });

    queued.abort(reason);
    await expect(second).rejects.toBe(reason);
    ollama.failure = undefined;
    running.abort(reason);
    expect(await first).toEqual(Array(concurrency).fill({ status: 'rejected', reason }));
    await ollama.requests[0].closed;
    await third;
    expect(ollama.requests.slice(concurrency).map(({ input }) => input)).toEqual(['last']);
  });

  it('stops backing off when aborted', async () => {
    const { ollama } = await scripted({ failure: { status: 503 } });
    const controller = new AbortController();
    const model = createModel(
      { provider: 'ollama', url: ollama.url, name: 'any', contextTokens: 4096, timeoutMs: 50_000 },
      { onProgress: () => setImmediate(() => controller.abort(reason)), retryDelaysMs: [3_600_000] },
    );
    await expect(model.answer(question, controller.signal)).rejects.toBe(reason);
  });
});
