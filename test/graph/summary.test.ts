import MarkdownIt from 'markdown-it';
import { expect, it } from 'vitest';
import { withoutMarker } from '../../src/notes/markers.js';
import { buggy, startWorld, summaryOf, threadsOf } from '../support/world.js';
import { botIn } from '../worker/support.js';

const files = { 'a.js': buggy('a'), 'b.js': buggy('b') };

it('names the kind of a finding, and says that max_threads left it without a thread', async () => {
  const { open, review } = await startWorld({ files: { '.nitless.yml': 'max_threads: 1\n' } });
  const mr = open(files);
  await review(mr);
  expect(threadsOf(mr)[0].notes[0].body).toContain('Kind: `wrong-result`');
  expect(summaryOf(mr)).toMatch(/`b.js:3`.*Kind: `wrong-result`. No thread: a review opens at most 1 \(`max_threads`/s);
});

it('says that GitLab refused a thread', async () => {
  const { open, review, gitlab } = await startWorld();
  const mr = open({ 'a.js': buggy() });
  for (const path of [/draft_notes$/, /discussions$/]) gitlab.intercept({ method: 'POST', path, status: 400 });
  await review(mr);
  expect(summaryOf(mr)).toContain('No thread: GitLab refused');
});

it('reads after each /ignore as it does after the next review', async () => {
  const world = await startWorld();
  const mr = world.open(files);
  await world.review(mr);
  for (const [index, heading] of ['1 finding in', 'No new findings in'].entries()) {
    await botIn(world).say(mr, '/ignore', { discussionId: threadsOf(mr)[index].id });
    const edited = summaryOf(mr);
    expect(edited).toContain(heading);
    await world.review(mr, { mode: 'requested' });
    expect(withoutMarker(summaryOf(mr))).toBe(withoutMarker(edited));
  }
});

it('stays incomplete when a thread from an earlier review is ignored', async () => {
  const world = await startWorld();
  const mr = world.open({ 'a.js': buggy() });
  await world.review(mr);
  world.ollama.failure = { status: 401 };
  await world.review(mr, { mode: 'full' });
  expect(summaryOf(mr)).toContain('Still open');
  await botIn(world).say(mr, '/ignore', { discussionId: threadsOf(mr)[0].id });
  expect(summaryOf(mr)).toMatch(/^### nitless: Review incomplete\n/);
  expect(summaryOf(mr)).not.toMatch(/Still open|#note_/);
});

it("quotes the code of a rule's match with its backticks and spaces", async () => {
  const { open, review } = await startWorld();
  const statement = 'throw new Error(`no  ${id}`)';
  const source = (planted) => `export function find(id) {\n${planted}  return db.get(id);\n}\n`;
  const mr = open({ 'a.js': source(`  ${statement};\n`) });
  await review(mr);
  expect(new MarkdownIt().render(threadsOf(mr)[0].notes[0].body)).toContain(`<code>${statement}`);
});
