import type { Finding } from '../finders/finding.js';
import { traitsOf } from '../finders/known.js';
import { disabledBy } from '../team/kinds.js';
import type { TeamSettings } from '../team/schema.js';
import { isAtLeast } from '../team/severity.js';
import { rank } from './rank.js';

/** A finding that the team has asked not to hear of, which is only counted, or that the model has not earned a thread for. */
export interface Withheld extends Finding {
  because: 'disabled' | 'muted' | 'severity' | 'unconfirmed';
}

/** What can be muted: one rule, one instruction, or one sort of slip. */
export function muteKeyOf({ finder, kind }: Pick<Finding, 'finder' | 'kind'>): string {
  return `${finder}:${kind}`;
}

export function canBeMuted({ finder }: Pick<Finding, 'finder'>): boolean {
  return !traitsOf(finder).isNeverMuted;
}

export function unconfirmedIn(withheld: readonly Withheld[]): Finding[] {
  return withheld.filter(({ because }) => because === 'unconfirmed');
}

type Wishes = Pick<TeamSettings, 'min_severity' | 'disable'>;
type Sort = Pick<Finding, 'finder' | 'kind' | 'path' | 'severity'>;

/** Tells why the team does not want to hear of a finding, if it does not. */
export function unwantedBy(
  { min_severity: minSeverity, disable }: Wishes,
  muted: ReadonlySet<string> = new Set(),
): (finding: Sort) => Withheld['because'] | undefined {
  const isDisabled = disabledBy(disable);
  return (finding) => {
    if (isDisabled(finding)) return 'disabled';
    if (canBeMuted(finding) && muted.has(muteKeyOf(finding))) return 'muted';
    return isAtLeast(finding.severity, minSeverity) ? undefined : 'severity';
  };
}

/** Sorts before it ranks, so that a muted finding cannot take another on the same line down with it. */
export function withhold(
  all: readonly Finding[],
  wishes: Wishes,
  muted?: ReadonlySet<string>,
  unconfirmedFinder?: string,
): { findings: Finding[]; withheld: Withheld[] } {
  const unwanted = unwantedBy(wishes, muted);
  const reasonFor = (finding: Finding): Withheld['because'] | undefined =>
    unwanted(finding) ?? ((finding.via ?? finding.finder) === unconfirmedFinder ? 'unconfirmed' : undefined);
  const findings = rank(all.filter((finding) => !reasonFor(finding)));
  const withheld = rank(all.filter(reasonFor))
    .filter(({ path, line }) => !findings.some((shown) => shown.path === path && shown.line === line))
    .map((finding): Withheld => ({ ...finding, because: reasonFor(finding) ?? 'severity' }));
  return { findings, withheld };
}
