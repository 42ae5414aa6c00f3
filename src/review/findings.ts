import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import { isSafeToApply } from '../finders/replacement.js';
import type { NamedClaim } from './batches.js';
import { tidyEvidence } from './same-cause.js';

export function findingsOf(claims: readonly NamedClaim[]): Finding[] {
  return withoutRepeats(claims.map((claim) => findingOf(asOneDeletion(claim, claims))));
}

/** Whatever a deleted file breaks has one cause, so it gets one line and all the evidence. */
function asOneDeletion(claim: NamedClaim, claims: readonly NamedClaim[]): NamedClaim {
  if (claim.file.diff.status !== 'deleted') return claim;
  const together = claims.filter(({ file }) => file === claim.file);
  const evidence = together.flatMap((other) => other.evidence ?? []);
  return { ...claim, line: 1, removedIndex: together[0]?.removedIndex ?? 0, evidence };
}

function findingOf({ file, removedIndex, ...claim }: NamedClaim): Finding {
  const removed = removedIndex === undefined ? undefined : file.removed.get(claim.line)?.[removedIndex];
  return {
    ...claim,
    path: file.path,
    oldLine: removed?.oldLine,
    code: removed?.text ?? file.lines[claim.line - 1] ?? '',
    replacement: !removed && isSafeToApply(file, claim) ? claim.replacement : undefined,
    evidence: tidyEvidence(claim.evidence),
    alsoBy: [],
  };
}

function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const isRepeat = ({ finder, kind, path }: Finding, index: number): boolean =>
    traitsOf(finder).oncePerFile === true &&
    findings.findIndex((other) => other.kind === kind && other.path === path) < index;
  return findings.filter((finding, index) => !isRepeat(finding, index));
}
