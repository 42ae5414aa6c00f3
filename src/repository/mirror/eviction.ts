import { basename, dirname, join } from 'node:path';
import { MirrorError } from './mirror-error.js';
import { commitsIn, discard, markUsed, mirrorsIn, promote, sizeOf, type Used, withScratch } from './mirror-folder.js';
import { sealedGit } from './sealed-git.js';

/** Each fetch adds a pack, and git looks through all of them. */
const MAX_PACKS = 50;
const COMMITS_KEPT = 24;

/**
 * Drops what was used least recently until all fits: other mirrors as a whole, and this one's older commits.
 * Gives the mirror that then holds `needed`.
 */
export async function trim(grown: string, needed: readonly string[], maxBytes: number): Promise<string> {
  const root = dirname(grown);
  const listed = (await mirrorsIn(root)).filter(({ name }) => name !== basename(grown));
  const others = await Promise.all(listed.map(async (each) => ({ ...each, ...(await sizeOf(join(root, each.name))) })));
  let mirror = grown;
  for (;;) {
    const { bytes, packs } = await sizeOf(mirror);
    const fits = others.reduce((sum, other) => sum + other.bytes, bytes) <= maxBytes;
    if (fits && packs <= MAX_PACKS) return mirror;
    const commits = await commitsIn(mirror);
    const spare = commits.filter(({ name }) => !needed.includes(name));
    const oldestOther = bytes <= maxBytes ? others.at(-1) : undefined;
    if (!fits && oldestOther && spare.every(({ usedAt }) => usedAt >= oldestOther.usedAt)) {
      await discard(join(root, oldestOther.name));
      others.pop();
    } else if (fits || spare.length > 0) {
      // Half go at once, as each round copies the repository.
      const kept = spare.slice(0, fits ? COMMITS_KEPT : Math.floor(spare.length / 2));
      mirror = await keepOnly(mirror, [...needed.map((name) => ({ name, usedAt: Date.now() })), ...kept]);
    } else {
      await discard(mirror);
      throw new MirrorError('tooLarge');
    }
  }
}

async function keepOnly(mirror: string, kept: readonly Used[]): Promise<string> {
  const commits = kept.map(({ name }) => name);
  const [project = ''] = basename(mirror).split('.');
  return withScratch(dirname(mirror), commits[0]?.length ?? 0, { mirror, commits }, async (scratch) => {
    const options = ['--revs', '--quiet', '--delta-base-offset', '--window=0'];
    const input = `${commits.join('\n')}\n`;
    await sealedGit(scratch, ['pack-objects', ...options, join(scratch, 'objects', 'pack', 'pack')], { input });
    for (const { name, usedAt } of kept) await markUsed(scratch, [name], usedAt);
    return promote(scratch, project);
    // Also after a failure, which would else leave the cache over its limit.
  }).finally(() => discard(mirror));
}

/** For a full disk. False if there was nothing to drop. */
export async function dropOlderHalf(root: string): Promise<boolean> {
  const mirrors = await mirrorsIn(root);
  for (const { name } of mirrors.slice(Math.floor(mirrors.length / 2))) await discard(join(root, name));
  return mirrors.length > 0;
}
