import { relative, sep } from 'node:path';
import { fitsSide } from '../../diff/hunks.js';
import type { Patch } from '../../diff/series.js';
import { askGit } from '../../repository/git.js';
import { isBlob, linesOf, readInside } from './files.js';

const SAMPLE_SIZE = 20;
const MAX_FOLDERS = 200;
const EXACT = 3;

type Move = (path: string) => string;

/**
 * Gives the patches their paths from the top of the project. With diff.relative they start at some folder below it,
 * and with equal prefixes on both sides they start above it. The reading that best matches the files wins.
 */
export async function locate(patches: readonly Patch[], root: string, folder: string): Promise<Patch[]> {
  const sample = patches.filter(({ diff }) => diff.status !== 'deleted' && diff.hunks.length > 0).slice(0, SAMPLE_SIZE);
  const scoreOf = async (move: Move): Promise<number> => {
    const scores = await Promise.all(
      sample.map((patch) => likeness(patch, root, move(patch.diff.oldPath), move(patch.diff.path))),
    );
    return scores.reduce((sum, score) => sum + score, 0);
  };
  const unmoved: Move = (path) => path;
  let best = { move: unmoved, score: await scoreOf(unmoved) };
  if (best.score === EXACT * sample.length) return [...patches];

  const here = relative(root, folder).split(sep).filter(Boolean);
  const tracked = (await askGit(root, ['ls-files', '-z']))?.split('\0') ?? [];
  const folders = new Set([
    ...here.map((_name, index) => `${here.slice(0, here.length - index).join('/')}/`),
    ...sample.flatMap(({ prefix }) => prefix || []),
    ...sample.flatMap(({ diff: { path } }) =>
      tracked.filter((file) => file.endsWith(`/${path}`)).map((file) => file.slice(0, -path.length)),
    ),
  ]);
  const moves: Move[] = [...folders].slice(0, MAX_FOLDERS).map((start) => (path) => start + path);
  const top = `${sample[0]?.diff.path.split('/')[0]}/`;
  if (patches.every(({ diff }) => diff.path.startsWith(top))) moves.push((path) => path.replace(/^[^/]*\//, ''));
  for (const move of moves) {
    const score = await scoreOf(move);
    if (score > best.score) best = { move, score };
  }
  return patches.map(({ diff, ...patch }) => ({
    ...patch,
    diff: { ...diff, path: best.move(diff.path), oldPath: best.move(diff.oldPath) },
  }));
}

async function likeness(
  { diff, oldBlob, newBlob }: Patch,
  root: string,
  oldPath: string,
  path: string,
): Promise<number> {
  const bytes = (await readInside(root, path)) ?? (await readInside(root, oldPath));
  const lines = linesOf(bytes);
  if (!lines) return 0;
  if (isBlob(bytes, newBlob) || isBlob(bytes, oldBlob)) return EXACT;
  if (fitsSide(lines, diff.hunks, 'newLine')) return 2;
  // A file that only shares the name is no sign. One that has been edited since still shares lines.
  const known = new Set(lines);
  const shown = diff.hunks.flat().filter(({ text }) => text.trim());
  return shown.filter(({ text }) => known.has(text)).length > shown.length / 2 ? 1 : 0;
}
