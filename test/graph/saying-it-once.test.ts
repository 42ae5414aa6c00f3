import { describe, expect, it } from 'vitest';
import { buggy, clean, FAKE_TOKEN, flagBrokenCalls, startWorld, summaryOf, threadsOf } from '../support/world.js';

const resolvedOf = (mr) => threadsOf(mr).map(({ notes }) => notes[0].resolved);
const repliesOf = (thread) =>
  thread.notes
    .slice(1)
    .filter(({ system }) => !system)
    .map(({ body }) => body);

async function reviewed(files = { 'a.js': buggy() }, options = {}) {
  const world = await startWorld(options);
  const mr = world.open(files);
  await world.review(mr);
  return { ...world, mr };
}

const SAME_DEFECT = [
  ['its line moves', { 'a.js': `// note\n\n${buggy()}` }],
  ['it is indented', { 'a.js': buggy().replaceAll('\n  ', '\n\t\t') }],
  ['its file is renamed and edited', { 'a.js': null, 'lib/b.js': buggy().replace('add(', 'addAll(') }],
  ['its function is renamed', { 'a.js': buggy().replace('function total', 'function grand') }],
  ['its line is edited but not fixed', { 'a.js': buggy().replace('broken(sum,', 'broken(sum, 2,') }],
];

describe.each(SAME_DEFECT)('when %s', (_name, pushed) => {
  it('a finding keeps its open thread, whatever the wording', async () => {
    const { mr, review, ollama } = await reviewed();
    ollama.answer = (input) => flagBrokenCalls(input, 'Other words.');
    mr.push(pushed);
    await review(mr);
    expect(resolvedOf(mr)).toEqual([false]);
    expect(summaryOf(mr)).toMatch(/1 finding.*#note_/s);
  });

  it('a thread that a person resolved stays so, and is not posted again', async () => {
    const { mr, review, developer } = await reviewed();
    mr.resolve(developer, threadsOf(mr)[0].id);
    mr.push(pushed);
    await review(mr, { mode: 'full' });
    expect(resolvedOf(mr)).toEqual([true]);
    expect(repliesOf(threadsOf(mr)[0])).toEqual([]);
    expect(summaryOf(mr)).toMatch(/No new findings.*a person resolved/s);
  });
});

describe('resolving', () => {
  it.each([
    ['the line is fixed', { 'a.js': clean() }],
    ['the file is gone', { 'a.js': null, 'b.txt': 'text\n' }],
  ])('replies with the commit, once, when %s', async (_name, pushed) => {
    const { mr, review } = await reviewed();
    mr.push(pushed);
    await review(mr);
    await review(mr, { mode: 'requested' });
    expect(resolvedOf(mr)).toEqual([true]);
    expect(repliesOf(threadsOf(mr)[0])).toEqual([expect.stringContaining(mr.headSha.slice(0, 8))]);
  });

  it('tells identical lines apart', async () => {
    const line = `use('${FAKE_TOKEN}');\n`;
    // Another token, which reads the same once it is masked.
    const twin = line.replace(FAKE_TOKEN.slice(-6), [...FAKE_TOKEN.slice(-6)].reverse().join(''));
    const { mr, review } = await reviewed({ 'a.js': `${twin}a();\nb();\n${line}` });
    mr.push({ 'a.js': `a();\nb();\n${line}` });
    await review(mr);
    expect(resolvedOf(mr)).toEqual([true, false]);
  });

  it('resolves nothing after a failed review', async () => {
    const { mr, review, ollama } = await reviewed();
    ollama.failure = { status: 401 };
    mr.push({ 'a.js': clean() });
    await review(mr);
    expect(resolvedOf(mr)).toEqual([false]);
    expect(summaryOf(mr)).toMatch(/incomplete.*Still open from earlier reviews/s);
  });

  it('resolves nothing because the model changed its mind', async () => {
    const { mr, review, ollama } = await reviewed();
    ollama.answer = () => ({ defects: [] });
    await review(mr, { mode: 'full' });
    expect(resolvedOf(mr)).toEqual([false]);
  });

  it('leaves a thread that a person reopened', async () => {
    const { mr, review, developer } = await reviewed();
    mr.push({ 'a.js': clean() });
    await review(mr);
    mr.resolve(developer, threadsOf(mr)[0].id, false);
    await review(mr, { mode: 'requested' });
    expect(resolvedOf(mr)).toEqual([false]);
  });

  it('opens a new thread for a defect that comes back', async () => {
    const { mr, review } = await reviewed();
    for (const content of [clean(), buggy()]) {
      mr.push({ 'a.js': content });
      await review(mr);
    }
    expect(resolvedOf(mr)).toEqual([true, false]);
  });
});

describe('publishing', () => {
  const many = (amount) => Object.fromEntries(Array.from({ length: amount }, (_, n) => [`f${n}.js`, buggy(`fn${n}`)]));

  it('opens ten threads in one notification, worst first, and lists the rest', async () => {
    const { mr, review, gitlab } = await reviewed({ ...many(12), 'z.yml': `token: ${FAKE_TOKEN}\n` });
    await review(mr, { mode: 'requested' });
    expect(threadsOf(mr)).toHaveLength(10);
    expect(threadsOf(mr)[0].notes[0].position.new_path).toBe('z.yml');
    expect(gitlab.notifications.map(({ kind }) => kind)).toEqual(['note', 'review']);
    expect(summaryOf(mr).match(/wrong for an empty list/g)).toHaveLength(3);
  });

  it('lets no draft from a crashed run slip in', async () => {
    const { open, review, gitlab } = await startWorld();
    const mr = open(many(2));
    const crash = new AbortController();
    gitlab.intercept({ method: 'POST', path: /draft_notes$/, before: () => crash.abort() });
    await expect(review(mr, { signal: crash.signal })).rejects.toThrow();
    expect(mr.draftNotes).toMatchObject([{ position: { new_path: 'f0.js' } }]);
    mr.push({ 'f0.js': null });
    await review(mr);
    expect(threadsOf(mr)).toMatchObject([{ notes: [{ position: { new_path: 'f1.js' } }] }]);
  });

  it('posts nothing twice when GitLab fails after it has published', async () => {
    const { open, review, gitlab } = await startWorld();
    const mr = open(many(2));
    gitlab.intercept({ method: 'POST', path: /bulk_publish$/, status: 502, afterEffect: true });
    await expect(review(mr)).rejects.toThrow();
    await review(mr);
    expect(threadsOf(mr)).toHaveLength(2);
  });

  it('notices a draft that did not arrive', async () => {
    const { open, review, gitlab } = await startWorld();
    const mr = open(many(2));
    gitlab.intercept({ method: 'POST', path: /bulk_publish$/, before: () => void mr.draftNotes.pop() });
    await review(mr);
    expect(threadsOf(mr)).toHaveLength(2);
  });

  it('does not publish the drafts of a person who lends their token', async () => {
    const { open, review, gitlab, bot, project } = await startWorld();
    const mr = open(many(1));
    await fetch(`${gitlab.url}/api/v4/projects/${project.id}/merge_requests/${mr.iid}/draft_notes`, {
      method: 'POST',
      headers: { 'private-token': bot.token },
      body: new URLSearchParams({ note: 'Half a thought' }),
    });
    await review(mr);
    mr.push({ 'f0.js': clean() });
    await review(mr);
    expect(resolvedOf(mr)).toEqual([true]);
    expect(mr.draftNotes).toMatchObject([{ note: 'Half a thought' }]);
  });
});
