import fc from 'fast-check';
import { expect, it } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { parseUnifiedDiff } from '../../src/diff/patch.js';

const DIFF = `diff --git a/src/a.sql b/src/a.sql
index 1111111..2222222 100644
--- a/src/a.sql
+++ b/src/a.sql
@@ -1,2 +1,2 @@
 select 1;
--- a comment
+++ counter
\\ No newline at end of file
`;

it('tells content from headers, and numbers the lines', () => {
  expect(parseUnifiedDiff(DIFF)).toEqual([
    {
      path: 'src/a.sql',
      oldPath: 'src/a.sql',
      status: 'modified',
      hunks: [
        [
          { kind: 'unchanged', text: 'select 1;', oldLine: 1, newLine: 1 },
          { kind: 'removed', text: '-- a comment', oldLine: 2, newLine: 2 },
          { kind: 'added', text: '++ counter', oldLine: 3, newLine: 2 },
        ],
      ],
    },
  ]);
});

it.each([
  ['Windows line endings', DIFF.replaceAll('\n', '\r\n')],
  ['colour codes', DIFF.replace(/^.+$/gm, '\u001b[1m$&\u001b[m')],
  ['no prefixes', DIFF.replace(/ [ab]\//g, ' ')],
  ['a mail around it', `From 1234 Mon Sep 17\nSubject: x\n\n---\n src/a.sql | 2 +-\n\n${DIFF}-- \n2.39.5\n\n`],
])('reads the same diff with %s', (_name, text) => {
  expect(parseUnifiedDiff(text)).toEqual(parseUnifiedDiff(DIFF));
});

it.each([
  ['just some words\n', 'not a unified diff'],
  [DIFF.replace('-1,2 +1,2', '-1,9 +1,9'), 'damaged or cut short'],
  ['@@ -1 +1 @@\n-a\n+b\n', 'name its file'],
  ['diff --cc a.txt\n', 'combined diff'],
])('refuses what is no usable diff', (text, message) => {
  expect(() => parseUnifiedDiff(text)).toThrow(message);
});

it('answers any mangled diff with files or a usage error', () => {
  const line = fc.oneof(
    fc.constantFrom(...DIFF.split('\n'), '@@ x @@', '--- /dev/null', 'diff --git "a/\\3', 'rename to x'),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 14 }), (lines) => {
      try {
        const numbers = parseUnifiedDiff(lines.join('\n')).flatMap(({ hunks }) =>
          hunks.flat().map(({ newLine }) => newLine),
        );
        expect(numbers.every(Number.isSafeInteger)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(UsageError);
      }
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it('reads a diff with carriage returns for line ends, or with lines of spaces after it', () => {
  const plain = '--- a/a.py\n+++ b/a.py\n@@ -1,2 +1,3 @@\n+x = 1\n y = 2\n \n';
  for (const saved of [plain.replaceAll('\n', '\r'), `${plain}   \n`])
    expect(parseUnifiedDiff(saved)).toEqual(parseUnifiedDiff(plain));
});

it('refuses a file name that a legacy code page has garbled', () => {
  expect(() => parseUnifiedDiff(DIFF.replaceAll('a.sql', 'caf\uFFFD.sql'))).toThrow('not UTF-8');
});
