import type { SourceFile } from '../../../code/source-file.js';
import type { Span } from '../../../code/syntax/outline.js';
import type { PlacedClaim } from '../../finder.js';
import type { Site } from './site.js';

export type Anchor = Pick<PlacedClaim, 'file' | 'line' | 'removedIndex'>;

/** A claim on one diagnostic. Those with the same `cause` become one thread. */
export interface Candidate {
  site: Site;
  cause: string;
  claim: PlacedClaim;
}

const MAX_EVIDENCE = 5;

/** Matches a line that gives the name a value: a definition, an assignment, an import or a parameter. */
export function binding(name: string): RegExp {
  const forms = [
    String.raw`\b(def|class|as)\s+${name}\b`,
    String.raw`^\s*(\w+\s*,\s*)*${name}\s*(,\s*\w+\s*)*(:[^=\n]+)?=(?!=)`,
    String.raw`^\s*(from\s+\S+\s+)?import\b.*\b${name}\b`,
    String.raw`^\s*${name}\s*(:.+|,)\s*$`,
    String.raw`\bdef\s.*[(,*]\s*${name}\b`,
    String.raw`\bfor\s[\w\s,()]*\b${name}\b[\w\s,()]*\sin\b`,
  ];
  return new RegExp(forms.join('|'), 'm');
}

export function addedIn(file: SourceFile | undefined, { start, end }: Span): Anchor | undefined {
  const line = file && [...file.added].find((number) => start <= number && number <= end);
  return file && line ? { file, line } : undefined;
}

export function removedIn(file: SourceFile | undefined, pattern: RegExp, within?: Span): Anchor | undefined {
  for (const [line, gone] of file?.removed ?? []) {
    const removedIndex = gone.findIndex(({ text }) => pattern.test(text));
    const isWithin = !within || (within.start <= line && line <= within.end);
    if (file && removedIndex >= 0 && isWithin) return { file, line, removedIndex };
  }
  return undefined;
}

export function oneClaimPerCause(candidates: readonly Candidate[]): PlacedClaim[] {
  const claims = new Map<string, PlacedClaim>();
  for (const { site, cause, claim } of candidates) {
    const first = claims.get(cause) ?? claim;
    const isShown = site.path === first.file.path && site.line === first.line && first.removedIndex === undefined;
    const places = [...(first.evidence ?? []), ...(isShown ? [] : [{ path: site.path, line: site.line }])];
    const evidence = [...new Map(places.map((place) => [`${place.line} ${place.path}`, place])).values()];
    claims.set(cause, evidence.length > 0 ? { ...first, evidence: evidence.slice(0, MAX_EVIDENCE) } : first);
  }
  return [...claims.values()];
}
