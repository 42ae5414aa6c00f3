import { expect, test } from 'vitest';
import { reviewOf } from '../../support/changes.js';

const source = (first) =>
  `import { can } from 'acl';\n\nasync function show(u) {\n  ${first}\n}\n\nasync function edit(u) {\n  if (!can(u)) return;\n}\n`;

test.each([
  ['an updated call shows the one left behind', 'if (!can(u)) return;', [8]],
  ['a new call is not blamed for an old one', 'log(u);', []],
])('%s', async (_name, before, lines) => {
  const files = { 'a.js': [source(before), source('if (!(await can(u))) return;')] };
  const { findings } = await reviewOf(files, { FINDER_CLOZE: 'false', FINDER_READ_THROUGH: 'false' });
  expect(findings.map(({ line }) => line)).toEqual(lines);
});
