import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { reviewerEnvironment } from '../../src/cli/reviewer-environment.js';
import { loadSettings, usedOf } from '../../src/config/settings.js';
import { personalPath } from '../../src/config/settings-file.js';
import { hasGit, startClone, writeFiles } from '../support/clone.js';
import { scratchFolder } from '../support/world.js';

const OURS = 'FINDER_RULES=false\n';
const OPENAI = 'MODEL_PROVIDER=openai\nOPENAI_BASE_URL=http://127.0.0.1:1/v1\nOPENAI_MODEL=big\n';

function folderWith(files) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return folder;
}

async function read(folder, shell = {}, changed = []) {
  const said = [];
  const place = { folder, changed, shell: { XDG_CONFIG_HOME: scratchFolder(), ...shell } };
  return { ...(await reviewerEnvironment((line) => said.push(line), place)), said: said.join('\n') };
}

async function expectPassedOver(reading, reason) {
  const { said, FINDER_RULES, MODEL_PROVIDER } = await reading;
  expect([FINDER_RULES, MODEL_PROVIDER]).toEqual([undefined, undefined]);
  expect(said).toMatch(new RegExp(`^Passed over .*\\.env: .*${reason}`));
}

describe.runIf(hasGit)('in a clone', () => {
  it('passes over a tracked .env, in any folder, behind a link, and whatever the project calls itself', async () => {
    const { root } = startClone({
      'package.json': '{"name":"nitless"}',
      '.env': OURS,
      'api/.env': OURS,
      'web/dev.env': OURS,
    });
    symlinkSync('dev.env', join(root, 'web/.env'));
    for (const folder of ['.', 'api', 'web']) await expectPassedOver(read(join(root, folder)), 'git tracks it');
  });

  it('obeys an untracked one that is meant for nitless', async () => {
    const { root } = startClone({ 'api/.env': OURS });
    writeFiles(root, { '.env': `${OURS}OLLAMA_MODEL=small\nFINDER_CLOZE=false` });
    expect(await read(root, { FINDER_CLOZE: 'true' })).toMatchObject({
      FINDER_RULES: 'false',
      FINDER_CLOZE: 'true',
      OLLAMA_MODEL: 'small',
      said: `Read settings from ${join(root, '.env')}.`,
    });
  });

  it('obeys the one at the top in every folder, under the one that is there', async () => {
    const { root } = startClone({ 'api/.env': 'FINDER_SECRETS=false' });
    writeFiles(root, { '.env': `${OURS}OLLAMA_MODEL=small`, 'web/.env': 'FINDER_RULES=true' });
    const [api, web] = [await read(join(root, 'api')), await read(join(root, 'web'))];
    expect([api.FINDER_SECRETS, api.FINDER_RULES, api.OLLAMA_MODEL]).toEqual([undefined, 'false', 'small']);
    expect([web.FINDER_RULES, web.OLLAMA_MODEL]).toEqual(['true', 'small']);
  });
});

it.each([
  ["an application's", { '.env': `${OPENAI}LOG_LEVEL=WARNING\nGITLAB_TOKEN=abc\nFINDER_RULES=\n` }, {}, [], 'no name'],
  ["a hook receiver's", { '.env': `${OPENAI}GITLAB_WEBHOOK_SECRET=abc\nDATABASE=app` }, {}, [], 'no name'],
  ['one in a clone that git refuses', { '.env': OURS, '.git': 'gitdir: gone' }, {}, [], 'git cannot say'],
  ['one in a pipeline', { '.env': OURS }, { GITLAB_CI: 'true' }, [], 'pipeline'],
  ['one that the diff adds', { '.env': OURS }, {}, [{ path: '.env', status: 'added' }], 'part of the change'],
])('passes over %s', (_name, files, shell, changed, reason) =>
  expectPassedOver(read(folderWith(files), shell, changed), reason),
);

it("puts a filled-in .env.example over the person's own file", async () => {
  const XDG_CONFIG_HOME = folderWith({ 'nitless/env': 'OLLAMA_MODEL=mine\nGITLAB_TOKEN=mine' });
  const folder = folderWith({ '.env': 'GITLAB_TOKEN=bot\nGITLAB_WEBHOOK_SECRET=abc' });
  expect(await read(folder, { XDG_CONFIG_HOME })).toMatchObject({
    OLLAMA_MODEL: 'mine',
    GITLAB_TOKEN: 'bot',
    said: expect.stringContaining(join('nitless', 'env')),
  });
});

it('lets no file switch the provider of a model that the shell names', async () => {
  const folder = folderWith({ '.env': OURS + OPENAI });
  const XDG_CONFIG_HOME = folderWith({ 'nitless/env': OPENAI });
  expect((await read(folder)).MODEL_PROVIDER).toBe('openai');
  expect((await read(folder, { OPENAI_MODEL: 'other' })).MODEL_PROVIDER).toBe('openai');
  const named = await read(folder, { OLLAMA_MODEL: 'small', XDG_CONFIG_HOME });
  expect([named.MODEL_PROVIDER, named.FINDER_RULES]).toEqual([undefined, 'false']);
  expect(named.said).toContain('Passed over its MODEL_PROVIDER');
});

it.each([
  ['linux', { HOME: '/people/me' }, '/people/me/.config'],
  ['linux', { HOME: '/people/me', XDG_CONFIG_HOME: '/settings' }, '/settings'],
  ['linux', { HOME: '/people/me', XDG_CONFIG_HOME: '.' }, '/people/me/.config'],
  ['darwin', { HOME: '/people/me' }, '/people/me/Library/Application Support'],
  ['win32', { APPDATA: '/people/me/Roaming' }, '/people/me/Roaming'],
])("finds a person's file on %s with %j", (platform, shell, folder) => {
  expect(personalPath(shell, platform)).toBe(join(folder, 'nitless', 'env'));
});

it('checks only the settings that a command uses', () => {
  const foreign = { LOG_LEVEL: 'WARNING', PORT: 'http', REDIS_URL: 'cache', GITLAB_URL: 'x', OPENAI_BASE_URL: 'x' };
  const load = (more) => loadSettings(usedOf({ ...foreign, ...more }, ['model', 'review']));
  expect(load({ FINDER_RULES: 'false' }).FINDER_RULES).toBe(false);
  expect(() => load({ FINDER_RULES: 'perhaps' })).toThrow('FINDER_RULES');
  expect(() => load({ MODEL_PROVIDER: 'openai' })).toThrow('OPENAI_BASE_URL');
});
