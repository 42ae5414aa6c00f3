import { expect, it } from 'vitest';
import { tokensOf, totalUsage } from '../../src/model/usage.js';
import {
  buggy,
  clean,
  flagBrokenCalls,
  long,
  startWorld,
  summariesOf,
  summaryOf,
  threadsOf,
} from '../support/world.js';

const filesOf = (amount, content = clean) =>
  Object.fromEntries(Array.from({ length: amount }, (_, n) => [`f${n}.js`, long(content(`fn${n}`))]));
const cost = ({ review }) => tokensOf(totalUsage(Object.values(review.usage)));
const readFiles = (ollama) => ollama.requests.flatMap(({ input }) => input.match(/(?<=^File: ).*/gm) ?? []);

it('pays at most 15% again for a push that touches 1 of 10 files', async () => {
  const { open, review } = await startWorld();
  const longer = (name) =>
    clean(name).replace(
      '\n',
      `\n${Array.from({ length: 12 }, (_, n) => `  check(items, ${n}, '${name}');\n`).join('')}`,
    );
  const mr = open(filesOf(10, longer));
  const first = cost(await review(mr));
  mr.push({ 'f3.js': long(longer('renamed')) });
  const second = cost(await review(mr));
  expect(second).toBeGreaterThan(0);
  expect(second).toBeLessThanOrEqual(first * 0.15);
});

it('does not even contact the model after a rebase or a rename, and keeps the findings', async () => {
  const base = `const LIMIT = 1;\n\n\n\n\n\n\n\n${clean()}`;
  const { open, review, project, ollama } = await startWorld({ files: { 'a.js': base } });
  const mr = open({ 'a.js': base.replace('round', 'broken'), 'b.js': buggy('other') });
  await review(mr);
  const contacts = ollama.paths.length;
  project.commit('main', { 'a.js': `// moves every line down\n${base}` });
  mr.rebase();
  await review(mr);
  mr.push({ 'b.js': null, 'c.js': buggy('other') });
  await review(mr);
  expect(ollama.paths).toHaveLength(contacts);
  expect(summaryOf(mr)).toMatch(/2 findings.*a\.js:12.*c\.js:3/s);
  expect(threadsOf(mr)).toHaveLength(2);
});

it('reviews a unit again when a definition that it uses changes', async () => {
  const { open, review, ollama } = await startWorld();
  const mr = open({ 'a.js': clean(), 'b.js': 'function add(list) {\n  return list.length;\n}\n' });
  await review(mr);
  ollama.requests.length = 0;
  mr.push({ 'b.js': 'function add(list) {\n  return list.size;\n}\n' });
  await review(mr);
  expect(readFiles(ollama).sort()).toEqual(['a.js', 'b.js']);
});

it('drops the units that a push removes in mid-review, and keeps those it has done', async () => {
  const { open, review, ollama } = await startWorld({ settings: { FINDER_CLOZE: 'false' } });
  const mr = open(filesOf(4));
  ollama.answer = (input) => {
    if (input.includes('File: f0.js')) mr.push({ 'f1.js': null, 'f2.js': null });
    return { defects: [] };
  };
  await review(mr);
  expect(readFiles(ollama)).toEqual(['f0.js', 'f3.js']);
  expect(summaryOf(mr)).toContain(mr.headSha.slice(0, 8));
});

it.each(['automatic', 'full'])('resumes an interrupted %s review from its summary', async (mode) => {
  const { open, review, ollama } = await startWorld({ settings: { FINDER_CLOZE: 'false' } });
  const mr = open(filesOf(3));
  const stop = new AbortController();
  ollama.answer = (input) => {
    if (input.includes('File: f1.js')) stop.abort();
    return { defects: [] };
  };
  await expect(review(mr, { mode, signal: stop.signal })).rejects.toThrow();
  ollama.requests.length = 0;
  await review(mr, { mode });
  expect(readFiles(ollama)).toEqual(['f1.js', 'f2.js']);
});

it('spends a small budget on the riskiest file, says what is left, and goes on at /review', async () => {
  const { open, review, ollama } = await startWorld({ settings: { REVIEW_TOKEN_BUDGET: '1', FINDER_CLOZE: 'false' } });
  const mr = open({
    'a.md': long('<<<<<<< ours\na\n=======\nb\n>>>>>>> theirs\n'),
    'b.js': long(clean()),
    'login.js': long(clean('checkPassword')),
  });
  await review(mr);
  expect(readFiles(ollama)).toEqual(['login.js']);
  expect(summaryOf(mr)).toMatch(/incomplete.*`b\.js`, `a\.md`: REVIEW.*ran out/s);
  expect(threadsOf(mr)).toMatchObject([{ notes: [{ position: { new_path: 'a.md' } }] }]);
  expect(await review(mr)).toMatchObject({ status: 'skipped' });
  await review(mr, { mode: 'requested' });
  expect(await review(mr, { mode: 'requested' })).toMatchObject({ review: { complete: true } });
  expect(readFiles(ollama)).toEqual(['login.js', 'b.js', 'a.md']);
});

it("ignores markers in other people's notes", async () => {
  const { open, review, developer } = await startWorld();
  const mr = open({ 'a.js': buggy() });
  await review(mr);
  for (const { notes } of [...mr.discussions]) {
    mr.comment(developer, notes[0].body);
    mr.deleteNote(notes[0].id);
  }
  await review(mr);
  expect(mr.discussions.map(({ notes }) => notes[0].author.username)).toEqual(['developer', 'developer', 'bot', 'bot']);
});

it('rebuilds a deleted summary without repeating a thread', async () => {
  const { open, review, ollama } = await startWorld();
  const mr = open({ 'a.js': buggy() });
  await review(mr);
  mr.deleteNote(mr.discussions[0].notes[0].id);
  ollama.answer = (input) => flagBrokenCalls(input, 'Other words.');
  await review(mr);
  expect(threadsOf(mr)).toHaveLength(1);
  expect(summariesOf(mr)).toEqual([expect.stringContaining(`#note_${threadsOf(mr)[0].notes[0].id}`)]);
});
