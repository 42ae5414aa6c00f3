import { type Finding, isAtLeast, rank, type Severity } from '../finding.js';

/** A finding that the team has asked not to hear of. It is only counted. */
export interface Withheld extends Finding {
  because: 'muted' | 'severity';
}

/** What can be muted: one rule, one instruction, or one sort of slip. */
export function muteKeyOf({ finder, kind }: Pick<Finding, 'finder' | 'kind'>): string {
  return `${finder}:${kind}`;
}

export function canBeMuted({ finder }: Pick<Finding, 'finder'>): boolean {
  return finder !== 'secrets';
}

/** Sorts before it ranks, so that a muted finding cannot take another on the same line down with it. */
export function withhold(
  all: readonly Finding[],
  minSeverity: Severity,
  muted: ReadonlySet<string> = new Set(),
): { findings: Finding[]; withheld: Withheld[] } {
  const isMuted = (finding: Finding): boolean => canBeMuted(finding) && muted.has(muteKeyOf(finding));
  const isShown = (finding: Finding): boolean => !isMuted(finding) && isAtLeast(finding.severity, minSeverity);
  const findings = rank(all.filter(isShown));
  const withheld = rank(all.filter((finding) => !isShown(finding)))
    .filter(({ path, line }) => !findings.some((shown) => shown.path === path && shown.line === line))
    .map((finding): Withheld => ({ ...finding, because: isMuted(finding) ? 'muted' : 'severity' }));
  return { findings, withheld };
}
