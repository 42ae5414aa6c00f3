import fc from 'fast-check';
import { expect, it } from 'vitest';
import { unitsOf } from '../support/changes.js';
import { FAKE_TOKEN } from '../support/world.js';

const gap = '\n'.repeat(10);

it.each([
  ['a.ts', '', 'function f(a: number) {\n  one();\n  X;\n}\n'],
  ['a.py', '', 'def f(a):\n    one()\n    X\n    two()\n'],
  ['a.go', 'package a', 'func f(a int) {\n\tone()\n\tX\n}\n'],
  ['A.java', 'class A {', 'void f(int a) {\n  one();\n  X;\n}\n\n}'],
  ['a.rb', '', 'def f(a)\n  one\n  X\nend\n'],
  ['a.php', '<?php', 'function f($a) {\n  one();\n  X;\n}\n'],
  ['A.cs', 'class A {', 'void F(int a) {\n  One();\n  X;\n}\n\n}'],
  ['a.rs', '', 'fn f(a: u8) {\n  one();\n  X;\n}\n'],
])('takes the changed function of %s as the unit', async (path, head, body) => {
  const versions = ['old()', 'now()'].map((call) => head + gap + body.replace('X', call) + gap);
  expect(await unitsOf({ [path]: versions })).toMatchObject([{ start: 11, end: 14, focus: [13] }]);
});

it('puts every added line in exactly one unit of bounded size', async () => {
  const line = fc.constantFrom('function f() {', '}', 'a();', 'b();', 'const g = () => {', '');
  const text = fc.array(line, { minLength: 1, maxLength: 200, size: 'max' }).map((lines) => `${lines.join('\n')}\n`);
  await fc.assert(
    fc.asyncProperty(text, text, fc.constantFrom('a.js', 'a.txt'), async (before, after, path) => {
      const units = (await unitsOf({ [path]: [before, after] })).filter(({ contract }) => !contract);
      const hasText = (line) => after.split('\n')[line - 1] !== '';
      expect(units.flatMap(({ focus }) => focus).filter(hasText)).toEqual(
        [...(units[0]?.file.added ?? [])].filter(hasText),
      );
      expect(units.filter(({ start, end }) => end - start >= 80)).toEqual([]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it.each([
  ['src/a.ts', "import { limit } from './b.js';", 'use(limit);', 'src/b.ts', `export const limit = '${FAKE_TOKEN}';`],
  ['app/a.py', 'from app.b import limit', 'use(limit)', 'app/b.py', `limit = "${FAKE_TOKEN}"`],
  [
    'x/a.go',
    'package x\nimport "example.com/m/cfg"',
    'var a = cfg.Limit',
    'cfg/cfg.go',
    `package cfg\nconst Limit = "${FAKE_TOKEN}"`,
  ],
  [
    'src/com/x/A.java',
    'package com.x;\nimport com.x.y.Limit;',
    'class A { Limit l; }',
    'src/com/x/y/Limit.java',
    `package com.x.y;\nclass Limit { String s = "${FAKE_TOKEN}"; }`,
  ],
])('gives %s the definition that it imports, with secrets masked', async (path, head, use, other, definition) => {
  const [unit] = await unitsOf({ [path]: [head + gap, `${head}${gap}${use}\n`], [other]: definition });
  expect(unit.definitions).toMatchObject([{ path: other, text: expect.stringContaining('[secret]') }]);
});

it('adds a unit for each untouched call of a function whose signature changed', async () => {
  const units = await unitsOf({
    'mail.py': ['def notify(user):\n    pass\n', 'def notify(user, text):\n    pass\n'],
    'job.py': 'def run():\n    notify(user)\n',
  });
  expect(units.find(({ contract }) => contract)).toMatchObject({
    file: { path: 'job.py' },
    focus: [2],
    definitions: [{ name: 'notify' }],
  });
});
