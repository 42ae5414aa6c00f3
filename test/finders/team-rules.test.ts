import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { reviewOf } from '../support/changes.js';

const NO_MODEL = {
  FINDER_CLOZE: 'false',
  FINDER_READ_THROUGH: 'false',
  FINDER_RULES: 'false',
  FINDER_REFERENCES: 'false',
};
const review = (rule, files) =>
  reviewOf({ '.nitless.yml': stringify({ rules: [{ message: 'Not here.', ...rule }] }), ...files }, NO_MODEL);

it.each([
  ['a.js', 'console.log($$$A)', 'log.info($$$A)', "  é('ü'); console.log('ß',  b);", "  é('ü'); log.info('ß',  b);"],
  ['a.ts', '$A as any', '$A', 'const a = b as any;', 'const a = b;'],
  ['a.ts', 'if ($A == null) { $$$B }', undefined, 'if (a == null) { b(); }'],
  ['a.py', 'print($$$A)', 'log.info($$$A)', 'print()', 'log.info()'],
  ['a.go', 'fmt.Println($A)', 'log.Print($A)', 'func f() { fmt.Println(a) }', 'func f() { log.Print(a) }'],
  ['A.java', 'new Date()', 'clock.now()', 'class A { Date d = new Date(); }', 'class A { Date d = clock.now(); }'],
  ['A.java', '$E.printStackTrace();', undefined, 'class A { void f() { e.printStackTrace(); } }'],
  ['a.rb', 'binding.pry', undefined, 'binding.pry'],
  ['a.php', 'var_dump($A)', 'dump($A)', '<?php var_dump($a);', '<?php dump($a);'],
  ['A.cs', 'DateTime.Now', 'clock.Now', 'class A { object d = DateTime.Now; }', 'class A { object d = clock.Now; }'],
  ['a.rs', '$A.unwrap()', '$A?', 'fn f() { g().unwrap(); }', 'fn f() { g()?; }'],
])('in %s, finds %s', async (path, pattern, fix, code, fixed) => {
  const { findings, teamProblem } = await review({ pattern, fix }, { [path]: [null, `${code}\n`] });
  expect(teamProblem).toBeUndefined();
  expect(findings).toMatchObject([
    { line: 1, finder: 'team-rules', explanation: expect.stringContaining('"Not here."') },
  ]);
  expect(findings[0].replacement?.lines[0]).toBe(fixed);
});

it('keeps to new lines, the paths and the language, and passes over comments and strings', async () => {
  const { findings } = await review(
    { pattern: 'print($A)', paths: ['app/'], language: 'python' },
    {
      'app/a.py': ['print(1)\nprint(2)\n', 'print(1)\nif a:\n    print(2)\n# print(3)\nb = "print(4)"\nprint(5)\n'],
      'app/a.js': [null, 'print(1);\n'],
      'tools/a.py': [null, 'print(1)\n'],
    },
  );
  expect(findings.map(({ path, line }) => `${path}:${line}`)).toEqual(['app/a.py:6']);
});

it('removes the whole line for an empty fix', async () => {
  const { findings } = await review({ pattern: 'debug($$$A)', fix: '' }, { 'a.js': [null, 'f();\ndebug(\n  1);\n'] });
  expect(findings[0]).toMatchObject({ advice: 'Remove it.', replacement: { lines: [], extraLines: 1 } });
});
