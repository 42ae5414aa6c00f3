import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compareTexts, splitLines } from '../../src/diff/hunks.js';
import { parseUnifiedDiff } from '../../src/diff/patch.js';
import { positionOf } from '../../src/diff/position.js';
import { scratchFolder } from '../support/world.js';

const hasGit = spawnSync('git', ['--version']).status === 0;
const text = fc.constantFrom(
  'a',
  'b',
  '',
  '-- a/x',
  '++ b/x',
  '@@ -1 +1 @@',
  '\\ No newline',
  'diff --git a/x b/x',
  '- ',
  'ü',
);
const edits = fc.array(
  fc.record({ text, fate: fc.constantFrom('kept', 'kept', 'kept', 'kept', 'kept', 'added', 'removed') }),
  { maxLength: 60, size: 'max' },
);
const versions = fc
  .tuple(edits, fc.constantFrom('\n', '\r\n'), fc.boolean(), fc.boolean())
  .map(([lines, eol, ...finalNewline]) =>
    ['added', 'removed'].map(
      (absent, side) =>
        lines
          .filter(({ fate }) => fate !== absent)
          .map((line) => line.text)
          .join(eol) + (finalNewline[side] ? eol : ''),
    ),
  );

/** Every line that is not new pairs up, in order, with exactly the old lines that were not removed. */
function expectPositionsToFit(diff, before, after) {
  const [oldLines, newLines] = [splitLines(before), splitLines(after)];
  const changed = diff.hunks.flat();
  const removed = changed.filter(({ kind }) => kind === 'removed');
  const positions = newLines.map((_, index) => positionOf(diff, index + 1));
  const paired = positions.filter(({ oldLine }) => oldLine !== undefined);
  expect(paired.map(({ oldLine }) => oldLine)).toEqual(
    oldLines.map((_, index) => index + 1).filter((line) => !removed.some(({ oldLine }) => oldLine === line)),
  );
  for (const { oldLine, newLine } of paired) expect(newLines[newLine - 1]).toBe(oldLines[oldLine - 1]);
  for (const line of changed)
    expect(line.text).toBe(line.kind === 'removed' ? oldLines[line.oldLine - 1] : newLines[line.newLine - 1]);
}

it.skipIf(!hasGit)('places every line of what git diff prints', () => {
  const cwd = scratchFolder();
  fc.assert(
    fc.property(versions, fc.nat(3), ([before, after], context) => {
      fc.pre(before !== after);
      writeFileSync(join(cwd, 'old'), before);
      writeFileSync(join(cwd, 'new'), after);
      const { stdout } = spawnSync(
        'git',
        ['-c', 'core.autocrlf=false', 'diff', '--no-index', '--no-ext-diff', `-U${context}`, 'old', 'new'],
        { cwd, encoding: 'utf8' },
      );
      expectPositionsToFit(parseUnifiedDiff(stdout)[0], before, after);
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('places every line of a diff rebuilt from two versions', () => {
  fc.assert(
    fc.property(versions, ([before, after]) =>
      expectPositionsToFit({ hunks: compareTexts(before, after) }, before, after),
    ),
    { seed: 1, numRuns: 200 },
  );
});
