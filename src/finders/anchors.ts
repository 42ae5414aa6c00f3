import type { SourceFile } from '../code/source-file.js';
import type { Span } from '../code/syntax/outline.js';
import type { PlacedClaim } from './finder.js';

/** The changed line on which a thread goes. */
export type Anchor = Pick<PlacedClaim, 'file' | 'line' | 'removedIndex'>;

export interface Spot {
  path: string;
  line: number;
}

export type Caused = readonly [cause: string, claim: PlacedClaim];

const MAX_EVIDENCE = 5;

export function addedIn(file: SourceFile | undefined, { start, end }: Span): Anchor | undefined {
  const line = file && [...file.added].find((number) => start <= number && number <= end);
  return file && line ? { file, line } : undefined;
}

/** `line` is where the removed line would stand in the new file. */
export function onRemoved(
  file: SourceFile,
  isIt: (removed: { text: string; oldLine: number }, line: number) => boolean,
): Anchor | undefined {
  for (const [line, removed] of file.removed) {
    const removedIndex = removed.findIndex((each) => isIt(each, line));
    if (removedIndex >= 0) return { file, line, removedIndex };
  }
  return undefined;
}

export function removedIn(file: SourceFile | undefined, pattern: RegExp, within?: Span): Anchor | undefined {
  const isWithin = (line: number): boolean => !within || (within.start <= line && line <= within.end);
  return file && onRemoved(file, ({ text }, line) => isWithin(line) && pattern.test(text));
}

/** For a file that was deleted or moved. */
export function onFile(file: SourceFile): Anchor {
  const [added] = file.added;
  return added ? { file, line: added } : (onRemoved(file, () => true) ?? { file, line: 1 });
}

export function isOn({ file, line, removedIndex }: Anchor, spot: Spot): boolean {
  return removedIndex === undefined && spot.path === file.path && spot.line === line;
}

/** The first few places other than the thread's own, each once. */
export function evidenceFor(anchor: Anchor, spots: readonly Spot[]): Spot[] | undefined {
  const others = spots.filter((spot) => !isOn(anchor, spot));
  const distinct = new Map(others.map(({ path, line }) => [`${line} ${path}`, { path, line }]));
  return distinct.size > 0 ? [...distinct.values()].slice(0, MAX_EVIDENCE) : undefined;
}

/** One cause is one thread: its claims become the first of them, with the evidence of all. */
export function byCause(claims: readonly Caused[]): PlacedClaim[] {
  const merged = new Map<string, PlacedClaim>();
  for (const [cause, claim] of claims) {
    const first = merged.get(cause) ?? claim;
    const spots = [...(first.evidence ?? []), ...(claim.evidence ?? [])];
    merged.set(cause, { ...first, evidence: evidenceFor(first, spots) });
  }
  return [...merged.values()];
}
