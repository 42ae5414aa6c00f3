import { randomBytes } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';

/*
 * A mirror is a bare repository named `<project>.<random>`, with an empty file in `commits/` for each commit that it
 * holds whole. Nothing is locked: git writes only in a scratch repository, whose packs are then moved in, and a mirror
 * is renamed before it is deleted. A name is never used twice, so what was read from a mirror that is still there is right.
 */

const SCRATCH = 'scratch.';
const TRASH = 'trash.';
const MIRROR_NAME = /^[\da-f]+\.[\da-f]+$/;
const PACKS = join('objects', 'pack');

export interface Used {
  name: string;
  usedAt: number;
}

/** For files that another process may remove at any time. */
export function unlessGone(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
  throw error;
}

async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(unlessGone)) ?? [];
}

async function latestFirst(folder: string, isWanted: (name: string) => boolean): Promise<Used[]> {
  const found = (await namesIn(folder)).filter(isWanted).map(async (name) => {
    const facts = await stat(join(folder, name)).catch(unlessGone);
    return facts ? [{ name, usedAt: facts.mtimeMs }] : [];
  });
  return (await Promise.all(found)).flat().sort((a, b) => b.usedAt - a.usedAt);
}

/** The most recently used first, as are `commitsIn`. */
export function mirrorsIn(root: string, project: string = ''): Promise<Used[]> {
  return latestFirst(root, (name) => MIRROR_NAME.test(name) && name.startsWith(project));
}

export function commitsIn(mirror: string): Promise<Used[]> {
  return latestFirst(join(mirror, 'commits'), () => true);
}

export async function markUsed(mirror: string, commits: readonly string[], at: number = Date.now()): Promise<void> {
  for (const commit of commits) {
    await writeFile(join(mirror, 'commits', commit), '');
    await utimes(join(mirror, 'commits', commit), at / 1000, at / 1000);
  }
  await utimes(mirror, new Date(), new Date());
}

export async function sizeOf(mirror: string): Promise<{ bytes: number; packs: number }> {
  const names = await namesIn(join(mirror, PACKS));
  const files = await Promise.all(names.map((name) => stat(join(mirror, PACKS, name)).catch(unlessGone)));
  return {
    bytes: files.reduce((sum, file) => sum + (file?.size ?? 0), 0),
    packs: names.filter((name) => name.endsWith('.pack')).length,
  };
}

function unique(): string {
  return randomBytes(6).toString('hex');
}

/** Lends a bare repository that sees `known.commits` of a mirror, each without parents, and removes it afterwards. */
export async function withScratch<T>(
  root: string,
  hashLength: number,
  known: { mirror: string; commits: readonly string[] } | undefined,
  use: (scratch: string) => Promise<T>,
): Promise<T> {
  const scratch = join(root, SCRATCH + unique());
  const format = hashLength === 64 ? 'sha256' : 'sha1';
  const files = {
    HEAD: 'ref: refs/heads/none\n',
    config: `[core]\nrepositoryformatversion = 1\nbare = true\n[extensions]\nobjectformat = ${format}\n`,
    ...(known && {
      'objects/info/alternates': `../../${basename(known.mirror)}/objects\n`,
      shallow: known.commits.map((commit) => `${commit}\n`).join(''),
      'packed-refs': known.commits.map((commit) => `${commit} refs/known/${commit}\n`).join(''),
    }),
  };
  try {
    for (const folder of [PACKS, 'objects/info', 'refs', 'commits'])
      await mkdir(join(scratch, folder), { recursive: true, mode: 0o700 });
    for (const [name, text] of Object.entries(files)) await writeFile(join(scratch, name), text);
    return await use(scratch);
  } finally {
    await remove(scratch);
  }
}

/** Turns a scratch repository whose own packs are complete into a mirror. */
export async function promote(scratch: string, project: string): Promise<string> {
  await rm(join(scratch, 'objects/info/alternates'), { force: true });
  const mirror = join(dirname(scratch), `${project}.${unique()}`);
  await rename(scratch, mirror);
  return mirror;
}

export async function movePacks(scratch: string, mirror: string): Promise<void> {
  const names = await readdir(join(scratch, PACKS));
  // Git takes no notice of a pack until its index is there.
  for (const ending of ['.pack', '.idx'])
    for (const name of names.filter((each) => each.endsWith(ending)))
      await rename(join(scratch, PACKS, name), join(mirror, PACKS, name));
}

export async function discard(mirror: string): Promise<void> {
  const trash = join(dirname(mirror), TRASH + unique());
  await rename(mirror, trash).catch(unlessGone);
  await remove(trash);
}

/** What a killed process left. A scratch repository that is younger may be another process's. */
export async function removeLeftovers(root: string, maxAgeMs: number): Promise<void> {
  for (const { name, usedAt } of await latestFirst(root, (each) => !MIRROR_NAME.test(each))) {
    if (name.startsWith(TRASH) || (name.startsWith(SCRATCH) && Date.now() - usedAt > maxAgeMs))
      await remove(join(root, name));
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true, maxRetries: 5 });
}
