import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareTexts, type FileDiff, fitsSide, otherSide } from '../../diff/hunks.js';
import { parseUnifiedDiff } from '../../diff/patch.js';
import type { Patch } from '../../diff/series.js';
import { askGit, PLAIN_DIFF, readBlob } from '../../repository/git.js';
import { isBlob, linesOf, readInside, textOf } from './files.js';

/** A changed file in full. A side is undefined where the file does not exist. */
export interface WholeFile {
  diff: FileDiff;
  before?: string;
  after?: string;
}

/** From the folder or from git's objects, whether or not the patch has been applied. Undefined if neither has it. */
export async function wholeFileOf(patch: Patch, root: string): Promise<WholeFile | undefined> {
  const { diff, isCopy } = patch;
  if (diff.opaque && diff.opaque !== 'binary') return undefined;
  const sides = diff.opaque ? await hiddenText(patch, root) : await aroundHunks(patch, root);
  if (!sides) return undefined;
  const [before, after] = sides.map(textOf);
  // Only with diff.renames=copies does a new file look like an edit of another.
  if (isCopy || diff.status === 'added') return { diff, after };
  return diff.status === 'deleted' ? { diff, before } : { diff, before, after };
}

type Sides = [before: string[], after: string[]];

/** An attribute such as `*.js -diff` makes git call a text file binary. */
async function hiddenText({ diff, oldBlob, newBlob }: Patch, root: string): Promise<Sides | undefined> {
  const exactly = async (path: string, hash: string | undefined): Promise<string[] | undefined> => {
    const bytes = await readInside(root, path);
    return linesOf(isBlob(bytes, hash) ? bytes : await readBlob(root, hash));
  };
  const after = diff.status === 'deleted' ? [] : await exactly(diff.path, newBlob);
  const before = after && (diff.status === 'added' ? [] : await exactly(diff.oldPath, oldBlob));
  return before && after && [before, after];
}

async function aroundHunks({ diff, oldBlob, newBlob }: Patch, root: string): Promise<Sides | undefined> {
  const { status, hunks } = diff;
  const from = (side: 'oldLine' | 'newLine', lines: string[] | undefined): Sides | undefined => {
    if (!lines || !fitsSide(lines, hunks, side)) return undefined;
    const other = otherSide(lines, hunks, side);
    return side === 'oldLine' ? [lines, other] : [other, lines];
  };
  if (status !== 'modified') return from(status === 'added' ? 'oldLine' : 'newLine', []);
  const [atOldPath, atNewPath] = [await readInside(root, diff.oldPath), await readInside(root, diff.path)];
  if (isBlob(atNewPath, newBlob)) return from('newLine', linesOf(atNewPath));
  if (isBlob(atOldPath, oldBlob)) return from('oldLine', linesOf(atOldPath));
  // Without context lines, a diff that only adds would fit any file.
  const showsOldLines = hunks.flat().some(({ kind }) => kind !== 'added');
  return (
    from('newLine', linesOf(await readBlob(root, newBlob))) ??
    from('oldLine', linesOf(await readBlob(root, oldBlob))) ??
    from('newLine', linesOf(atNewPath)) ??
    (showsOldLines || hunks.length === 0 ? from('oldLine', linesOf(atOldPath)) : undefined)
  );
}

/** The diffs that git makes of these files when it has no settings: its usual context, algorithm and renames. */
export async function plainDiffs(files: readonly WholeFile[]): Promise<FileDiff[]> {
  const made = files.length > 0 ? await diffByGit(files) : [];
  if (!made) return files.map(withoutGit);
  const fileOf = (name: string): FileDiff => (files[Number(name.replace(/\D/g, ''))] as WholeFile).diff;
  const listed = new Set(made.flatMap(({ path, oldPath }) => [fileOf(path), fileOf(oldPath)]));
  return [
    ...made.map((diff) => {
      const { path } = fileOf(diff.path);
      return { ...diff, path, oldPath: diff.status === 'added' ? path : fileOf(diff.oldPath).oldPath };
    }),
    ...files.filter(({ diff }) => !listed.has(diff)).map(({ diff }) => ({ ...diff, hunks: [], opaque: undefined })),
  ];
}

/** The files are named by their index, since a path in a diff is untrusted. */
async function diffByGit(files: readonly WholeFile[]): Promise<FileDiff[] | undefined> {
  // A container may have no folder to write to.
  const folder = await mkdtemp(join(tmpdir(), 'nitless-diff-')).catch(() => undefined);
  if (!folder) return undefined;
  try {
    for (const side of ['before', 'after'] as const) {
      await mkdir(join(folder, side));
      for (const [index, { [side]: text }] of files.entries()) {
        if (text !== undefined) await writeFile(join(folder, side, String(index)), text);
      }
    }
    const diff = await askGit(folder, [...PLAIN_DIFF, '--no-index', '--text', 'before', 'after'], true);
    const isAnswered = diff || files.every(({ before, after }) => before === after);
    return diff !== undefined && isAnswered ? parseUnifiedDiff(diff) : undefined;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function withoutGit({ diff, before, after }: WholeFile): FileDiff {
  const hunks = diff.opaque || before === undefined ? compareTexts(before ?? '', after ?? '') : undefined;
  return hunks ? { ...diff, hunks, opaque: undefined, status: before === undefined ? 'added' : diff.status } : diff;
}
