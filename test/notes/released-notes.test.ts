import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { botNotesIn } from '../../src/notes/bot-notes.js';
import { buggy, CONFIRMED, clean, FAKE_TOKEN, startWorld, summariesOf, threadsOf } from '../support/world.js';
import { botIn } from '../worker/support.js';

// Notes with version 1 of every marker, written by the first release on the merge request that `restored` rebuilds.
const stored = readFileSync('test/fixtures/v1/notes.json', 'utf8');
const { discussions, heads, inProgress, waiting } = JSON.parse(stored);
const botId = discussions[0].notes[0].author.id;

async function restored() {
  const world = await startWorld();
  const files = Object.fromEntries(['open', 'fixed', 'ignored'].map((name) => [`${name}.js`, buggy(name)]));
  const mr = world.open({ ...files, 'token.yml': `token: ${FAKE_TOKEN}\n` });
  mr.push({ 'fixed.js': clean('fixed') });
  // The stand-in's SHAs are random, and the markers hold those of their own run.
  for (const [index, sha] of heads.entries()) world.project.repository.branches.set(sha, mr.versions[index].head);
  for (const discussion of JSON.parse(stored).discussions) {
    for (const { position } of discussion.notes)
      if (position) Object.assign(position, mr.versions[heads.indexOf(position.head_sha)].refs);
    mr.discussions.push(discussion);
  }
  while (world.gitlab.instance.nextId() < 1000);
  return { ...world, ...botIn(world), mr };
}

it('reads every kind of marker', () => {
  const { state, threads, isPaused } = botNotesIn(discussions, botId);
  expect(state).toMatchObject({ reviewed: { head_sha: heads[1] }, memory: expect.any(Object) });
  expect(isPaused).toBe(true);
  expect(threads.map(({ marker, status, isIgnored }) => [marker.path, status, isIgnored])).toEqual([
    ['token.yml', 'dismissed', false],
    ['fixed.js', 'fixed', false],
    ['ignored.js', 'dismissed', true],
    ['open.js', 'open', false],
  ]);
});

it.each(Object.entries({ inProgress, waiting }))('reads a summary that is %s', (field, body) => {
  const { state } = botNotesIn([{ id: '1', notes: [{ ...discussions[0].notes[0], body }] }], botId);
  expect(state[field].mode).toMatch(/requested|full/);
});

it('repeats no thread, summary or answer', async () => {
  const { mr, review, run } = await restored();
  mr.push({ 'token.yml': `# The deploy token\ntoken:  "${FAKE_TOKEN}"\n` });
  const count = () => mr.discussions.flatMap(({ notes }) => notes).length;
  const before = count();
  expect(await review(mr)).toMatchObject({ status: 'skipped' });
  await review(mr, { mode: 'requested' });
  for (const { id, body } of mr.discussions.flatMap(({ notes }) => notes))
    if (body.startsWith('/')) await run(mr, { kind: 'command', noteId: id });
  expect(count()).toBe(before);
  expect(threadsOf(mr).map(({ notes }) => notes[0].resolved)).toEqual([true, true, true, false]);
  expect(summariesOf(mr)).toEqual([expect.stringContaining('1 finding in 4 files')]);
});

it('neither repeats nor resolves a thread that the model now puts on another line, or does not see', async () => {
  const { mr, review, ollama } = await restored();
  const moved = { code: 'function open(items) {', failure: '`broken` gets no list.', kind: 'crash', path: 'open.js' };
  for (const defects of [[moved], []]) {
    ollama.answer = () => ({ ...CONFIRMED, defects });
    await review(mr, { mode: 'full' });
    expect(threadsOf(mr).map(({ notes }) => notes[0].resolved)).toEqual([true, true, true, false]);
  }
});
