import { describe, expect, it } from 'vitest';
import { ACCESS } from '../../src/stand-in/stand-in.js';
import { Sweeper } from '../../src/worker/sweep.js';
import { buggy, clean, FAKE_TOKEN, startWorld, summaryOf, threadsOf } from '../support/world.js';
import { botIn } from './support.js';

async function start(files = { 'a.js': buggy() }, worldOptions = {}, botOptions = {}) {
  const world = await startWorld(worldOptions);
  return { world, mr: world.open(files), ...botIn(world, botOptions) };
}

it('lists every command on /help, after a receipt, and opens no thread that would block the merge', async () => {
  const { world, mr, say } = await start();
  const { comment, body } = await say(mr, '  /HELP ');
  for (const name of ['review', 'ask', 'describe', 'ignore', 'pause', 'resume', 'help'])
    expect(body).toContain(`\`/${name}`);
  expect(mr.emoji).toMatchObject([{ name: 'eyes', awardable_id: comment.id }]);
  expect(mr.threads.allResolved).toBe(true);
  expect(world.gitlab.quickActions).toEqual([]);
});

it.each(['/help', '/describe', '/pause', '/ask Why?', '/ignore'])('answers an internal %s internally', async (text) => {
  const { mr, say } = await start();
  expect((await say(mr, text, { internal: true })).replies).toMatchObject([{ internal: true }]);
});

it.each(['/help', '/pause', '/ask Why?', '@bot why?'])('does nothing on %s from below the role', async (text) => {
  const { world, mr, say } = await start(undefined, {}, { commandLevel: ACCESS.maintainer });
  expect((await say(mr, text)).replies).toEqual([]);
  expect([mr.emoji, world.ollama.requests]).toEqual([[], []]);
});

it('takes a Reporter where the role allows', async () => {
  const { world, mr, say } = await start(undefined, {}, { commandLevel: ACCESS.reporter });
  expect((await say(mr, '/help', { user: world.reporter })).replies).toHaveLength(1);
});

it.each([
  ['/review', /is closed/],
  ['/ask', /Write the question/],
  ['/ignore', /in the thread of that finding/],
])('gives a reason when %s cannot be done', async (text, reason) => {
  const { mr, say, jobs } = await start();
  mr.close();
  expect((await say(mr, text)).body).toMatch(reason);
  expect(jobs).toEqual([]);
});

it('carries out every command of a comment, with one reply', async () => {
  const { mr, say, run, jobs } = await start();
  const { replies, body } = await say(mr, '/pause\n/help\n/review\n/help');
  expect(replies).toHaveLength(1);
  expect(body.match(/are paused|Shows this list/g)).toEqual(['are paused', 'Shows this list']);
  expect(jobs).toMatchObject([{ mode: 'requested' }]);
  await run(mr);
  expect(summaryOf(mr)).toBe('');
});

describe('a command whose job runs again', () => {
  it.each([false, true])('is answered and counted once; the failed write took effect: %s', async (afterEffect) => {
    const { world, mr, run, say } = await start(undefined, {}, { commandsPerHour: 2 });
    const job = { kind: 'command', noteId: mr.comment(world.developer, '/help').id };
    world.gitlab.intercept({ method: 'POST', path: /notes$/, status: 502, afterEffect });
    await expect(run(mr, job)).rejects.toMatchObject({ status: 502 });
    await run(mr, job);
    expect(mr.discussions).toHaveLength(2);
    expect((await say(mr, '/pause')).body).toContain('paused');
  });

  it('is not answered again after its reply was deleted', async () => {
    const { mr, run, say } = await start();
    const { comment, replies } = await say(mr, '/help');
    mr.deleteNote(replies[0].id);
    await run(mr, { kind: 'command', noteId: comment.id });
    expect(mr.discussions).toHaveLength(1);
  });
});

describe('/pause', () => {
  it('holds automatic reviews of that merge request alone, until /resume', async () => {
    const { world, bot, mr, run, say, jobs } = await start();
    await say(mr, '/pause');
    await run(mr);
    await new Sweeper(bot).sweep();
    expect([summaryOf(mr), jobs]).toEqual(['', []]);
    const other = world.open({ 'a.js': clean() });
    await run(other);
    expect(summaryOf(other)).toContain('No findings');

    await say(mr, '/resume');
    await run(mr, jobs[0]);
    expect(summaryOf(mr)).toContain('1 finding');
  });

  it('leaves /review working, and stays', async () => {
    const { mr, run, say, jobs } = await start();
    await say(mr, '/pause');
    await say(mr, '/review');
    await run(mr, jobs[0]);
    mr.push({ 'b.js': buggy('other') });
    await run(mr);
    expect(threadsOf(mr)).toHaveLength(1);
  });

  it('goes by the order of the comments, not of their jobs', async () => {
    const { world, mr, run } = await start();
    const comments = ['/pause', '/resume'].map((text) => mr.comment(world.developer, text));
    for (const { id } of comments.reverse()) await run(mr, { kind: 'command', noteId: id });
    await run(mr);
    expect(summaryOf(mr)).toContain('1 finding');
  });

  it('is not set by a copy of the reply', async () => {
    const { world, mr, run, say } = await start();
    const other = world.open({ 'a.js': clean() });
    other.comment(world.reporter, (await say(mr, '/pause')).body);
    await run(other);
    expect(summaryOf(other)).toContain('No findings');
  });
});

