import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { options } from '../../src/config/options.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';

it('lists every problem at once, without the values', () => {
  const load = () => loadSettings({ PORT: 'eighty', REDIS_URL: 'hunter2', MODEL_PROVIDER: 'openai' }, ['GITLAB_TOKEN']);
  for (const name of ['PORT', 'REDIS_URL', 'GITLAB_TOKEN', 'OPENAI_BASE_URL', 'OPENAI_MODEL'])
    expect(load).toThrow(name);
  expect(load).not.toThrow('hunter2');
});

it.each([
  ['0.0.0.0', 'http://127.0.0.1:11434'],
  [':8080', 'http://127.0.0.1:8080'],
  ['ollama', 'http://ollama:11434'],
  ['::1', 'http://[::1]:11434'],
  ['https://models.example.com/', 'https://models.example.com'],
])('reads OLLAMA_HOST=%s as %s', (given, url) => {
  expect(loadSettings({ OLLAMA_HOST: given }).OLLAMA_HOST).toBe(url);
});

it('takes the other names for the GitLab settings, and drops /api/v4', () => {
  const given = { GITLAB_API_URL: 'https://example.com/gitlab/api/v4/', GITLAB_PERSONAL_ACCESS_TOKEN: 'abc' };
  expect(loadSettings(given, ['GITLAB_URL', 'GITLAB_TOKEN'])).toMatchObject({
    GITLAB_URL: 'https://example.com/gitlab',
    GITLAB_TOKEN: 'abc',
  });
});

it.each(['utf8', 'utf16le'])('reads a .env saved on Windows as %s, under the environment', (encoding) => {
  const file = join(mkdtempSync(join(tmpdir(), 'nitless-')), '.env');
  writeFileSync(file, '\uFEFFPORT = "9000" \r\nHOST=a\r\nREDIS_URL=\r\n', encoding);
  expect(readEnvironment({ HOST: 'b' }, file)).toEqual({ PORT: '9000', HOST: 'b' });
});

it('explains exactly the declared settings in .env.example', () => {
  const explained = [...readFileSync('.env.example', 'utf8').matchAll(/^(?:# )?([A-Z_]+)=/gm)].map(([, name]) => name);
  expect(explained.sort()).toEqual(Object.keys(options.shape).sort());
});

it('names a value that was saved in a legacy code page, and minds no comment that was', () => {
  const file = join(mkdtempSync(join(tmpdir(), 'nitless-')), '.env');
  writeFileSync(file, '# für alle\nHOST=a\n', 'latin1');
  expect(loadSettings(readEnvironment({}, file)).HOST).toBe('a');
  writeFileSync(file, 'GITLAB_WEBHOOK_SECRET=grüße\n', 'latin1');
  expect(() => loadSettings(readEnvironment({}, file))).toThrow('GITLAB_WEBHOOK_SECRET holds bytes that are not UTF-8');
});

it('documents every setting', () => {
  const page = readFileSync('docs/settings.md', 'utf8');
  expect(Object.keys(options.shape).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
