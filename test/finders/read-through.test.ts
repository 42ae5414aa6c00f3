import { expect, it } from 'vitest';
import { reviewOf } from '../support/changes.js';
import { CONFIRMED, startWorld } from '../support/world.js';

const BEFORE = 'const limit = 3;\nfunction f(a) {\n  start(a);\n}\n';
const AFTER = BEFORE.replace('}', '  finish(a, limit);\n}');
const DEFECT = { code: 'finish(a, limit);', failure: 'It breaks.', fixed_code: 'finish(limit, a);', kind: 'crash' };

it('runs on a small model only when it is switched on', async () => {
  const { env, ollama } = await startWorld();
  Object.assign(ollama, { billions: 1.5, answer: () => ({ ...CONFIRMED, defects: [DEFECT] }) });
  expect((await reviewOf({ 'a.js': [BEFORE, AFTER] }, env)).findings).toEqual([]);
  expect((await reviewOf({ 'a.js': [BEFORE, AFTER] }, { ...env, FINDER_READ_THROUGH: 'true' })).findings).toMatchObject(
    [{ line: 4, severity: 'major' }],
  );
});
