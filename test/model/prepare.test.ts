import { describe, expect, it } from 'vitest';
import { question, scripted } from './fixtures.js';

describe('preparing an Ollama model', () => {
  it('describes it, and asks only once', async () => {
    const { model, ollama } = await scripted({ billions: 1.5 });
    const [info] = await Promise.all([model.prepare(), model.prepare()]);
    await model.answer(question);
    expect(info).toEqual({ digest: 'c0ffee', billions: 1.5, canFill: true, contextTokens: 4096 });
    expect(ollama.paths).toEqual(['/api/version', '/api/show', '/api/tags', '/api/chat']);
  });

  it('pulls a missing model, and tells of it in a few lines', async () => {
    const download = Array.from({ length: 501 }, (_, step) => ({
      status: 'pulling',
      total: 5e9,
      completed: step * 1e7,
    }));
    const { model, progress } = await scripted({ installed: false, pull: [...download, { status: 'success' }] });
    await model.prepare();
    expect(progress).toHaveLength(13);
    expect(progress).toContain('Pulling qwen2.5-coder:7b: 50% of 5.0 GB');
  });

  it('pulls again a model that was removed meanwhile', async () => {
    const { model, ollama } = await scripted();
    await model.prepare();
    ollama.installed = false;
    await model.answer(question);
    expect(ollama.paths).toContain('/api/pull');
  });

  it.each([
    ['misconfigured', [{ error: 'pull model manifest: file does not exist' }]],
    ['unavailable', [{ error: 'no space left on device' }]],
    ['unavailable', [{ status: 'pulling manifest' }]],
  ])('is %s after the pull %j, and does not remember that', async (failure, pull) => {
    const { model, ollama } = await scripted({ installed: false, pull });
    await expect(model.prepare()).rejects.toMatchObject({ failure, message: expect.stringContaining('OLLAMA_MODEL') });
    ollama.pull = undefined;
    await expect(model.prepare()).resolves.toMatchObject({ billions: 7 });
  });

  it.each([
    ['gpt-oss:120b-cloud', {}],
    ['glm-4.6:cloud', {}],
    ['innocent', { remote_host: 'https://cloud.example' }],
  ])('refuses the cloud model %s unless it is allowed', async (name, show) => {
    const { model, ollama } = await scripted({ show }, { name });
    await expect(model.answer(question)).rejects.toMatchObject({
      failure: 'misconfigured',
      message: expect.stringContaining('OLLAMA_ALLOW_CLOUD'),
    });
    expect(ollama.requests).toEqual([]);
    const allowed = await scripted({ show }, { name, allowCloud: true });
    await expect(allowed.model.answer(question)).resolves.toHaveProperty('value');
  });

  it.each([{ version: '0.4.7' }, { show: { capabilities: ['embedding'] } }])('refuses %j', async (script) => {
    const { model } = await scripted(script);
    await expect(model.prepare()).rejects.toMatchObject({ failure: 'misconfigured' });
  });

  it.each([
    [false, 'qwen2.5-coder', { version: '0.12.9' }],
    [true, 'qwen2.5-coder', { version: '0.12.11' }],
    [true, 'qwen3-coder:30b', { version: '0.0.0' }],
    [false, 'llama3.1:8b', {}],
    [true, 'our-reviewer', { show: { model_info: { 'general.basename': 'Qwen2.5-Coder' } } }],
  ])('says canFill is %s for %s on %j', async (canFill, name, script) => {
    const { model } = await scripted(script, { name });
    expect(await model.prepare()).toMatchObject({ canFill });
  });
});
