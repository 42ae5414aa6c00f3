import { expect, it } from 'vitest';
import { GitLab } from '../../src/gitlab/gitlab.js';
import { readBotNotes } from '../../src/notes/bot-notes.js';
import { readPostedReview } from '../../src/notes/posted-review.js';
import { ACCESS } from '../../src/stand-in/stand-in.js';
import { Sweeper } from '../../src/worker/sweep.js';
import { buggy, clean, startWorld, summariesOf, threadsOf } from '../support/world.js';
import { botIn } from '../worker/support.js';

async function start() {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy('a'), 'b.js': buggy('b'), 'c.js': buggy('c') });
  const { instance } = world.gitlab;
  const apiOf = ({ token }) => new GitLab({ url: world.gitlab.url, token }).mergeRequest(world.project.id, mr.iid);
  const token = (owner = world.project, name = 'nitless', level = ACCESS.developer) =>
    instance.addTokenUser(owner, name, level);
  const member = (user) => world.project.accessLevels.set(user.id, ACCESS.developer) && user;
  return { ...world, mr, apiOf, token, member, as: (bot) => botIn({ ...world, bot }) };
}

it.each([
  ['a Developer, who writes a new summary', ACCESS.developer, 2],
  ['a Maintainer, who edits the old one', ACCESS.maintainer, 1],
])('goes on where the earlier token stopped, as %s', async (_name, level, summaries) => {
  const { mr, token, as, project, developer, apiOf, ollama } = await start();
  const earlier = as(token());
  await earlier.run(mr);
  await earlier.say(mr, '/ignore', { discussionId: threadsOf(mr)[0].id });
  const asked = ollama.requests.length;
  const { run } = as(token(project, 'nitless', level));
  await run(mr);
  expect(ollama.requests).toHaveLength(asked);

  mr.push({ 'b.js': clean('b') });
  await run(mr);
  await run(mr, { kind: 'review', mode: 'requested' });
  expect(threadsOf(mr).map(({ notes }) => notes[0].resolved)).toEqual([true, true, false]);
  expect(summariesOf(mr)).toHaveLength(summaries);
  expect(summariesOf(mr).at(-1)).toContain('1 finding in 3 files');
  expect(summariesOf(mr).at(-1).includes('This replaces')).toBe(summaries > 1);
  expect(await readPostedReview(apiOf(developer), developer.id)).toMatchObject({
    upToDate: true,
    findings: [{ path: 'c.js' }],
  });
});

it('keeps the pause, answers nothing twice, and takes commands in the earlier threads', async () => {
  const { mr, token, as } = await start();
  const earlier = as(token());
  await earlier.run(mr);
  const comments = [await earlier.say(mr, '/pause'), await earlier.say(mr, '/review')];
  mr.push({ 'd.js': buggy('d') });
  const { run, say, jobs, bot } = as(token());
  const before = structuredClone(mr.discussions);
  await new Sweeper(bot).sweep();
  for (const { comment } of comments) await run(mr, { kind: 'command', noteId: comment.id });
  await run(mr);
  expect([mr.discussions, jobs]).toEqual([before, []]);

  const discussionId = threadsOf(mr)[0].id;
  expect((await say(mr, 'This is intended', { discussionId })).body).toContain('You may well be right');
  expect((await say(mr, '/ignore', { discussionId })).body).toContain('Dismissed');
  expect(summariesOf(mr).at(-1)).toContain('2 findings in');
});

const lookalike = ({ gitlab, project, member }, isBot) =>
  member(gitlab.addUser(`project_${project.id}_bot_0f0f`, { name: 'nitless', isBot }));

it.each([
  ['a token of a group above', true, (w) => w.token(w.gitlab.addGroup({ path: 'team' }))],
  ['a token of another name', false, (w) => w.token(w.project, 'renovate')],
  ["another project's token", false, (w) => w.member(w.token(w.gitlab.addProject({ path: 'team/other' })))],
  ["another group's token", false, (w) => w.member(w.token(w.gitlab.addGroup({ path: 'tea' })))],
  ['a person under that name', false, (w) => w.member(w.gitlab.addUser('someone', { name: 'nitless' }))],
  ['a person under that name and username', false, (w) => lookalike(w, false)],
])('trusts the markers of %s: %s', async (_name, isTrusted, writer) => {
  const world = await start();
  const { run, say } = world.as(writer(world));
  await run(world.mr);
  await say(world.mr, '/pause');
  const bot = world.token();
  const { summary, threads, isPaused } = await readBotNotes(world.apiOf(bot), bot.id);
  expect([summary !== undefined, threads.length > 0, isPaused]).toEqual([isTrusted, isTrusted, isTrusted]);
});

it('trusts no bot that is not a member of a public project', async () => {
  const world = await start();
  const stranger = lookalike(world, true);
  await world.as(stranger).say(world.mr, '/pause');
  world.project.visibility = 'public';
  world.project.accessLevels.delete(stranger.id);
  const bot = world.token();
  expect((await readBotNotes(world.apiOf(bot), bot.id)).isPaused).toBe(false);
});
