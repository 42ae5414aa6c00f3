import { byCause } from '../../anchors.js';
import type { PlacedClaim } from '../../finder.js';
import type { Site } from './site.js';

/** A claim on one diagnostic. Those with the same `cause` become one thread. */
export interface Candidate {
  site: Site;
  cause: string;
  claim: PlacedClaim;
}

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

export function oneClaimPerCause(candidates: readonly Candidate[]): PlacedClaim[] {
  return byCause(
    candidates.map(({ site, cause, claim }) => [cause, { ...claim, evidence: [...(claim.evidence ?? []), site] }]),
  );
}
