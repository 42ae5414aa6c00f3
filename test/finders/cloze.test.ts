import { describe, expect, it } from 'vitest';
import { findDivergence } from '../../src/finders/cloze/divergence.js';
import { editBetween } from '../../src/finders/cloze/edit.js';
import { kindOf } from '../../src/finders/cloze/edit-kinds.js';
import { reviewOf } from '../support/changes.js';
import { startWorld, summaryOf, threadsOf } from '../support/world.js';

it.each([
  ['if (a < b) {', 'if (a > b) {', 'comparison'],
  ['if (a < b) {', 'if (a <= b) {', 'boundary'],
  ['if a and b:', 'if a or b:', 'logic'],
  ['n += step', 'n -= step', 'arithmetic'],
  ['if (ready) {', 'if (!ready) {', 'negation'],
  ['x = getMinSize()', 'x = getMaxSize()', 'opposite'],
  ['ok = a && load(b);', 'ok = a && (await load(b));', 'await'],
  ['copy(to, from.x)', 'copy(from.x, to)', 'swap'],
  ['at = n * size', 'at = (n - 1) * size', 'off-by-one'],
  ['if (a) {', 'if (a && b) {', 'condition'],
  ['if (a == b) {', 'if (a === b) {', undefined],
  ['x = a + b', 'x = b + a', undefined],
  ['x = user.name', 'x = user!.name', undefined],
  ['x = clamp(a, 0)', 'x = a', undefined],
])('%s against %s is a repair of kind %s', (real, rival, kind) => {
  expect(kindOf(editBetween(real, rival))).toBe(kind);
});

it("keeps the real line's indentation, quotes and comment in the repair", () => {
  expect(editBetween("\tf('a', x < y); // why", '  f("a", x > y)').repaired).toBe("\tf('a', x > y); // why");
  expect(editBetween("f('a');", 'f( "a" )')).toBeUndefined();
});

it.each([
  ['if (len(a) < len(b)) {', 'if (len(a) > len(b)) {', '<', '>'],
  ['if (ready) {', 'if (!ready) {', 'ready', '!ready'],
  ['if (stock) {', 'if (stock.ok) {', 'stock', 'stock.ok'],
  ['end = size - 1', 'end = size', 'size - 1', 'size'],
])('names what differs between %s and %s', (real, rival, found, expected) => {
  expect(editBetween(real, rival)).toMatchObject({ found, expected });
});

it('measures the margin where the real text forked, though the tokens agree a little longer', () => {
  const token = (text, logprob, other, otherLogprob) => ({
    text,
    logprob,
    alternatives: [
      { text, logprob },
      { text: other, logprob: otherLogprob },
    ],
  });
  expect(findDivergence([token(' <', -0.5, ' <=', -1.5), token(' b', 0, '=', -20)], ' <= b\n')).toEqual({
    offset: 2,
    margin: 1,
  });
});

describe('with a model that knows one version of the code', () => {
  const SOUND =
    'function cheapest(prices) {\n\tif (!prices) return 0;\n\tlet best = prices[0];\n\tfor (const price of prices) {\n\t\tif (price < best) best = price;\n\t}\n\treturn best;\n}\n';
  const SLIP = SOUND.replace('<', '>');
  const knowing =
    (version) =>
    ({ prefix, written }) =>
      version.slice(prefix.length + written.length);

  async function worldKnowing(version, options = {}) {
    const world = await startWorld(options);
    Object.assign(world.ollama, { billions: 1.5, fill: knowing(version) });
    return world;
  }

  it('posts its rival as the fix, and runs no read-through on a small model', async () => {
    const { open, review, ollama } = await worldKnowing(SOUND);
    const mr = open({ 'a.js': SLIP });
    await review(mr);
    expect(threadsOf(mr)).toMatchObject([{ notes: [{ position: { new_line: 5 } }] }]);
    expect(threadsOf(mr)[0].notes[0].body).toContain('```suggestion:-0+0\n\t\tif (price < best) best = price;\n```');
    expect(summaryOf(mr)).toContain('Finders: secrets, rules, references, cloze. The read-through finder is off');
    expect(ollama.paths).not.toContain('/api/chat');
  });

  it('is silent on the version that it knows', async () => {
    const { env } = await worldKnowing(SOUND);
    expect(await reviewOf({ 'a.js': [null, SOUND] }, env)).toMatchObject({ complete: true, findings: [] });
  });

  it('drops a rival that the second look does not confirm', async () => {
    const { env, ollama } = await worldKnowing(SOUND);
    ollama.fill = (prompt) => knowing(prompt.suffix.startsWith(' best') ? SLIP : SOUND)(prompt);
    expect(await reviewOf({ 'a.js': [null, SLIP] }, env)).toMatchObject({
      findings: [],
      dropped: [{ line: 5, reason: expect.stringContaining('not confirmed') }],
    });
  });

  it('drops a name that the model made up', async () => {
    const { env } = await worldKnowing(SOUND.replace('return best', 'return last'));
    expect(await reviewOf({ 'a.js': [null, SOUND] }, env)).toMatchObject({ findings: [], dropped: [{ line: 7 }] });
  });

  it('anchors a deleted guard on the removed line, and resolves it when the guard is back', async () => {
    const { open, review } = await worldKnowing(SOUND, {
      files: { 'a.js': SOUND },
      settings: { FINDER_RULES: 'false' },
    });
    const mr = open({ 'a.js': SOUND.replace(/\tif \(!.*\n/, '') });
    await review(mr);
    await review(mr, { mode: 'full' });
    expect(threadsOf(mr)).toMatchObject([{ notes: [{ resolved: false, position: { old_line: 2 } }] }]);
    expect(threadsOf(mr)[0].notes[0].position.new_line ?? null).toBeNull();
    mr.push({ 'a.js': `${SOUND}// More to come.\n` });
    await review(mr);
    expect(threadsOf(mr)[0].notes[0].resolved).toBe(true);
  });

  it('says once that the server gives no log-probabilities, and goes on', async () => {
    const { env, ollama } = await worldKnowing(SOUND);
    Object.assign(ollama, { logprobs: false, billions: 7 });
    const review = await reviewOf({ 'a.js': [null, SLIP], 'b.js': [null, SOUND] }, env);
    expect(review).toMatchObject({
      complete: true,
      finders: ['secrets', 'rules', 'references', 'read-through'],
      notices: [expect.stringContaining('log-probabilities')],
    });
    expect(ollama.paths.filter((path) => path === '/api/generate')).toHaveLength(1);
  });
});
