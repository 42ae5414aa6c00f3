import { expect, test } from 'vitest';
import { reviewOf } from '../../support/changes.js';

const NO_MODEL = { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' };
const counter = (word) => `${word} n = 0;\nexport const next = () => n++;\n`;
const FILES = { 'a.js': [counter('let'), counter('const')] };

test('the compiler finds an assigned constant for the rules, also with the analyzers off', async () => {
  const { findings } = await reviewOf(FILES, NO_MODEL);
  expect(findings).toMatchObject([{ finder: 'rules', kind: 'constant-reassigned', line: 1, evidence: [{ line: 2 }] }]);
});

test('FINDER_RULES governs it', async () => {
  const { findings } = await reviewOf(FILES, { ...NO_MODEL, FINDER_RULES: 'false', FINDER_ANALYZERS: 'true' });
  expect(findings).toEqual([]);
});
