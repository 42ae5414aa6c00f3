import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { UsageError } from '../../src/config/usage-error.js';
import { lockFolder } from '../../src/queue/embedded/folder-lock.js';
import { openQueue } from '../../src/queue/queue.js';
import { recordingLogger } from './support.js';

const { logger } = recordingLogger();
let folder: string;

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'nitless-folder-'));
});
afterEach(() => rm(folder, { recursive: true }));

it.each([
  ['short', 'data'],
  ['long', 'data'.repeat(40)],
])('admits one owner at a time to a folder with a %s path', async (_length, name) => {
  const path = join(folder, name);
  await mkdir(path);
  const first = await lockFolder(path);
  await expect(lockFolder(path)).rejects.toThrow(/Another nitless process/);
  await first.release();
  await (await lockFolder(path)).release();
  expect(await readdir(path)).toEqual([]);
});

it('never admits two who ask at once', async () => {
  const tries = await Promise.allSettled(Array.from({ length: 8 }, () => lockFolder(folder)));
  const admitted = tries.filter((result) => result.status === 'fulfilled');
  expect(admitted.length).toBeLessThanOrEqual(1);
  await admitted[0]?.value.release();
});

it.each([
  ['2', /written by a newer nitless/],
  ['rubbish', /is damaged/],
])('leaves a folder of format %s untouched and unlocked', async (version, message) => {
  await writeFile(join(folder, 'format-version'), version);
  const error = await openQueue({ dataDir: folder, logger }).catch((refusal) => refusal);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
  expect(await readdir(folder)).toEqual(['format-version']);
});

it('names the setting when the folder cannot be created', async () => {
  await writeFile(join(folder, 'file'), '');
  await expect(openQueue({ dataDir: join(folder, 'file', 'data'), logger })).rejects.toThrow(/Set DATA_DIR/);
});