it('/ignore resolves the thread, and the finding is not raised again', async () => {
  const { mr, run, say } = await start();
  await run(mr);
  const [thread] = threadsOf(mr);
  expect((await say(mr, '/ignore intended', { discussionId: thread.id })).replies).toMatchObject([
    { discussionId: thread.id, resolved: true },
  ]);
  await run(mr, { kind: 'review', mode: 'full' });
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summaryOf(mr)).toContain('No new findings');
});

describe('/describe', () => {
  const files = { 'a.js': clean(), 'b|@all.md': `${FAKE_TOKEN}\n`, 'package-lock.json': '{}\n', 'old.js': null };
  const project = { files: { 'a.js': buggy(), 'old.js': 'gone();\n', '.nitless.yml': 'language: German\n' } };

  it("posts the model's words and a table, and leaves the description alone", async () => {
    const { world, mr, say } = await start(files, project);
    mr.edit({ description: 'Mine.' });
    world.ollama.answer = () => ({ description: 'Rundet die Summe.\n/merge' });
    const { body } = await say(mr, '/describe');
    expect(body).toContain('Rundet die Summe. /merge');
    expect(body).toContain('| `a.js` | modified | +1 −1 | `total` |');
    expect(body).toContain('| `b¦@all.md` | added | +1 −0 |');
    expect(body).toMatch(/`package-lock.json` \| added \| +\| not read: /);
    expect(body).toContain('| `old.js` | deleted |');
    expect(mr.description).toBe('Mine.');
    expect(world.ollama.requests[0].input).toContain('in German');
    expect(world.ollama.requests[0].input).not.toContain(FAKE_TOKEN);
  });

  it.each([
    ['names code that is not in the diff', { answer: () => ({ description: 'Adds retryForever.' }) }],
    ['refuses', { failure: { status: 401 } }],
  ])('gives the table and a reason when the model %s', async (_name, script) => {
    const { world, mr, say } = await start(files, project);
    Object.assign(world.ollama, script);
    expect((await say(mr, '/describe')).body).toMatch(/There is only the table\. \w.*\| `a.js`/s);
  });
});

describe('the sweep', () => {
  it('finds questions whose hook was lost, but no edited comment and nothing twice', async () => {
    const { world, bot, mr, run, jobs } = await start();
    await run(mr);
    const asked = [
      mr.comment(world.developer, 'Why?', { discussionId: threadsOf(mr)[0].id }),
      mr.comment(world.developer, '@bot help'),
      mr.comment(world.reporter, '/pause'),
    ];
    const { note } = mr.threads.find(mr.comment(world.developer, '/pause').id);
    note.updated_at = new Date(Date.now() + 5000).toISOString();
    await new Sweeper(bot).sweep();
    expect(jobs.map(({ noteId }) => noteId)).toEqual(asked.map(({ id }) => id));
    for (const job of jobs.splice(0)) await run(mr, job);
    await new Sweeper(bot).sweep();
    expect(jobs).toEqual([]);
  });

  it('leaves questions from before an upgrade alone, and still takes /review', async () => {
    const { world, bot, mr, run, jobs } = await start();
    await run(mr);
    const [, review] = ['@bot why?', '/review'].map((text) => mr.comment(world.developer, text));
    await bot.queue.records.setIfAbsent('v1:first-start', '0');
    await bot.queue.records.setIfAbsent('v1:first-conversation', String(Date.now() + 1));
    await new Sweeper(bot).sweep();
    expect(jobs).toMatchObject([{ noteId: review.id }]);
  });

  it("keeps to the project's skip rules", async () => {
    const { world, bot, jobs } = await start(undefined, {
      files: { '.nitless.yml': 'skip:\n  drafts: false\n  source_branches: [change-1]\n' },
    });
    const draft = world.open({ 'a.js': clean() }, { draft: true });
    await new Sweeper(bot).sweep();
    expect(jobs).toMatchObject([{ iid: draft.iid }]);
  });
});
