import { expect, it } from 'vitest';
import { checkSettings } from '../../src/setup/check-settings.js';
import { linesOf } from './support.js';

const inShell = (environment) => linesOf(checkSettings({ environment, files: [] }));
const inFile = (values) => linesOf(checkSettings({ environment: values, files: [{ path: '.env', values }] }));

it.each([
  ['OLAMA_MODEL', 'OLLAMA_MODEL'],
  ['OLLAMA_MODELS', 'OLLAMA_MODEL'],
  ['GITLAB_TOKNE', 'GITLAB_TOKEN'],
  ['REDIS_ULR', 'REDIS_URL'],
  ['gitlab_url', 'GITLAB_URL'],
  ['GITLAB_ALLOWED_PROJECT', 'GITLAB_ALLOWED_PROJECTS'],
  ['GITLAB_WEB_HOOK_SECRET', 'GITLAB_WEBHOOK_SECRET'],
  ['FINDER_READTHROUGH', 'FINDER_READ_THROUGH'],
  ['NITLESS_PORT', 'PORT'],
])('names %s wherever it is set, without its value', async (name, meant) => {
  const advice = `is no setting, and has no effect. Did you mean ${meant}?`;
  expect(await inShell({ [name]: 'value' })).toBe(`warn Setting: ${name} in the environment ${advice}`);
  expect(await inFile({ [name]: 'value' })).toBe(`ok Setting: Read .env.\nwarn Setting: ${name} in .env ${advice}`);
});

it.each([
  ['PROT', 'PORT'],
  ['MODEL_TIMEOUT', 'MODEL_TIMEOUT_SECONDS'],
  ['PASSWORD_DASHBOARD', 'DASHBOARD_PASSWORD'],
  ['OLLAMA_URL', 'OLLAMA_HOST'],
  ['GITLAB_URI', 'GITLAB_URL'],
])('names %s only in a file', async (name, meant) => {
  expect(await inShell({ [name]: 'value' })).toBe('');
  expect(await inFile({ [name]: 'value' })).toContain(`Did you mean ${meant}?`);
});

it("says nothing of other programs' variables", async () => {
  const names = `HOME HOSTNAME HOSTS POST PATH GITHUB_TOKEN GITHUB_API_URL GITLAB_CI GITLAB_USER_ID GITLAB_HOST GITLAB_URL
    FTP_PROXY ALL_PROXY GOPROXY https_proxy no_proxy OLLAMA_KEEP_ALIVE OLLAMA_NO_CLOUD OLLAMA_NUM_PARALLEL OPENAI_ORG_ID
    REDIS_PORT XDG_DATA_DIRS NODE_ENV COMPOSE_FILE BOT_LISTEN NITLESS_FAIL_ON NITLESS_IMAGE WEB_CONCURRENCY`;
  const values = { ...Object.fromEntries(names.split(/\s+/).map((name) => [name, 'x'])), OLLAMA_MODELS: '/srv/models' };
  expect(await inShell(values)).toBe('');
  expect(await inFile(values)).toBe('ok Setting: Read .env.');
});
