import { expect, it } from 'vitest';
import { parseHunks } from '../../src/diff/hunks.js';
import { changedLineFor } from '../../src/job-log/changed-line.js';

const hunks = parseHunks('@@ -1,3 +1,3 @@\n before\n-sum(price)\n+sum(amount)\n after\n');
const tie = (place, paths: string[], message = 'it broke', project?: string) =>
  changedLineFor(
    { tool: 'any', message, places: [{ line: 2, ...place }] },
    paths.map((path) => ({ path, hunks })),
    project,
  )?.path;

it.each([
  ['src/a.ts', 'src/a.ts'],
  ['/builds/team/app/src/a.ts', 'src/a.ts'],
  ['com/shop/Cart.java', 'core/src/main/java/com/shop/Cart.java'],
])('ties %s to %s', (path, changed) => {
  expect(tie({ path }, [changed])).toBe(changed);
});

it.each([
  ['src/a.ts', 'lib/src/a.ts'],
  ['/builds/team/app/web/src/a.ts', 'src/a.ts'],
  ['/app/src/a.ts', 'src/a.ts'],
])('ties %s to %s only where the message or the quoted code bears it out', (path, changed) => {
  expect(tie({ path }, [changed])).toBeUndefined();
  expect(tie({ path }, [changed], "no 'amount'")).toBe(changed);
  expect(tie({ path, code: 'sum(amount)' }, [changed])).toBe(changed);
});

it.each([
  ['web/a.ts', 'a.ts'],
  ['a.ts', 'data.ts'],
  ['com/shop/Cart.java', 'src/main/java/com/other/Cart.java'],
  ['/app/node_modules/x/src/a.js', 'src/a.js'],
  ['/usr/lib/python3/site-packages/shop/a.py', 'shop/a.py'],
])('never ties %s to %s', (path, changed) => {
  expect(tie({ path, code: 'sum(amount)' }, [changed], "no 'amount'")).toBeUndefined();
});

it("finds the repository's root by the project's path", () => {
  const path = '/home/runner/builds/x1/0/team/sub/app/web/a.ts';
  expect(tie({ path }, ['web/a.ts'], 'it broke', 'team/sub/app')).toBe('web/a.ts');
  expect(tie({ path }, ['a.ts'], "no 'amount'", 'team/sub/app')).toBeUndefined();
});

it('ties nothing to an unchanged line, to other code, or to one of two that fit alike', () => {
  expect(tie({ path: 'a.ts', line: 3 }, ['a.ts'])).toBeUndefined();
  expect(tie({ path: 'a.ts', code: 'other()' }, ['a.ts'])).toBeUndefined();
  expect(tie({ path: 'a.ts' }, ['x/a.ts', 'y/a.ts'], "no 'amount'")).toBeUndefined();
});

it('takes the innermost frame that changed', () => {
  const places = ['old.ts', 'b.ts', 'a.ts'].map((path) => ({ path, line: 2 }));
  const files = ['a.ts', 'b.ts'].map((path) => ({ path, hunks }));
  expect(changedLineFor({ tool: 'any', message: '', places }, files)).toEqual({ path: 'b.ts', line: 2 });
});
