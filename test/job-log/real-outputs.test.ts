import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseHunks } from '../../src/diff/hunks.js';
import { changedLineFor } from '../../src/job-log/changed-line.js';
import { errorsIn } from '../../src/job-log/errors.js';
import { echo, stamped, trace } from './trace.js';

/** The edit that broke a small project, words that its error holds, and whether the tool names the edited line. */
const breakages: Record<string, { says: string; tied: boolean; path: string; diff: string }> = JSON.parse(
  readFileSync('test/job-log/breakages.json', 'utf8'),
);
const outputOf = (name: string): string => readFileSync(`test/job-log/outputs/${name}.log`, 'utf8');

describe.each(Object.entries(breakages))('%s', (name, { says, tied, path, diff }) => {
  const log = trace(outputOf(name).replace(/^\$ (.*)\n/, (_, command) => echo(command)));
  const hunks = parseHunks(diff);

  it('tells the error, on the edited line where the tool names it', () => {
    const error = errorsIn(log).find(({ message }) => message.includes(says));

    expect(error).toBeDefined();
    expect(error && changedLineFor(error, [{ path, hunks }])?.path).toBe(tied ? path : undefined);
  });

  it('reads the same with time stamps, with CRLF, and without the runner', () => {
    for (const other of [stamped(log), log.replaceAll('\n', '\r\n'), outputOf(name)]) {
      expect(errorsIn(other)).toEqual(errorsIn(log));
    }
  });

  it('does not take the same edit in a namesake for it', () => {
    const namesake = { path: path.replace(/[^/]+$/, 'other/$&'), hunks };
    // Gradle names a class's file and no more, so there the name of the test decides.
    if (name === 'gradle-test') namesake.hunks = parseHunks(diff.replace('addsUp', 'isEmpty'));

    expect(errorsIn(log).flatMap((error) => changedLineFor(error, [namesake]) ?? [])).toEqual([]);
  });
});

it.each([
  ['gcc', '‘all’ undeclared (first use in this function)'],
  ['eslint', "'start' is not defined no-undef"],
  ['maven-compile', 'cannot find symbol · variable all'],
  ['node-test-tap', 'labels · "Cannot read properties of undefined (reading \'name\')"'],
  ['node-test-spec', 'adds up · AssertionError [ERR_ASSERTION]: Expected values to be strictly equal · 6 !== 7'],
  ['go-panic', 'panic: runtime error: index out of range [2] with length 2 [recovered, repanicked]'],
  ['go-test-verbose', 'TestLabel/plain_name · Label() = "basket of a"'],
  ['pytest-param', 'test_load[[1]] · AssertionError: not empty · assert [1] == []'],
  ['cargo-build', 'error[E0308]: mismatched types'],
])('tells of %s once, without its warnings, summaries or what a test printed', (name, message) => {
  expect(errorsIn(outputOf(name)).map((error) => error.message)).toEqual([message]);
});
