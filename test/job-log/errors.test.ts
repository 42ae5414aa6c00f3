import { expect, it } from 'vitest';
import { errorsIn } from '../../src/job-log/errors.js';
import { echo, trace } from './trace.js';

const messages = (script: string): string[] => errorsIn(trace(script)).map(({ message }) => message);
const TRACEBACK = 'Traceback (most recent call last):\n  File "a.py", line 1, in f\n    f()\nKeyError: 1\n\n';

it('leaves out what an earlier command got away with', () => {
  expect(messages(`${echo('make || true')}a.c:1:1: error: old\n${echo('./deploy')}no route\n`)).toEqual(['no route']);
});

it('looks at earlier commands where the last only passes on their status', () => {
  expect(messages(`${echo('make || S=$?')}a.c:1:1: error: bad\n${echo('exit $S')}`)).toEqual(['bad']);
});

it("does not take Yarn's echo for the runner's", () => {
  expect(messages(`${echo('yarn all')}a.c:1:1: error: bad\n$ other\nfine\n`)).toEqual(['bad']);
});

it("has nothing to say of a silent command, and never quotes the runner's footer", () => {
  expect(messages(`${echo('ls')}a.c\n${echo('grep -q x a.c')}`)).toEqual([]);
  expect(errorsIn('')).toEqual([]);
});

it('reads a tail that holds no command', () => {
  expect(errorsIn('f a line\nfatal: no such ref\nbye\nERROR: Job failed: exit code 1\n')).toEqual([
    { tool: 'script', message: 'fatal: no such ref', places: [] },
  ]);
});

it('puts a compiler before a linter, and drops a stack trace beside them', () => {
  expect(messages(`${echo('check')}a.py:1:1: F401 unused\n${TRACEBACK}a.py:2: error: type\n`)).toEqual([
    'type',
    'F401 unused',
  ]);
});

it('does not blame a stack trace that the command outlived', () => {
  expect(messages(`${echo('run')}${TRACEBACK}${'step\n'.repeat(40)}Killed\n`)).toEqual(['Killed']);
});

it.each([
  [['cd web', 'cd "../api"', 'make'], 'api/a.c'],
  [['cd web', 'cd $CI_PROJECT_DIR', 'make'], 'a.c'],
  [['(cd web && make)', 'make'], 'a.c'],
  [['cd web', 'make -C lib'], 'web/lib/a.c'],
])('follows the working folder through %j', (commands, path) => {
  const [error] = errorsIn(trace(`${commands.map(echo).join('')}a.c:3:1: error: bad\n`));
  expect(error?.places).toEqual([{ path, line: 3 }]);
});

it.each([
  ['e: file:///builds/team/app/A.kt:3:5 Unresolved reference: b', '/builds/team/app/A.kt', 'Unresolved reference: b'],
  ['C:\\app\\A.cs(3,5): error CS1002: ; expected [C:\\app\\A.csproj]', 'C:/app/A.cs', 'CS1002: ; expected'],
])('reads the written sample %s', (line, path, message) => {
  expect(errorsIn(line)).toMatchObject([{ message, places: [{ path, line: 3 }] }]);
});

it('is bounded, and cuts no word in two', () => {
  const lines = Array.from({ length: 500 }, (_, n) => `a.c:${n + 1}:1: error: ${'abcdefg '.repeat(200)}\n`);
  const told = messages(echo('make') + lines.join(''));

  expect(told).toHaveLength(10);
  expect(told[0]?.length).toBeLessThanOrEqual(400);
  expect(told[0]).toMatch(/^(?:abcdefg )+…$/);
});
