import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { SetupApi } from '../../src/gitlab/setup-api.js';
import { webhookUrl } from '../../src/setup/bot-hook.js';
import { connectHooks } from '../../src/setup/connect-hooks.js';
import { findTarget } from '../../src/setup/find-target.js';
import { runCli, scratchFolder } from '../support/world.js';
import { CLOSED_PORT, linesOf, SECRET, startReceiver, startTeam, writesTo } from './support.js';

async function connect({ gitlab, maintainer }, target, address, { user = maintainer, secret = SECRET } = {}) {
  const api = new SetupApi({ url: gitlab.url, token: user.token, retryDelaysMs: [] });
  return linesOf(connectHooks(api, await findTarget(api, target, gitlab.url), { url: webhookUrl(address), secret }));
}

const open = (project, author) => project.openMergeRequest({ author, title: 'A change', files: { a: 'b\n' } });

it('makes a hook that works, starts no review with its test, and changes nothing the second time', async () => {
  const [team, bot] = [await startTeam(), await startReceiver()];
  const mr = open(team.app, team.owner);
  expect(await connect(team, 'team/app', bot.url)).toMatch(/^ok .* was created, and the bot received a test event/);
  expect(await connect(team, 'team/app', `${bot.url}/webhook/`)).toMatch(/^ok .* is in place/);
  expect(writesTo(team.gitlab)).toHaveLength(1);
  expect(bot.jobs).toEqual([]);

  mr.push({ a: 'c\n' });
  mr.comment(team.owner, '/review');
  await team.gitlab.hooksDelivered();
  expect(bot.jobs.map(({ kind }) => kind)).toEqual(['review', 'command']);
});

it('follows the bot to a new address and a new secret, and leaves other hooks alone', async () => {
  const [team, first, second] = [await startTeam(), await startReceiver(), await startReceiver('rotated')];
  team.app.addHook({ url: `${CLOSED_PORT}/webhook`, token: 'theirs' });
  await connect(team, 'team/app', first.url);
  await expect(connect(team, 'team/app', second.url)).rejects.toThrow('GITLAB_WEBHOOK_SECRET must be the same');
  expect(await connect(team, 'team/app', second.url, { secret: 'rotated' })).toMatch(/^ok .* was updated/);
  expect(team.app.hooks).toMatchObject([{ token: 'theirs' }, { url: `${second.url}/webhook`, token: 'rotated' }]);
});

it('adds internal comments and emoji to a hook that lacks them', async () => {
  const [team, bot] = [await startTeam(), await startReceiver()];
  team.app.addHook({
    url: `${bot.url}/webhook`,
    token: SECRET,
    events: { merge_requests_events: true, note_events: true },
  });
  expect(await connect(team, 'team/app', bot.url)).toMatch(/^ok .* was updated/);
  expect(team.app.hooks).toMatchObject([{ events: { confidential_note_events: true, emoji_events: true } }]);
});

it('adds pipeline events to a hook that the first release made', async () => {
  const [team, bot] = [await startTeam(), await startReceiver()];
  const events = { merge_requests_events: true, note_events: true, confidential_note_events: true, emoji_events: true };
  team.app.addHook({ url: `${bot.url}/webhook`, token: SECRET, events });
  expect(await connect(team, 'team/app', bot.url)).toMatch(/^ok .* was updated/);
  expect(team.app.hooks).toMatchObject([{ events: { ...events, pipeline_events: true } }]);
});

it('gives a whsec_ secret as the signing token', async () => {
  const secret = `whsec_${Buffer.alloc(32, 1).toString('base64')}`;
  const [team, bot] = [await startTeam(), await startReceiver(secret)];
  expect(await connect(team, 'team/app', bot.url, { secret })).toMatch(/^ok /);
  expect(team.app.hooks).toMatchObject([{ signingToken: secret, token: undefined }]);
});

it.each([
  ['community', 'owner', [0, 1, 1]],
  ['free', 'owner', [0, 1, 1]],
  ['premium', 'maintainer', [0, 1, 1]],
  ['premium', 'owner', [1, 0, 0]],
])('covers a whole group on %s GitLab, as its %s', async (edition, role, hookCounts) => {
  const [team, bot] = [await startTeam({ edition }), await startReceiver()];
  expect(await connect(team, 'team', bot.url, { user: team[role] })).not.toMatch(/^(fail|warn)/m);
  expect([team.group, team.app, team.api].map(({ hooks }) => hooks.length)).toEqual(hookCounts);
  for (const project of [team.app, team.api]) open(project, team.owner);
  await team.gitlab.hooksDelivered();
  expect(bot.jobs).toHaveLength(2);
});

it('takes an address from the browser, under a path prefix, and only on its own GitLab', async () => {
  const [team, bot] = [await startTeam({ pathPrefix: '/git' }), await startReceiver()];
  for (const path of ['team/app/-/merge_requests/1', 'team/app.git', 'groups/team/'])
    expect(await connect(team, `${team.gitlab.url}/${path}`, bot.url)).toContain('ok team/app');
  await expect(connect(team, `${CLOSED_PORT}/team/app`, bot.url)).rejects.toThrow('not on GITLAB_URL');
  await expect(connect(team, 'team/typo', bot.url)).rejects.toThrow('no project or group "team/typo"');
});

it('names what stands in the way', async () => {
  const [team, bot] = [await startTeam(), await startReceiver()];
  expect(await connect(team, 'team/app', bot.url, { user: team.bot })).toMatch(/^fail .*Maintainer/);
  await expect(connect(team, 'team/app', 'bot:8000')).rejects.toThrow('--url must be');
  await expect(connect(team, 'team/app', CLOSED_PORT)).rejects.toThrow(/ECONNREFUSED.*nitless serve/s);
  team.gitlab.intercept({ path: /test/, status: 404 });
  expect(await connect(team, 'team/app', bot.url)).toMatch(/^warn .*too old/);
  team.gitlab.instance.allowsLocalHooks = false;
  await expect(connect(team, 'team/back/api', bot.url)).rejects.toThrow('Outbound requests');
});

it('reads the token from standard input or the environment, and neither shows nor stores it', async () => {
  const [{ gitlab, maintainer }, bot, cwd] = [await startTeam(), await startReceiver(), scratchFolder()];
  const env = { GITLAB_URL: gitlab.url, GITLAB_WEBHOOK_SECRET: SECRET };
  const args = ['connect', 'team/app', '--url', bot.url];
  const piped = await runCli(args, { env, cwd, input: `${maintainer.token}\r\n` });
  expect(piped).toMatchObject({ code: 0, stdout: expect.stringContaining('was created') });
  expect(piped.stdout + piped.stderr).not.toContain(maintainer.token);
  expect(readdirSync(cwd)).toEqual([]);
  const refused = await runCli(args, { env: { ...env, GITLAB_SETUP_TOKEN: 'revoked' } });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining("Give a Maintainer's access token") });
});
