import { expect, it } from 'vitest';
import { ACCESS } from '../../src/demo/stand-in/stand-in.js';
import { Sweeper } from '../../src/worker/sweep.js';
import { clean, startWorld } from '../support/world.js';
import { botIn } from './support.js';

const files = { 'a.js': clean() };

it('queues the open merge requests whose head has no review, and none from before the first start', async () => {
  const world = await startWorld();
  const { bot, jobs, run } = botIn(world);
  const [old, reviewed, pushed, closed, fresh] = [1, 2, 3, 4, 5].map(() => world.open(files));
  world.open(files, { draft: true });
  await run(reviewed);
  await run(pushed);
  pushed.push({ 'b.js': clean('other') });
  closed.close();
  old.updatedAt = new Date(Date.now() - 7_200_000);
  await bot.queue.records.setIfAbsent('v1:first-start', String(Date.now() - 3_600_000));
  await new Sweeper(bot).sweep();
  expect(jobs.map(({ iid }) => iid).sort()).toEqual([pushed.iid, fresh.iid]);
});

it('finds a command whose hook was lost, until it has its receipt', async () => {
  const world = await startWorld();
  const { bot, jobs, run } = botIn(world);
  const mr = world.open(files, { draft: true });
  const { id } = mr.comment(world.developer, '/review');
  await new Sweeper(bot).sweep();
  expect(jobs).toMatchObject([{ kind: 'command', noteId: id }]);
  await run(mr, jobs[0]);
  jobs.length = 0;
  await new Sweeper(bot).sweep();
  expect(jobs).toEqual([]);
});

it('keeps to the allowlist, and goes on past a project that GitLab refuses', async () => {
  const world = await startWorld();
  const { bot, jobs } = botIn(world, { allowed: ['team'] });
  const [refusing, outside, inside] = [
    ['team/a', ACCESS.guest],
    ['other/b', ACCESS.developer],
    ['team/c', ACCESS.developer],
  ].map(([path, level]) => world.gitlab.addProject({ path, members: [[world.bot, level]] }));
  for (const project of [refusing, outside, inside])
    project.openMergeRequest({ author: world.developer, title: 'A change', files });
  await new Sweeper(bot).sweep();
  expect(jobs).toMatchObject([{ projectId: inside.id }]);
});

it('leaves a queued review alone, as adding it again would restart its delay, and queues it once it is gone', async () => {
  const world = await startWorld();
  const { bot, jobs } = botIn(world);
  world.open(files).updatedAt = new Date(Date.now() - 600_000);
  await bot.queue.records.setIfAbsent('v1:first-start', '0');
  const sweeper = new Sweeper(bot);
  bot.queue.hasReview = async () => true;
  await sweeper.sweep();
  expect(jobs).toEqual([]);
  bot.queue.hasReview = async () => false;
  await sweeper.sweep();
  expect(jobs).toMatchObject([{ kind: 'review' }]);
});

it('goes on past a merge request that GitLab trips over', async () => {
  const world = await startWorld();
  const { bot, jobs } = botIn(world);
  const [first, broken, last] = [1, 2, 3].map(() => world.open(files));
  world.gitlab.intercept({ path: new RegExp(`/${broken.iid}/discussions`), status: 500, times: 99 });
  await new Sweeper(bot).sweep();
  expect(jobs.map(({ iid }) => iid).sort()).toEqual([first.iid, last.iid]);
});
