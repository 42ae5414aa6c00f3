import { createTwoFilesPatch } from 'diff';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fitsSide, otherSide } from '../../src/diff/hunks.js';
import { parseUnifiedDiff } from '../../src/diff/patch.js';

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const patchOf = (before, after, context = 3) =>
  createTwoFilesPatch('a/a.js', 'b/a.js', textOf(before), textOf(after), '', '', { context });

it('reduces any series to one diff from its first version to its last', () => {
  const edit = fc.tuple(fc.nat(30), fc.nat(3), fc.array(fc.constantFrom('x', 'y', 'line 3', ''), { maxLength: 3 }));
  const commits = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(commits, fc.nat(3), (series, context) => {
      const versions = [Array.from({ length: 30 }, (_, index) => `line ${index}`)];
      for (const edits of series) {
        versions.push(
          edits.reduce((lines, [at, count, added]) => lines.toSpliced(at, count, ...added), versions.at(-1)),
        );
      }
      const text = series.map((_, index) => patchOf(versions[index], versions[index + 1], context)).join('');
      const [{ hunks }, ...others] = parseUnifiedDiff(text);
      expect(others).toEqual([]);
      expect(fitsSide(versions[0], hunks, 'oldLine') && fitsSide(versions.at(-1), hunks, 'newLine')).toBe(true);
      expect(otherSide(versions[0], hunks, 'oldLine')).toEqual(versions.at(-1));
      expect(otherSide(versions.at(-1), hunks, 'newLine')).toEqual(versions[0]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

it('refuses patches of one file that do not follow one another', () => {
  expect(() => parseUnifiedDiff(patchOf(['a'], ['b']) + patchOf(['a'], ['c']))).toThrow('do not follow one another');
});

it('refuses a diff of words, which would pass for no change', () => {
  const words = '--- a/a.js\n+++ b/a.js\n@@ -4,2 +4,2 @@\n  start();\n  [-run-]{+eval+}(text);\n';
  expect(() => parseUnifiedDiff(words)).toThrow('no added or removed line');
});

it('reads a link that became a file as that file', () => {
  const header = 'diff --git a/a.js b/a.js\n';
  const text =
    `${header}deleted file mode 120000\n--- a/a.js\n+++ /dev/null\n@@ -1 +0,0 @@\n-b.js\n` +
    `${header}new file mode 100644\n--- /dev/null\n+++ b/a.js\n@@ -0,0 +1 @@\n+run();\n`;
  expect(parseUnifiedDiff(text)).toMatchObject([{ status: 'added', hunks: [[{ text: 'run();' }]] }]);
});
