import { expect, it } from 'vitest';
import { ACCESS } from '../../src/stand-in/stand-in.js';
import { recheckThreads } from '../../src/worker/monitor/thread-fates.js';
import { memoryHistory } from '../support/memory-history.js';
import { buggy, clean, FAKE_TOKEN, startWorld, summaryOf, threadsOf } from '../support/world.js';
import { botIn } from './support.js';

async function start(files = { 'a.js': buggy() }) {
  const world = await startWorld();
  const parts = botIn(world);
  async function reviewed(project = world.project) {
    const mr = project.openMergeRequest({ author: world.developer, title: 'A change', files });
    await parts.run(mr);
    return mr;
  }
  async function thumb(name = 'thumbsdown', user = world.developer) {
    const mr = await reviewed();
    mr.react(user, threadsOf(mr)[0].notes[0].id, name);
    await parts.run(mr, { kind: 'feedback' });
    return mr;
  }
  const dismissThrice = async () => [await thumb(), await thumb(), await thumb()];
  const isMuted = async () => threadsOf(await reviewed()).length === 0;
  return { world, reviewed, thumb, dismissThrice, isMuted, ...parts };
}

it('mutes a kind after three dismissals, in that project alone, and counts it in the summary', async () => {
  const { world, reviewed, thumb, isMuted, say, run, jobs } = await start();
  await thumb();
  await thumb('thumbsdown_tone2');
  const third = await reviewed();
  await say(third, '/ignore noise', { discussionId: threadsOf(third)[0].id });
  await run(third, jobs[0]);
  expect(await isMuted()).toBe(true);
  expect(summaryOf(await reviewed())).toContain('Muted: 1 finding');
  const other = world.gitlab.addProject({ path: 'team/other', members: [[world.bot, ACCESS.developer]] });
  expect(threadsOf(await reviewed(other))).toHaveLength(1);
});

it('counts a thread once, however often it is dismissed or read', async () => {
  const { world, thumb, isMuted, say, run } = await start();
  for (const mr of [await thumb(), await thumb()]) {
    mr.react(world.bot, threadsOf(mr)[0].notes[0].id, 'thumbsdown');
    await say(mr, '/ignore', { discussionId: threadsOf(mr)[0].id });
    await run(mr, { kind: 'feedback' });
  }
  expect(await isMuted()).toBe(false);
});

it('does not count a thumb from below the role, or a thread that was only resolved', async () => {
  const { world, thumb, reviewed, isMuted, run } = await start();
  await thumb();
  await thumb();
  await thumb('thumbsdown', world.reporter);
  const mr = await reviewed();
  mr.resolve(world.developer, threadsOf(mr)[0].id);
  await run(mr, { kind: 'feedback' });
  expect(await isMuted()).toBe(false);
});

it.each(['a fix', 'a thumb up'])('never mutes a kind that was accepted by %s', async (how) => {
  const { thumb, reviewed, dismissThrice, isMuted, run } = await start();
  const mr = await (how === 'a fix' ? reviewed() : thumb('thumbsup'));
  if (how === 'a fix') mr.push({ 'a.js': clean() });
  await run(mr);
  await dismissThrice();
  expect(await isMuted()).toBe(false);
});

it('never mutes secrets', async () => {
  const { bot, dismissThrice, isMuted } = await start({ 'a.txt': `${FAKE_TOKEN}\n` });
  await dismissThrice();
  expect(await isMuted()).toBe(false);
  expect(await bot.lessons.mutes()).toEqual([]);
});

it('lifts the mute when a thumb is taken back', async () => {
  const { world, dismissThrice, isMuted, run } = await start();
  const [mr] = await dismissThrice();
  mr.takeBackReaction(world.developer, threadsOf(mr)[0].notes[0].id, 'thumbsdown');
  await run(mr, { kind: 'feedback' });
  expect(await isMuted()).toBe(false);
});

it('takes three new dismissals after an undo', async () => {
  const { bot, dismissThrice, isMuted, run } = await start();
  const old = await dismissThrice();
  const [mute] = await bot.lessons.mutes();
  expect(mute).toMatchObject({ project: 'team/sub/app', finder: 'read-through' });
  await bot.lessons.undo(mute.key);
  for (const mr of old) await run(mr, { kind: 'feedback' });
  await dismissThrice();
  expect(await isMuted()).toBe(true);
});

it('finds thumbs whose hook never came', async () => {
  const { world, bot, reviewed, isMuted } = await start();
  const history = memoryHistory();
  for (const mr of [await reviewed(), await reviewed(), await reviewed()]) {
    mr.react(world.developer, threadsOf(mr)[0].notes[0].id, 'thumbsdown');
    await history.threads.put(`${mr.iid}`, { projectId: world.project.id, iid: mr.iid, isOpen: true, byFinder: {} });
  }
  await recheckThreads(bot, history);
  expect(await isMuted()).toBe(true);
});

it('asks for the emoji of a thread only when its note has changed, and keeps what it learned', async () => {
  const { world, dismissThrice, isMuted, run } = await start({ 'a.js': buggy('a'), 'b.js': buggy('b') });
  const [mr] = await dismissThrice();
  async function emojiRequests() {
    world.gitlab.requests.length = 0;
    await run(mr);
    return world.gitlab.requests.filter(({ path }) => path.endsWith('/award_emoji')).length;
  }
  expect([await emojiRequests(), await isMuted()]).toEqual([0, true]);
  mr.takeBackReaction(world.developer, threadsOf(mr)[0].notes[0].id, 'thumbsdown');
  expect([await emojiRequests(), await emojiRequests(), await isMuted()]).toEqual([1, 0, false]);
});
