import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { runInChild } from '../../src/finders/analyzers/child.js';
import { scratchFolder } from '../support/world.js';

const entry = new URL('../fixtures/analyzer/unruly.mjs', import.meta.url);
const run = (input, more = {}) => runInChild({ entry, input, output: z.unknown(), ...more });

test('an analyzer has our packages, and none of our environment, files or programs', async () => {
  vi.stubEnv('GITLAB_TOKEN', 'private');
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, 'private');
  const seen = await run({ act: 'look', path }).finally(vi.unstubAllEnvs);
  const denied = 'ERR_ACCESS_DENIED';
  expect(seen).toMatchObject({ hasPackages: true, read: denied, write: denied, start: denied });
  expect(seen.environment).not.toContain('GITLAB_TOKEN');
});

test.each([
  ['spin', { seconds: 0.3, megabytes: 500 }, 'ran out of time (0.3 s)'],
  ['hoard', { seconds: 50, megabytes: 200 }, 'ran out of memory (200 MB)'],
  ['crash', undefined, 'crashed (exit code 1)'],
])('an analyzer that is told to %s ends with the cause', async (act, limits, message) => {
  await expect(run({ act }, { limits })).rejects.toThrow(message);
});

test('a review that is stopped stops its analyzer', async () => {
  await expect(run({ act: 'spin' }, { signal: AbortSignal.timeout(100) })).rejects.toThrow('aborted');
});
