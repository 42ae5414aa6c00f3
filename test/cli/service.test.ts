import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished, vi } from 'vitest';
import { startService } from '../../src/cli/service.js';
import { createLogger } from '../../src/config/logger.js';
import { loadSettings } from '../../src/config/settings.js';
import { buggy, clean, scratchFolder, startWorld, summaryOf, threadsOf } from '../support/world.js';

const dataDir = mkdtempSync(join(tmpdir(), 'nitless-test-'));
afterAll(() => rmSync(dataDir, { recursive: true, force: true }));

const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });

async function serve(world, folder = dataDir) {
  const env = {
    ...world.env,
    GITLAB_WEBHOOK_SECRET: 'hook-secret',
    HOST: '127.0.0.1',
    PORT: '0',
    DATA_DIR: folder,
    DASHBOARD_PASSWORD: 'password',
  };
  const service = await startService(loadSettings(env), createLogger('silent'));
  onTestFinished(() => service.close());
  world.project.addHook({ url: `http://127.0.0.1:${service.port}/webhook`, token: 'hook-secret' });
  return (init = {}) =>
    fetch(`http://127.0.0.1:${service.port}/dashboard`, {
      ...init,
      headers: { authorization: `Basic ${btoa(':password')}` },
    });
}

it('goes from a webhook to a note, and again after a push', async () => {
  const world = await startWorld();
  await serve(world);
  const mr = world.open({ 'a.js': clean() });
  await eventually(() => expect(summaryOf(mr)).toContain('No findings'));
  mr.push({ 'a.js': buggy() });
  await eventually(() => expect(summaryOf(mr)).toContain('1 finding'));
  expect(threadsOf(mr)).toHaveLength(1);
  await world.gitlab.hooksDelivered();
  expect(world.gitlab.deliveries.filter(({ status }) => status !== 200).map(({ status }) => status)).toEqual([
    202, 202,
  ]);
});

it("takes /review on a draft from a Developer and from the token's own user, but not from a Reporter", async () => {
  const world = await startWorld();
  await serve(world);
  const [refused, ...accepted] = [world.reporter, world.developer, world.bot].map((user) => {
    const mr = world.open({ 'a.js': buggy() }, { draft: true, author: user });
    return { mr, command: mr.comment(user, '/review') };
  });
  for (const { mr, command } of accepted) {
    await eventually(() => expect(summaryOf(mr)).toContain('1 finding'));
    expect(mr.emoji).toMatchObject([{ name: 'eyes', awardable_id: command.id }]);
  }
  expect(refused.mr.emoji).toEqual([]);
  expect(summaryOf(refused.mr)).toBe('');
});

it('is told and taught through hooks, and the dashboard undoes the mute', async () => {
  const world = await startWorld();
  const dashboard = await serve(world, scratchFolder());
  const mr = world.open(Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.js`, buggy(name)])));
  await eventually(() => expect(summaryOf(mr)).toContain('3 findings'));
  const { discussionId } = mr.comment(world.developer, '@bot help', { internal: true });
  await eventually(() => expect(mr.threads.discussion(discussionId).notes).toHaveLength(2));

  const [ignored, ...others] = threadsOf(mr);
  mr.comment(world.developer, '/ignore', { discussionId: ignored.id });
  for (const { notes } of others) mr.react(world.developer, notes[0].id, 'thumbsdown');
  const [, token, unmute] = await eventually(async () => {
    const form = /name="token" value="(.+?)"><button name="unmute" value="(.+?)"/.exec(
      await (await dashboard()).text(),
    );
    expect(form).not.toBeNull();
    return form;
  });
  const undo = (fields) => dashboard({ method: 'POST', body: new URLSearchParams(fields) });
  expect((await undo({ unmute, token: 'guessed' })).status).toBe(403);
  const page = await (await undo({ unmute, token })).text();
  expect(page).toContain('reported again');
  expect(page).not.toContain('name="unmute"');
});
