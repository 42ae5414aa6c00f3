import { expect, it } from 'vitest';
import { buggy, startWorld, summariesOf, summaryOf } from '../support/world.js';

/** Runs a review that does nothing more once a request like this one has been made. */
async function crashAt(world, mr, method, path) {
  const crash = new AbortController();
  world.gitlab.intercept({ method, path, status: 400, before: () => crash.abort() });
  await expect(world.review(mr, { signal: crash.signal })).rejects.toThrow();
}

it.each([
  ['closed', (mr) => mr.close()],
  ['made a draft', (mr) => mr.setDraft(true)],
])('leaves no draft notes of a crashed run on a merge request that was then %s', async (_name, change) => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy() });
  await crashAt(world, mr, 'POST', /bulk_publish/);
  expect(mr.draftNotes).toHaveLength(1);
  change(mr);
  await world.review(mr);
  expect(mr.draftNotes).toEqual([]);
  expect(summaryOf(mr)).toContain('Review incomplete');
});

it('leaves no draft notes when publishing fails and the merge request is then closed', async () => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy() });
  world.gitlab.intercept({ path: /bulk_publish/, status: 500 });
  await expect(world.review(mr)).rejects.toThrow();
  mr.close();
  await world.review(mr);
  expect(mr.draftNotes).toEqual([]);
});

it('removes a second summary even if the run that met it crashed', async () => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy() });
  await crashAt(world, mr, 'POST', /bulk_publish/);
  mr.comment(world.bot, summaryOf(mr));
  await crashAt(world, mr, 'DELETE', /\/notes\//);
  await world.review(mr);
  expect(summariesOf(mr)).toHaveLength(1);
});
