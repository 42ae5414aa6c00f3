import nock from 'nock';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { gap, modelAt, question, textOf } from './fixtures.js';

const url = 'http://models.test/v1';
const name = 'Qwen/Qwen2.5-Coder-7B-Instruct';
const apiKey = 'sk-test-key';

beforeAll(() => nock.disableNetConnect());
afterEach(() => nock.cleanAll());

function setUp(listed: object[] = [{ id: name }]) {
  const server = nock(url, { reqheaders: { authorization: `Bearer ${apiKey}` } });
  server.get('/models').reply(200, { data: listed });
  return { server, ...modelAt(url, { provider: 'openai', name, apiKey }) };
}

const events = (...messages: object[]) =>
  `: ping\r\n\r\n${messages.map((message) => `data: ${JSON.stringify(message)}\r\n\r\n`).join('')}data: [DONE]\r\n\r\n`;
const choice = (fields: object) => ({ choices: [fields] });
const finish = choice({ finish_reason: 'stop', logprobs: null });

describe('an OpenAI-compatible server', () => {
  it('answers under a schema', async () => {
    const { server, model } = setUp();
    const usage = { choices: [], usage: { prompt_tokens: 30, completion_tokens: 6 } };
    const parts = ['{"quote":', '"größe"}'].map((content) => choice({ delta: { content } }));
    server
      .post('/chat/completions', (body) => body.response_format.json_schema.schema.required[0] === 'quote')
      .reply(200, events(...parts, finish, usage));
    expect(await model.answer(question)).toEqual({
      value: { quote: 'größe' },
      usage: { promptTokens: 30, outputTokens: 6, seconds: expect.any(Number) },
    });
    expect(await model.prepare()).toEqual({ digest: name, billions: 7, canFill: true, contextTokens: 3072 });
  });

  it('names the models that it has when ours is not among them', async () => {
    const { model } = setUp([{ id: 'phi-4' }]);
    await expect(model.prepare()).rejects.toThrow(/OPENAI_MODEL.*phi-4/);
  });

  it("accepts llama.cpp's one model under any name", async () => {
    const { model } = setUp([{ id: 'weights.gguf', owned_by: 'llamacpp', meta: { n_params: 1.5e9 } }]);
    expect(await model.prepare()).toMatchObject({ billions: 1.5 });
  });

  it.each([
    [401, { error: { message: 'Incorrect key sk-te**ey' } }, 'misconfigured', /HTTP 401\. Check OPENAI_API_KEY/],
    [400, { message: "This model's maximum context length is 2048" }, 'too-long', /MODEL_CONTEXT_TOKENS/],
    [422, { message: "invalid: [{'input': 'privateCode'}]" }, 'misconfigured', /\(invalid:\)/],
    [429, { error: { message: `slow down, ${apiKey}` } }, 'unavailable', /slow down, \*\*\*/],
    [200, events({ error: { message: 'engine died' } }), 'unavailable', /engine died/],
    [200, events(choice({ delta: { content: '{"quote":""}' } })), 'unusable', /before its end/],
    [200, 'data: <html>\n\n', 'misconfigured', /OPENAI_BASE_URL/],
  ])('explains a %i with %j', async (status, body, failure, message) => {
    const { server, model } = setUp();
    server.post('/chat/completions').times(4).reply(status, body);
    await expect(model.answer(question)).rejects.toMatchObject({ failure, message: expect.stringMatching(message) });
  });

  const top = { ' -': -3, ' +': -0.1, '': -4, '<|endoftext|>': -5 };
  const topList = Object.entries(top).map(([token, logprob]) => ({ token, logprob }));
  it.each([
    ['parallel arrays', { tokens: [' +'], token_logprobs: [-0.1], top_logprobs: [top] }],
    ['a content list', { content: [{ token: ' +', logprob: -0.1, top_logprobs: topList }] }],
  ])('fills a gap with odds given as %s', async (_shape, logprobs) => {
    const { server, model } = setUp();
    server
      .post('/completions', (body) => body.logprobs === 20)
      .reply(200, events(choice({ text: ' +', logprobs }), finish));
    const alternatives = [
      { text: ' +', logprob: -0.1 },
      { text: ' -', logprob: -3 },
    ];
    expect(await model.fill(gap)).toMatchObject({ tokens: [{ text: ' +', logprob: -0.1, alternatives }], ended: true });
  });

  it('joins the tokens that make up one character', async () => {
    const { server, model } = setUp();
    const logprobs = { tokens: ['\ufffd', '\ufffd'], token_logprobs: [-1, -2] };
    server.post('/completions').reply(200, events(choice({ text: '鍵', logprobs }), finish));
    expect((await model.fill(gap)).tokens).toEqual([{ text: '鍵', logprob: -3, alternatives: [] }]);
  });

  it('settles for fewer alternatives where 20 are refused, and remembers that', async () => {
    const { server, model } = setUp();
    server.post('/completions', (body) => body.logprobs === 20).reply(400, { message: 'logprobs must be at most 5' });
    server
      .post('/completions', (body) => body.logprobs === 5)
      .twice()
      .reply(200, events(choice({ text: 'x', logprobs: { tokens: ['x'], token_logprobs: [0] } }), finish));
    expect([textOf(await model.fill(gap)), textOf(await model.fill(gap))]).toEqual(['x', 'x']);
  });

  it.each([
    [404, {}],
    [400, { message: 'logprobs are not supported' }],
    [200, events(choice({ text: 'x' }), finish)],
  ])('cannot fill gaps when /completions gives %i %j', async (status, body) => {
    const { server, model } = setUp();
    server.post('/completions').twice().reply(status, body);
    await expect(model.fill(gap)).rejects.toMatchObject({ failure: 'unsupported' });
  });
});
