import { expect, it } from 'vitest';
import { CONFIRMED, clean, startWorld, threadsOf } from '../support/world.js';

const PRICE = 'export function price(item) {\n  const net = item.net;\n  return net * item.rate;\n}\n';
const CHANGED = PRICE.replace('item)', 'item, tax)').replace('item.rate', 'tax.rate');
const CALLER = "import { price } from './price.js';\nshow(price(book));\n";
const CLAIM = {
  code: 'return net * tax.rate;',
  evidence: [{ path: 'cart.js', code: 'show(price(book));' }],
  failure: 'The cart passes no `tax` to `price`.',
  kind: 'crash',
  path: 'price.js',
};

async function reviewed() {
  const settings = { FINDER_CLOZE: 'false', FINDER_RULES: 'false', FINDER_REFERENCES: 'false' };
  const world = await startWorld({ files: { 'price.js': PRICE, 'cart.js': CALLER }, settings });
  const says = (...defects) => {
    world.ollama.requests.length = 0;
    world.ollama.answer = () => ({ ...CONFIRMED, defects });
  };
  says(CLAIM);
  const mr = world.open({ 'price.js': CHANGED, 'other.js': clean() });
  await world.review(mr);
  const resolved = () => threadsOf(mr).map(({ notes }) => notes[0].resolved);
  return { ...world, mr, says, resolved, inputs: () => world.ollama.requests.map(({ input }) => input) };
}

it('links the evidence, and follows it through a rebase at no cost', async () => {
  const { mr, project, review, says, inputs } = await reviewed();
  expect(threadsOf(mr)[0].notes[0].body).toMatch(/passes no `tax`.*See:.*cart\.js#L2/s);
  says();
  project.commit('main', { 'cart.js': `// The cart\n${CALLER}` });
  mr.rebase();
  expect((await review(mr)).review.findings).toMatchObject([{ evidence: [{ path: 'cart.js', line: 3 }] }]);
  expect(inputs()).toEqual([]);
});

it('reads only what a push changed, though it was first read with the rest', async () => {
  const { mr, review, says, inputs } = await reviewed();
  says();
  mr.push({ 'other.js': clean('renamed') });
  expect((await review(mr)).review.findings).toHaveLength(1);
  expect(inputs().map((input) => input.match(/^File: .*/gm))).toEqual([['File: other.js']]);
});

it('asks again when a push touches the other end, and resolves the thread', async () => {
  const { mr, review, says, inputs, resolved } = await reviewed();
  says();
  mr.push({ 'cart.js': CALLER.replace('book', 'book, vat') });
  await review(mr);
  expect(inputs()).toEqual([expect.stringMatching(/Doubts.*passes no `tax`/s)]);
  expect(resolved()).toEqual([true]);
});

it.each([
  ['another line of the function', { code: 'export function price(item, tax) {', evidence: [] }],
  ['the other end', { path: 'cart.js', code: 'show(price(pen));', evidence: [] }],
])('keeps the thread of a claim that is reworded and moves to %s', async (_name, moved) => {
  const { mr, review, says, resolved } = await reviewed();
  says({ ...CLAIM, failure: '`price` throws without `tax`.', kind: 'wrong-result', ...moved });
  mr.push({ 'cart.js': CALLER.replace('book', 'pen') });
  expect((await review(mr)).review.findings).toHaveLength(1);
  expect(resolved()).toEqual([false]);
});

it('opens a new thread for another defect in the same function', async () => {
  const { mr, review, says, resolved } = await reviewed();
  says({ ...CLAIM, code: 'export function price(item, tax) {', evidence: [], failure: '`item` may be null.' });
  await review(mr, { mode: 'full' });
  expect(resolved()).toEqual([false, false]);
});
