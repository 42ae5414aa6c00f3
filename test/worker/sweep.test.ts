import { expect, it } from 'vitest';
import { ACCESS } from '../../src/stand-in/stand-in.js';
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

/** A merge request in each of 25 projects, all at rest and in need of nothing. */
async function manyProjects(pathOf) {
  const world = await startWorld();
  const { bot, jobs } = botIn(world);
  await bot.queue.records.setIfAbsent('v1:first-start', '0');
  const mrs = Array.from({ length: 25 }, (_, n) =>
    world.gitlab
      .addProject({ path: pathOf(n), members: [[world.bot, ACCESS.developer]] })
      .openMergeRequest({ author: world.developer, title: 'A change', files, draft: true }),
  );
  for (const mr of mrs) mr.updatedAt = new Date(Date.now() - 600_000);
  const sweeper = new Sweeper(bot);
  await sweeper.sweep();
  world.gitlab.requests.length = 0;
  return { world, bot, jobs, mrs, sweeper };
}

it.each([
  ['one group', (n) => `team/sub${n}/app`, 1, 2],
  ['a group each', (n) => `team${n}/app`, 5, 7],
  ["a user's namespace", (n) => `developer/app${n}`, 5, 7],
])('sweeps 25 projects in %s in few requests, and misses none', async (_name, pathOf, sweeps, requests) => {
  const { world, jobs, mrs, sweeper } = await manyProjects(pathOf);
  await sweeper.sweep();
  expect(world.gitlab.requests).toHaveLength(requests);
  for (const mr of mrs) mr.setDraft(false);
  for (let n = 0; n < sweeps; n += 1) await sweeper.sweep();
  expect(new Set(jobs.map(({ projectId }) => projectId)).size).toBe(25);
});

it('asks each project when the list of their group fails, and the group again next time', async () => {
  const { world, jobs, mrs, sweeper } = await manyProjects((n) => `team/app${n}`);
  world.gitlab.intercept({ path: /^\/groups/, status: 500, times: 2 });
  mrs[24].setDraft(false);
  await sweeper.sweep();
  expect(jobs).toMatchObject([{ projectId: mrs[24].project.id }]);
  world.gitlab.requests.length = 0;
  await sweeper.sweep();
  expect(world.gitlab.requests.filter(({ path }) => path.endsWith('/merge_requests'))).toHaveLength(1);
});

it('takes only allowed projects from the list of a group, and no second look after a restart', async () => {
  const { world, bot, jobs, mrs } = await manyProjects((n) => `team/${n < 5 ? 'in' : 'out'}/app${n}`);
  await new Sweeper(bot).sweep();
  expect(world.gitlab.requests).toHaveLength(2);
  for (const mr of mrs) mr.setDraft(false);
  await new Sweeper({ ...bot, allowed: ['team/in'] }).sweep();
  expect(jobs).toHaveLength(5);
});

it('leaves the last of the rate limit to reviews', async () => {
  const world = await startWorld();
  const { bot, run } = botIn(world);
  const mr = world.open(files, { draft: true });
  world.gitlab.limitRate({ limit: 100, periodSeconds: 3600 });
  for (let n = 0; n < 80; n += 1) await bot.gitlab.isDown();
  const stop = new AbortController();
  const sweep = new Sweeper(bot).sweep(stop.signal);
  await run(mr);
  stop.abort();
  await expect(sweep).rejects.toThrow(/abort/i);
  const paths = world.gitlab.requests.map(({ path }) => path);
  expect(paths).toContain(`/projects/${world.project.id}/merge_requests/${mr.iid}`);
  expect(paths).not.toContain('/projects');
});
