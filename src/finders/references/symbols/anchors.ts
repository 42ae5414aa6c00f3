import type { SourceFile } from '../../../code/source-file.js';
import type { PlacedClaim, Subject } from '../../finder.js';

export type Anchor = Pick<PlacedClaim, 'file' | 'line' | 'removedIndex'>;
export interface Spot {
  path: string;
  line: number;
}

const MAX_EVIDENCE = 5;
const IS_SAMPLE = /(^|\/)(_*(test)?_?fixtures?_*|testdata|test[-_]data|templates?|stubs|snippets|resources|itests)\//i;

/** Such a file is data for a test or a generator, and need not compile. */
export function isSample(path: string): boolean {
  return IS_SAMPLE.test(
    path
      .replace(/(\/src\/\w+\/(java|kotlin)\/).*/, '$1')
      .replace(/\/(templates?|resources)\/(?=.*\.(go|[jt]sx?|vue|php|cs)$)/i, '/'),
  );
}

export function touched({ files, deleted }: Subject): SourceFile[] {
  return [...files, ...deleted].filter(({ path }) => !isSample(path));
}

export function onRemoved(file: SourceFile, isIt: (oldLine: number, text: string) => boolean): Anchor | undefined {
  for (const [line, removed] of file.removed) {
    const removedIndex = removed.findIndex(({ oldLine, text }) => isIt(oldLine, text));
    if (removedIndex >= 0) return { file, line, removedIndex };
  }
  return undefined;
}

/** For a file that was deleted or moved. */
export function onFile(file: SourceFile): Anchor {
  const [added] = file.added;
  return added ? { file, line: added } : (onRemoved(file, () => true) ?? { file, line: 1 });
}

/** One cause is one thread: claims with one key become the first of them, with the places of all. */
export function byCause(claims: readonly [key: string, claim: PlacedClaim][]): PlacedClaim[] {
  const merged = new Map<string, PlacedClaim>();
  for (const [key, claim] of claims) {
    const first = merged.get(key) ?? claim;
    const own =
      claim.removedIndex === undefined && claim.file.added.has(claim.line)
        ? [{ path: claim.file.path, line: claim.line }]
        : [];
    const spots = [...(first.evidence ?? []), ...own, ...(claim.evidence ?? [])].filter(
      ({ path, line }) => path !== first.file.path || line !== first.line || first.removedIndex !== undefined,
    );
    const evidence = [...new Map(spots.map((spot) => [`${spot.line} ${spot.path}`, spot])).values()];
    merged.set(key, { ...first, evidence: evidence.slice(0, MAX_EVIDENCE) });
  }
  return [...merged.values()];
}
