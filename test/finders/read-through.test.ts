import { expect, it } from 'vitest';
import { reviewOf } from '../support/changes.js';
import { startWorld } from '../support/world.js';

const BEFORE = 'const limit = 3;\nfunction f(a) {\n  start(a);\n}\n';
const AFTER = BEFORE.replace('}', '  finish(a, limit);\n}');
const DEFECT = { code: 'finish(a, limit);', failure: 'It breaks.', fixed_code: 'finish(limit, a);', kind: 'crash' };

it.each([
  ['fits no single added line', { code: 'start(a);' }],
  ['changes nothing', { fixed_code: 'finish(a,limit);' }],
  ['is defined', { failure: 'The variable limit is not defined.' }],
  ['does not parse', { fixed_code: 'finish(a;' }],
  ['objects to its own fix', { code: 'finish(', fixed_code: 'finish(0, ' }],
])('drops a claim because it %s', async (reason, change) => {
  const { env, ollama } = await startWorld();
  ollama.answer = () => ({ defects: [{ ...DEFECT, ...change }] });
  expect(await reviewOf({ 'a.js': [BEFORE, AFTER] }, env)).toMatchObject({
    findings: [],
    dropped: [{ reason: expect.stringContaining(reason) }],
  });
});

it('runs on a small model only when it is switched on', async () => {
  const { env, ollama } = await startWorld();
  Object.assign(ollama, { billions: 1.5, answer: () => ({ defects: [DEFECT] }) });
  expect((await reviewOf({ 'a.js': [BEFORE, AFTER] }, env)).findings).toEqual([]);
  expect((await reviewOf({ 'a.js': [BEFORE, AFTER] }, { ...env, FINDER_READ_THROUGH: 'true' })).findings).toMatchObject(
    [{ line: 4, severity: 'major' }],
  );
});
