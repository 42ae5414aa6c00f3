import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Gitlab } from '@gitbeaker/rest';
import { expect, it, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { waitForBoot } from '../../gitlab/boot.js';
import { botEnvFile, loadState, saveState } from '../../gitlab/state.js';
import { up } from '../../gitlab/up.js';
import { createReviewer } from '../../src/cli/wiring.js';
import { loadSettings, readEnvironment } from '../../src/config/settings.js';
import { SAMPLE_PROJECT } from '../../src/demo/sample.js';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { reviewMergeRequest } from '../../src/graph/review-graph.js';
import { startStandIn } from '../../src/stand-in/stand-in.js';
import { CLOSED_PORT, startReceiver, writesTo } from '../setup/support.js';
import { scratchFolder, threadsOf } from '../support/world.js';

/** The stand-in plays a GitLab that has just booted, and a list of commands plays Docker. */
async function startSandbox() {
  const gitlab = await startStandIn();
  onTestFinished(() => gitlab.close());
  const root = gitlab.addUser('root', { isAdmin: true });
  const folder = join(scratchFolder(), '.sandbox');
  const shell = { SANDBOX_PORT: new URL(gitlab.url).port, GITLAB_TOKEN: 'of-a-real-gitlab' };
  saveState(folder, loadState(folder, shell));
  const bot = await startReceiver(loadState(folder, {}).GITLAB_WEBHOOK_SECRET);
  const commands = [];
  function run(args, input) {
    commands.push(args.join(' '));
    if (args.includes('gitlab-rails')) gitlab.instance.tokens.push({ value: input, user: root, scopes: ['api'] });
  }
  const start = () =>
    up({
      state: loadState(folder, shell),
      save: (state) => saveState(folder, state),
      compose: { run },
      hasOwnOllama: true,
      hookUrl: `${bot.url}/webhook`,
      retryMs: 1,
      say() {},
    });
  return { gitlab, folder, bot, commands, start };
}

it('seeds a merge request that reaches the bot, which finds planted defects with the saved settings', async () => {
  const { gitlab, folder, bot, commands, start } = await startSandbox();
  const url = await start();
  await gitlab.hooksDelivered();
  const [mr] = gitlab.projects[0].mergeRequests;
  expect(mr).toMatchObject({ url, author: { username: 'developer' } });
  expect(bot.jobs).toMatchObject([{ kind: 'review', iid: mr.iid }]);

  const noModel = { OLLAMA_HOST: CLOSED_PORT, FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' };
  const settings = loadSettings(readEnvironment(noModel, join(folder, '.env')));
  const client = new GitLab({ url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN });
  await reviewMergeRequest({
    api: client.mergeRequest('shop/orders', mr.iid),
    botId: (await client.self()).id,
    reviewer: createReviewer(settings, () => {}),
    mode: 'automatic',
    post: true,
    onProgress() {},
  });
  const paths = threadsOf(mr).map(({ notes }) => notes[0].position.new_path);
  expect(new Set(paths)).toEqual(new Set(['src/orders.js', 'config/export.yml']));

  const forContainer = readFileSync(botEnvFile(folder), 'utf8');
  expect(forContainer).toContain(`GITLAB_TOKEN=${settings.GITLAB_TOKEN}`);
  expect(forContainer + commands).not.toContain(settings.GITLAB_SETUP_TOKEN);
  expect(statSync(join(folder, '.env')).mode & 0o077).toBe(0);
});

it('catches each bug that its page invites people to plant, and lets the guard pass', async () => {
  const { gitlab, folder, start } = await startSandbox();
  await start();
  const noModel = { OLLAMA_HOST: CLOSED_PORT, FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' };
  const settings = loadSettings(readEnvironment(noModel, join(folder, '.env')));
  const client = new GitLab({ url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN });
  const author = new Gitlab({ host: settings.GITLAB_URL, token: settings.GITLAB_SETUP_TOKEN });
  const invitation = readFileSync('docs/sandbox.md', 'utf8').split('## Try to get a bug past it')[1];
  const plants = [
    'throw new Error("boom");',
    'process.exit(1);',
    'while (true) {}',
    'const n = 1 / 0;',
    'null.count;',
    'debugger;',
  ];
  for (const plant of plants) expect(invitation).toContain(plant);
  const guard = `if (!customerId) ${plants[0]}`;

  for (const [index, plant] of [...plants, 'audit(result;', guard].entries()) {
    const content = SAMPLE_PROJECT['src/orders.js'].replace('  return', `  ${plant}\n  return`);
    const actions = [{ action: 'update', filePath: 'src/orders.js', content }];
    await author.Commits.create('shop/orders', `try-${index}`, 'Try', actions, { startBranch: 'main' });
    const { iid } = await author.MergeRequests.create('shop/orders', `try-${index}`, 'main', 'Try');
    await reviewMergeRequest({
      api: client.mergeRequest('shop/orders', iid),
      botId: (await client.self()).id,
      reviewer: createReviewer(settings, () => {}),
      mode: 'automatic',
      post: true,
      onProgress() {},
    });
    const mr = gitlab.projects[0].mergeRequests.find((each) => each.iid === iid);
    const lines = threadsOf(mr).map(({ notes }) => notes[0].position.new_line);
    expect(lines, plant).toEqual(plant === guard ? [] : [7]);
  }
});

it('changes nothing the second time', async () => {
  const { gitlab, folder, commands, start } = await startSandbox();
  const url = await start();
  const state = loadState(folder, {});
  gitlab.requests.length = 0;
  commands.length = 0;
  expect(await start()).toBe(url);
  expect(writesTo(gitlab).map(({ path }) => path)).toEqual(['/application/settings']);
  expect(loadState(folder, {})).toEqual(state);
  expect(commands.join()).not.toContain('gitlab-rails');
});

it('makes nothing twice when the answers to its writes are lost', async () => {
  const { gitlab, start } = await startSandbox();
  for (const path of [/users$/, /groups$/, /projects$/, /commits$/, /members$/, /hooks$/, /merge_requests$/])
    gitlab.intercept({ method: 'POST', path, times: 2, status: 502, afterEffect: true });
  await start();
  const { projects } = gitlab;
  const { users } = gitlab.instance;
  expect([users, projects, projects[0].hooks, projects[0].mergeRequests].map(({ length }) => length)).toEqual([
    3, 1, 1, 1,
  ]);
});

it('shows the log while GitLab boots, and gives up when its container stops', async () => {
  const running = ['redis\ngitlab\n', 'redis\n'];
  const compose = { read: ([command]) => (command === 'ps' ? running.shift() : 'Migrating the database\n') };
  const said = [];
  await expect(waitForBoot(CLOSED_PORT, compose, (line) => said.push(line), 1)).rejects.toThrow('GitLab has stopped');
  expect(said).toEqual([expect.stringContaining('Migrating the database')]);
});

it('pins every image, and by default publishes ports on loopback only', () => {
  const services = Object.values(parse(readFileSync('docker-compose.yml', 'utf8')).services);
  for (const image of services.flatMap(({ image }) => image ?? [])) expect(image).toMatch(/:\d+\.\d+/);
  const ports = services.flatMap(({ ports }) => ports ?? []);
  expect(ports.map((port) => port.replace(/\$\{\w+:-(.*?)\}/g, '$1').split(':')[0])).toEqual(
    Array(3).fill('127.0.0.1'),
  );
});
