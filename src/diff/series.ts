import { UsageError } from '../config/usage-error.js';
import { compareTexts, type DiffLine, type FileDiff, type Hunk } from './hunks.js';

/** One file's diff, with what git's header says beyond it. */
export interface Patch {
  diff: FileDiff;
  /** The starts of git's hashes of the content. */
  oldBlob?: string;
  newBlob?: string;
  /** Taken off the paths, though it might be a folder. */
  prefix?: string;
  isCopy?: boolean;
}

/** A line of a file of which only the hunks are known. */
interface Line {
  kind: DiffLine['kind'];
  text?: string;
}

/** One patch for each file. `git log` puts the newest first unless told otherwise, so both orders are tried. */
export function endResult(patches: readonly Patch[], isLikelyNewestFirst: boolean): Patch[] {
  const orders = [patches, patches.toReversed()];
  const [likely = [], other = []] = isLikelyNewestFirst ? orders.toReversed() : orders;
  const result = inOrder(likely) ?? inOrder(other);
  if (result) return result.sort((a, b) => byPath(a.diff, b.diff));
  throw new UsageError(
    'The input has several patches for one file that do not follow one another, so their end result is unknown. ' +
      'Use --base, or compare the two ends with `git diff A...B`.',
  );
}

/** Git's order, where no diff.orderFile gives another. */
export function byPath(a: FileDiff, b: FileDiff): number {
  return Buffer.from(a.path).compare(Buffer.from(b.path));
}

/** Undefined if a patch does not fit what those before it have left. */
function inOrder(patches: readonly Patch[]): Patch[] | undefined {
  const current = new Map<string, Patch>();
  const gone = new Set<string>();
  const replaced: Patch[] = [];
  for (const patch of patches) {
    const { path, oldPath, status } = patch.diff;
    const source = patch.isCopy ? path : oldPath;
    if (status !== 'added' && source === path && gone.has(path) && !patch.isCopy) return undefined;
    const occupant = source === path ? undefined : current.get(path);
    if (occupant && occupant.diff.status !== 'deleted') return undefined;
    if (occupant) replaced.push(occupant);
    const earlier = current.get(source);
    const joined = earlier ? join(earlier, patch) : patch;
    if (!joined) return undefined;
    current.delete(source);
    gone.add(source);
    if (earlier?.diff.status === 'added' && status === 'deleted') continue;
    current.set(path, joined);
    gone.delete(path);
  }
  return [...replaced, ...current.values()];
}

function join(first: Patch, second: Patch): Patch | undefined {
  const [a, b] = [first.diff, second.diff];
  if (a.status === 'deleted' && second.isCopy) return second;
  if ((a.status === 'deleted') !== (b.status === 'added')) return undefined;
  const [left, found] = [first.newBlob ?? '', second.oldBlob ?? ''];
  if (!left.startsWith(found) && !found.startsWith(left)) return undefined;
  if (a.status === 'deleted' && a.opaque) return second;
  const opaque = b.opaque ?? a.opaque;
  const lines = opaque ? [] : apply(apply([], a.hunks) ?? [], b.hunks);
  if (!lines) return undefined;
  const status = b.status === 'deleted' ? 'deleted' : a.status === 'added' ? 'added' : 'modified';
  return {
    ...first,
    oldBlob: first.oldBlob ?? second.oldBlob,
    newBlob: second.newBlob ?? first.newBlob,
    diff: { path: b.path, oldPath: status === 'added' ? b.path : a.oldPath, status, hunks: hunksOf(lines), opaque },
  };
}

function apply(lines: readonly Line[], hunks: readonly Hunk[]): Line[] | undefined {
  const result: Line[] = [];
  let [index, passed] = [0, 0];
  const next = (): Line => {
    for (; lines[index]?.kind === 'removed'; index += 1) result.push(lines[index] as Line);
    passed += 1;
    return lines[index++] ?? { kind: 'unchanged' };
  };
  for (const { kind, text, oldLine } of hunks.flat()) {
    while (passed < oldLine - 1) result.push(next());
    const line = kind === 'added' ? { kind, text } : next();
    if ((line.text ?? text) !== text) return undefined;
    if (kind !== 'removed') result.push({ kind: line.kind, text });
    else if (line.kind !== 'added') result.push({ kind, text });
  }
  return [...result, ...lines.slice(index)];
}

/** Each run of known lines is compared afresh, so that a line that was taken out and put back is no change. */
function hunksOf(lines: readonly Line[]): Hunk[] {
  const runs: Hunk[] = [[]];
  let [oldLine, newLine] = [1, 1];
  for (const { kind, text } of lines) {
    if (text !== undefined) runs.at(-1)?.push({ kind, text, oldLine, newLine });
    else if (runs.at(-1)?.length) runs.push([]);
    if (kind !== 'added') oldLine += 1;
    if (kind !== 'removed') newLine += 1;
  }
  return runs.flatMap((run) => {
    const [start] = run;
    if (!start) return [];
    const without = (kind: Line['kind']): string =>
      run.map((line) => (line.kind === kind ? '' : `${line.text}\n`)).join('');
    const shift = (line: DiffLine): DiffLine => ({
      ...line,
      oldLine: line.oldLine + start.oldLine - 1,
      newLine: line.newLine + start.newLine - 1,
    });
    return compareTexts(without('added'), without('removed'))?.map((hunk) => hunk.map(shift)) ?? [run];
  });
}
