import { type StructuredPatchHunk, structuredPatch } from 'diff';
import { SUBMODULE_MODE } from './git/objects.js';
import type { StoredFile, Tree } from './repository.js';

/** Both counters are always set, as in a line code: an added line carries the next unconsumed old number. */
export interface DiffLine {
  kind: 'added' | 'removed' | 'unchanged';
  old: number;
  new: number;
}

export interface FileDiff {
  oldPath: string;
  newPath: string;
  before: StoredFile | undefined;
  after: StoredFile | undefined;
  /** Starts at the first `@@`. */
  patch: string;
  lines: DiffLine[];
}

export function diffTrees(before: Tree, after: Tree): FileDiff[] {
  const gone = new Set([...before.values()].filter((file) => !after.has(file.path)));
  const diffs: FileDiff[] = [];
  for (const file of after.values()) {
    const previous = before.get(file.path) ?? [...gone].find((candidate) => isRename(candidate, file));
    if (previous) gone.delete(previous);
    const untouched =
      previous?.path === file.path && previous.mode === file.mode && previous.content.equals(file.content);
    if (!untouched) diffs.push(diffFile(file.path, previous, file));
  }
  for (const file of gone) diffs.push(diffFile(file.path, file, undefined));
  return diffs.sort((one, other) => (one.newPath < other.newPath ? -1 : 1));
}

export function diffFile(newPath: string, before: StoredFile | undefined, after: StoredFile | undefined): FileDiff {
  const oldPath = before?.path ?? newPath;
  const sides = { oldPath, newPath, before, after };
  if (before && after?.content.equals(before.content)) return { ...sides, patch: '', lines: [] };
  if (isBinary(before) || isBinary(after)) {
    const names = `${before ? `a/${oldPath}` : '/dev/null'} and ${after ? `b/${newPath}` : '/dev/null'}`;
    return { ...sides, patch: `Binary files ${names} differ\n`, lines: [] };
  }
  const hunks = hunksBetween(bytesOf(before), bytesOf(after));
  // Bytes are compared first and decoded last, so two different invalid sequences still differ.
  const patch = Buffer.from(hunks.map(printHunk).join(''), 'latin1').toString('utf8');
  return { ...sides, patch, lines: hunks.flatMap(numberLines) };
}

/** Where a line of the old file stands in the new one; undefined if it was edited or removed. */
export function followLine({ lines }: FileDiff, oldLine: number): number | undefined {
  let offset = 0;
  for (const line of lines) {
    if (line.old > oldLine) break;
    if (line.kind === 'removed' && line.old === oldLine) return undefined;
    if (line.kind !== 'unchanged') offset += line.kind === 'added' ? 1 : -1;
  }
  return oldLine + offset;
}

export function countLines(file: StoredFile): number {
  return bytesOf(file).match(/[^\n]*\n|[^\n]+/g)?.length ?? 0;
}

function isRename(gone: StoredFile, added: StoredFile): boolean {
  return gone.identity === added.identity || (gone.content.length > 0 && gone.content.equals(added.content));
}

function isBinary(file: StoredFile | undefined): boolean {
  return file?.content.subarray(0, 8000).includes(0) ?? false;
}

function bytesOf(file: StoredFile | undefined): string {
  const bytes = file?.content.toString('latin1') ?? '';
  return file?.mode === SUBMODULE_MODE ? `Subproject commit ${bytes.replace('Subproject commit', '').trim()}\n` : bytes;
}

function hunksBetween(before: string, after: string): StructuredPatchHunk[] {
  return structuredPatch('', '', before, after, '', '', { context: 3 }).hunks.map((hunk) => ({
    ...hunk,
    // Git numbers an empty side from the line before it.
    oldStart: hunk.oldLines === 0 ? hunk.oldStart - 1 : hunk.oldStart,
    newStart: hunk.newLines === 0 ? hunk.newStart - 1 : hunk.newStart,
  }));
}

function printHunk(hunk: StructuredPatchHunk): string {
  const range = (start: number, count: number): string => (count === 1 ? `${start}` : `${start},${count}`);
  const header = `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`;
  return `${header}\n${hunk.lines.join('\n')}\n`;
}

function numberLines(hunk: StructuredPatchHunk): DiffLine[] {
  let { oldStart: oldLine, newStart: newLine } = hunk;
  return hunk.lines.flatMap((text): DiffLine[] => {
    if (text.startsWith('+')) return [{ kind: 'added', old: oldLine, new: newLine++ }];
    if (text.startsWith('-')) return [{ kind: 'removed', old: oldLine++, new: newLine }];
    return text.startsWith(' ') ? [{ kind: 'unchanged', old: oldLine++, new: newLine++ }] : [];
  });
}
