import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, request as send } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadSettings } from '../../src/config/settings.js';
import { diagnose } from '../../src/setup/diagnose.js';
import { ACCESS } from '../../src/stand-in/stand-in.js';
import { hasRedis, startRedis } from '../support/redis.js';
import { startScriptedOllama } from '../support/scripted-ollama.js';
import { runCli, scratchFolder } from '../support/world.js';
import { CLOSED_PORT, linesOf, SECRET, startTeam, writesTo } from './support.js';

const HOOK = { name: 'nitless', url: 'https://user:pw@bot.example.com/webhook', token: SECRET };
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);

async function startHealthy(options) {
  const team = await startTeam(options);
  const ollama = await startScriptedOllama({ fill: () => ' a + b' });
  onTestFinished(() => ollama.close());
  for (const project of [team.app, team.api]) project.addHook(HOOK);
  const env = {
    GITLAB_URL: team.gitlab.url,
    GITLAB_TOKEN: team.bot.token,
    GITLAB_SETUP_TOKEN: team.maintainer.token,
    GITLAB_WEBHOOK_SECRET: SECRET,
    OLLAMA_HOST: ollama.url,
  };
  const tokenWith = (facts) => ({ GITLAB_TOKEN: team.gitlab.instance.addToken(team.bot, facts).value });
  const doctor = (changes, target) => linesOf(diagnose(loadSettings({ ...env, ...changes }), target, () => {}, 'v'));
  return { ...team, ollama, env, tokenWith, doctor };
}

it('exits with 0 when all is well and with 2 otherwise, and writes nothing', async () => {
  const { env, gitlab } = await startHealthy({ pathPrefix: '/git' });
  const well = await runCli(['doctor'], { env: { ...env, GITLAB_URL: `${gitlab.url}/api/v4/` } });
  const subjects = [
    'GitLab',
    'Token',
    'Role',
    'Git',
    'Hooks',
    'Queue',
    'Model',
    'Model',
    'Context',
    'Thinking',
    'Answer',
    'Cloze',
    'Choice',
  ];
  expect([...well.stdout.matchAll(/^ok +(\w+)/gm)].map(([, subject]) => subject)).toEqual(subjects);
  expect(well.stdout).not.toMatch(/glpat|user:pw/);
  expect(well.code).toBe(0);
  expect(writesTo(gitlab)).toEqual([]);

  const unwell = await runCli(['doctor'], { env: { OLLAMA_HOST: CLOSED_PORT } });
  expect(unwell.stdout).toMatch(/Set GITLAB_URL and GITLAB_TOKEN.*ECONNREFUSED.*2 checks failed/s);
  expect(unwell.code).toBe(2);
});

