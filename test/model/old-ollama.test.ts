import nock from 'nock';
import { describe, expect, it } from 'vitest';
import { modelAt, question } from './fixtures.js';

nock.disableNetConnect();

describe('an Ollama that ignores `truncate`', () => {
  it('is not believed when the prompt filled its window', async () => {
    const last = { message: { content: '{"quote":""}' }, done: true, done_reason: 'stop', prompt_eval_count: 4096 };
    nock('http://ollama.test:11500')
      .get('/api/version')
      .reply(200, { version: '0.9.6' })
      .post('/api/show')
      .reply(200, {})
      .get('/api/tags')
      .reply(200, { models: [] })
      .post('/api/chat')
      .reply(200, last);
    const { model } = modelAt('http://ollama.test:11500');
    await expect(model.answer(question)).rejects.toMatchObject({ failure: 'too-long' });
  });
});
