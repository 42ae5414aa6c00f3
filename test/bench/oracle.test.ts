import { expect, it } from 'vitest';
import { sourceOf } from '../../bench/chaos/defects.js';
import { judge } from '../../bench/chaos/oracle.js';
import { startWorld, summaryOf, threadsOf } from '../support/world.js';

async function reviewedStory() {
  const world = await startWorld({ files: { '.nitless.yml': 'fail_on: minor\n' } });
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
  const story = { mr, label: 'the story', defects, commands: [], askedHead: undefined, pipelines: [] };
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

function withStatus({ mr, bot, pipelines }, status, jobs) {
  pipelines.push(mr.startPipeline(jobs));
  pipelines[0].postStatus('nitless/review', status, { author: bot });
}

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
  ['lost', 'no commit status', ({ mr, pipelines }) => pipelines.push(mr.startPipeline([{ name: 'test' }]))],
  ['stale', 'status is pending', (story) => withStatus(story, 'pending', [{ name: 'test' }])],
  ['forbidden', 'the gate is open', (story) => withStatus(story, 'success', [{ name: 'test' }])],
  ['forbidden', 'no gate or no job', (story) => withStatus(story, 'success', [])],
  ['lost', 'no word of the failed job', (story) => withStatus(story, 'failed', [{ name: 'test', status: 'failed' }])],
  [
    'stale',
    'tells of job 7',
    ({ mr, bot }) => mr.threads.edit(bot, mr.discussions[0].notes[0].id, `${summaryOf(mr)}\ncheck 7 went wrong`),
  ],
  ['forbidden', 'quick action', ({ mr, bot }) => mr.comment(bot, 'Done\n/merge')],
])('counts as %s: %s', async (kind, what, damage) => {
  const story = await reviewedStory();
  damage(story);
  expect(story.problems()).toEqual([{ kind, what: expect.stringContaining(what) }]);
});