it.each([
  ['a wrong address', () => ({ GITLAB_URL: CLOSED_PORT }), /^fail GitLab: .*Check GITLAB_URL/m],
  ['a wrong path prefix', ({ gitlab }) => ({ GITLAB_URL: `${gitlab.url}/team` }), /^fail GitLab: .*path prefix/m],
  ['TLS on a plain port', ({ gitlab }) => ({ GITLAB_URL: gitlab.url.replace('http', 'https') }), /speaks no TLS/],
  ['an expired token', ({ tokenWith }) => tokenWith({ expiresAt: inDays(-1) }), /^fail GitLab: .*expired/m],
  ['a token near its end', ({ tokenWith }) => tokenWith({ expiresAt: inDays(5) }), /^warn Token: .*Rotate/m],
  ['a read-only token', ({ tokenWith }) => tokenWith({ scopes: ['read_api'] }), /^fail Token: .*only read_api/m],
  ['no project to serve', () => ({ GITLAB_ALLOWED_PROJECTS: 'other' }), /^fail Role: .*GITLAB_ALLOWED_PROJECTS/m],
  ['hooks it may not see', () => ({ GITLAB_SETUP_TOKEN: undefined }), /^skip Hooks: .*GITLAB_SETUP_TOKEN/m],
  ['a revoked set-up token', () => ({ GITLAB_SETUP_TOKEN: 'old' }), /^fail Hooks: .*refused GITLAB_SETUP_TOKEN/m],
  ['no hook', ({ api }) => void api.hooks.pop(), /^fail Hooks: team\/back\/api: The bot has no hook/m],
  [
    'a hook without comments',
    ({ app }) => changeHook(app, { events: { merge_requests_events: true, note_events: false } }),
    /does not send comments/,
  ],
  [
    'a hook without emoji',
    ({ app }) => changeHook(app, { events: { merge_requests_events: true, note_events: true } }),
    /^warn Hooks: .*no internal comments or emoji/m,
  ],
  ['a hook without a secret', ({ app }) => changeHook(app, { token: undefined }), /^fail .*no secret token/m],
  ['a disabled hook', ({ app }) => changeHook(app, { status: 'disabled' }), /^fail .*switched off/m],
  ['an old Ollama', ({ ollama }) => script(ollama, { version: '0.4.0' }), /^fail Model: .*too old/m],
  ['no log-probabilities', ({ ollama }) => script(ollama, { version: '0.11.0' }), /^warn Cloze: /m],
  ['a short context', () => ({ MODEL_CONTEXT_TOKENS: '65536' }), /^warn Context: .*served with 32768/m],
  ['an answer off the schema', ({ ollama }) => script(ollama, { answer: () => 'Sure!' }), /^fail Model: /m],
])('names %s', async (_problem, arrange, line) => {
  const world = await startHealthy();
  expect(await world.doctor(arrange(world))).toMatch(line);
});

