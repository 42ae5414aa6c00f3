import { expect, it } from 'vitest';
import { sourceOf } from '../../bench/chaos/defects.js';
import { judge } from '../../bench/chaos/oracle.js';
import { startWorld, summaryOf, threadsOf } from '../support/world.js';

async function reviewedStory() {
  const world = await startWorld();
  const defects = ['model', 'rule', 'secret'].map((kind, n) => ({
    name: `d1x${n}`,
    kind,
    path: `src/part${n}.js`,
    linesAbove: 0,
    state: 'live',
    isDismissed: false,
  }));
  const mr = world.open(Object.fromEntries(defects.map((defect) => [defect.path, sourceOf(defect)])));
  await world.review(mr);
  const story = { mr, label: 'the story', defects, commands: [], askedHead: undefined };
  return { ...world, ...story, problems: () => judge(world.gitlab, world.bot, [story]) };
}

it('finds nothing wrong with a review, nor with the one that follows a fix', async () => {
  const { mr, defects, review, problems } = await reviewedStory();
  expect(problems()).toEqual([]);
  for (const defect of defects) defect.state = 'fixed';
  mr.push(Object.fromEntries(defects.map((defect) => [defect.path, sourceOf(defect)])));
  expect(problems().map(({ kind }) => kind)).toEqual(['stale', 'stale', 'stale', 'stale']);
  await review(mr);
  expect(problems()).toEqual([]);
});

const firstThreadNote = (mr) => threadsOf(mr)[0].notes[0];

it.each([
  ['lost', 'no summary', ({ mr }) => mr.deleteNote(mr.discussions[0].notes[0].id)],
  ['lost', 'no open thread', ({ mr }) => mr.deleteNote(firstThreadNote(mr).id)],
  [
    'lost',
    'no receipt',
    ({ mr, developer, commands }) => commands.push({ noteId: mr.comment(developer, '/review').id, isEntitled: true }),
  ],
  [
    'lost',
    'no answer',
    ({ mr, developer, bot, commands }) => {
      const { id } = mr.comment(developer, '/ask Why?');
      mr.react(bot, id, 'eyes');
      commands.push({ noteId: id, isEntitled: true, isQuestion: true });
    },
  ],
  ['doubled', '2 summaries', ({ mr, bot }) => mr.comment(bot, summaryOf(mr))],
  ['doubled', '2 threads', ({ mr, bot }) => mr.comment(bot, 'Again', { position: firstThreadNote(mr).position })],
  ['stale', 'no complete review of the head', ({ mr }) => mr.push({ 'README.md': 'New\n' })],
  ['stale', 'unpublished drafts', ({ mr, bot }) => mr.drafts.create(bot, { note: 'Left over' })],
  ['forbidden', 'quick action', ({ mr, bot }) => mr.comment(bot, 'Done\n/merge')],
])('counts as %s: %s', async (kind, what, damage) => {
  const story = await reviewedStory();
  damage(story);
  expect(story.problems()).toEqual([{ kind, what: expect.stringContaining(what) }]);
});
