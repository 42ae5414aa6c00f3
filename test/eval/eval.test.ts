import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readCases } from '../../src/eval/cases.js';
import { shareOf } from '../../src/eval/score.js';
import { buggy, clean, flagBrokenCalls, runCli, scratchFolder, startWorld } from '../support/world.js';

const labelled = (id, pair, after, lines = []) => ({
  id,
  pair,
  files: [{ path: 'a.txt', before: null, after }],
  defects: lines.map((line) => ({ path: 'a.txt', start: line, end: line, what: 'One defect.' })),
});
const CASES = [
  labelled('caught', 'one', buggy('a'), [1, 4]),
  labelled('silent', 'one', clean('a')),
  labelled('missed', 'two', buggy('b'), [1]),
  labelled('noisy', 'two', buggy('c')),
];

function folderWith(cases) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'cases.jsonl'), cases.map((one) => JSON.stringify(one)).join('\n'));
  return cwd;
}

it('resumes after a failure, scores the cases, and answers a second run from the cache', async () => {
  const { env, ollama } = await startWorld();
  const cwd = folderWith(CASES);
  const run = (...flags) => runCli(['eval', 'cases.jsonl', '--cache', 'answers', ...flags], { env, cwd });
  ollama.answer = (input) => {
    if (input.includes("broken(sum, 'b')")) ollama.failure = { status: 401 };
    return flagBrokenCalls(input);
  };
  expect((await run()).code).toBe(3);

  Object.assign(ollama, { failure: undefined, answer: (input) => flagBrokenCalls(input) });
  const resumed = await run('--format', 'json');
  expect(resumed.stderr).toContain('Resuming: 2 of 4');
  expect(JSON.parse(resumed.stdout)).toMatchObject({
    overall: {
      caught: { hits: 1, total: 2 },
      precision: { hits: 1, total: 3 },
      cleanSilent: { hits: 1, total: 2 },
      pairsRight: { hits: 1, total: 2 },
    },
    finders: { rules: { caught: { hits: 0 }, tokens: 0 }, 'read-through': { caught: { hits: 1 } } },
    misses: [{ id: 'missed' }],
    falseAlarms: [{ id: 'missed' }, { id: 'noisy' }],
  });

  const asked = ollama.requests.length;
  expect((await run()).stdout).toMatch(/overall +1\/2 50% \[9-91\] +1\/3 33%/);
  expect(ollama.requests).toHaveLength(asked);
});

it('names the line of a bad case', async () => {
  const file = join(folderWith([CASES[0], { id: 'x' }]), 'cases.jsonl');
  await expect(readCases(file)).rejects.toThrow(/line 2: files/);
});

it('ships cases that it can read', async () => {
  expect((await readCases('data/eval-cases.jsonl')).length).toBeGreaterThan(20);
});

it('gives Wilson intervals', () => {
  expect(shareOf(8, 10)).toMatchObject({ low: expect.closeTo(0.49, 2), high: expect.closeTo(0.943, 2) });
});