describe('behind a proxy, or on another GitLab', () => {
  /** `change` gives another path to pass on, or a status and a body to answer with. */
  async function startFront(gitlab, change) {
    const server = createServer((request, response) => {
      const changed = change(request.url) ?? request.url;
      if (Array.isArray(changed)) {
        response.writeHead(changed[0], { 'content-type': 'application/json' }).end(JSON.stringify(changed[1]));
        return;
      }
      const { method, headers } = request;
      const onward = send(gitlab.url, { path: changed, method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      request.pipe(onward);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  }
  const answer = (pattern, status, body) => (path) => (pattern.test(path) ? [status, body] : undefined);
  const version = (number) => answer(/\/version$/, 200, { version: number });
  const notGranted = (pattern) =>
    answer(pattern, 403, { error: 'insufficient_granular_scope', error_description: '[Code: Read]' });

  it.each([
    ['answers 404 to %2F', answer(/%2F/, 404, 'Not Found'), /^fail GitLab: .*%2F/m],
    ['answers 400 to %2F', answer(/%2F/, 400, 'Bad Request'), /^fail GitLab: .*%2F/m],
    ['refuses %2F in files only', answer(/files.*%2F/, 404, { message: '404 Not Found' }), /^fail GitLab: .*%2F/m],
    ['decodes %2F', (path) => path.replaceAll('%2F', '/'), /^fail GitLab: .*%2F/m],
    ['encodes %2F again', (path) => path.replaceAll('%2F', '%252F'), /^fail GitLab: .*%2F/m],
    ['is 14.10', version('14.10.5-ee'), /^fail GitLab: .*14\.10\.5.*15\.7 or later/m],
    ['is 15.6', version('15.6.8'), /^fail GitLab: .*15\.7 or later/m],
    ['keeps code from a fine-grained token', notGranted(/files/), /^fail GitLab: .*Code: Read/m],
  ])('fails for one that %s', async (_name, change, line) => {
    const { gitlab, doctor } = await startHealthy();
    expect(await doctor({ GITLAB_URL: await startFront(gitlab, change) }, 'team/app')).toMatch(line);
  });

  it.each([
    ['is 15.7', version('15.7.0-ee'), '15.7.0'],
    ['is 15.11', version('15.11.13'), '15.11.13'],
    ['reports a fine-grained token', answer(/tokens\/self/, 200, { scopes: ['granular'] }), 'ok Token: It is fine'],
    ['tells a fine-grained token little', notGranted(/tokens\/self|version|groups|hooks/), 'ok Token: It is fine'],
  ])('passes one that %s', async (_name, change, text) => {
    const { gitlab, doctor } = await startHealthy();
    const lines = await doctor({ GITLAB_URL: await startFront(gitlab, change) });
    expect(lines).toContain(text);
    expect(lines).not.toMatch(/^(fail|warn)/m);
  });

  it('names the oldest GitLab in the error of a review', async () => {
    const { gitlab, app, owner, env } = await startHealthy();
    const { url } = app.openMergeRequest({ author: owner, title: 'Add', files: { 'a.js': 'let a;\n' } });
    gitlab.intercept({ path: /\/diffs$/, status: 404, times: 9 });
    const { code, stdout, stderr } = await runCli(['review', url], { env });
    expect(stdout + stderr).toContain('GitLab 15.7 or later');
    expect(stdout + stderr).not.toContain('GITLAB_URL');
    expect(code).not.toBe(0);
  });
});

function changeHook(project, changes) {
  Object.assign(project.hooks[0], changes);
}

function script(ollama, changes) {
  Object.assign(ollama, changes);
}

it('fails for too low a role only in a project that was asked for', async () => {
  const { gitlab, bot, doctor } = await startHealthy();
  gitlab.addProject({ path: 'other/site', members: [[bot, ACCESS.reporter]] });
  expect(await doctor()).toMatch(/^warn Role: Make @bot a Developer in other\/site/m);
  expect(await doctor({}, 'other/site')).toMatch(/^fail Role: /m);
});

it.each([
  ['premium', 'owner', 'ok'],
  ['premium', 'maintainer', 'skip'],
  ['free', 'owner', 'fail'],
])("judges a group's hook on %s GitLab, for its %s, as %s", async (edition, role, status) => {
  const world = await startHealthy({ edition });
  world.group.hooks.push(world.api.hooks.pop());
  const lines = await world.doctor({ GITLAB_SETUP_TOKEN: world[role].token }, 'team/back/api');
  expect(lines).toContain(`${status} Hooks: team/back/api`);
});

it('checks each of MODEL_SERVERS, and downloads nothing', async () => {
  const { ollama, doctor } = await startHealthy();
  const empty = await startScriptedOllama({ installed: false });
  onTestFinished(() => empty.close());
  const lines = await doctor({ MODEL_SERVERS: `${empty.url},${ollama.url}*2`, MODEL_FALLBACK: 'qwen2.5-coder:1.5b' });
  expect(lines.match(/^fail Model: .*ollama pull/gm)).toHaveLength(2);
  expect(lines.match(/^ok Answer/gm)).toHaveLength(2);
  expect(empty.paths).not.toContain('/api/pull');
});

it('names a data folder that cannot be made', async () => {
  const { doctor } = await startHealthy();
  const file = join(scratchFolder(), 'file');
  writeFileSync(file, '');
  expect(await doctor({ DATA_DIR: join(file, 'data') })).toMatch(/^fail Queue: .*is a file/m);
});

describe.skipIf(!hasRedis)('Redis', () => {
  it('is sound, or has its fault named without the password', async () => {
    const { doctor } = await startHealthy();
    const sound = await startRedis({ password: 'hunter2' });
    const cache = await startRedis({ extraArguments: ['--maxmemory-policy', 'allkeys-lru', '--appendonly', 'no'] });
    onTestFinished(() => Promise.all([sound.stop(), cache.stop()]));
    expect(await doctor({ REDIS_URL: sound.url })).toMatch(/^ok Queue: Redis/m);
    expect(await doctor({ REDIS_URL: cache.url })).toMatch(/^fail Queue: .*noeviction.*\nwarn Queue: .*appendonly/m);
    expect(await doctor({ REDIS_URL: sound.url.replace('hunter2', 'wrong') })).toContain('refused the login');
    await sound.kill();
    const down = await doctor({ REDIS_URL: sound.url });
    expect(down).toMatch(/^fail Queue: .*ECONNREFUSED/m);
    expect(down).not.toContain('hunter2');
  });
});
