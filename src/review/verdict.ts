import type { Skipped } from './change.js';
import type { Report } from './review.js';

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export const SILENCE_IS_NO_PROOF = 'The finders miss many defects, so silence does not show that a change is correct.';

/** One sentence for the terminal and the summary note. An incomplete review never reads as a clean one. */
export function verdictOf({ complete, findings, reviewedFiles }: Report, earlierFindings: number = 0): string {
  const found = count(findings.length, 'finding');
  if (!complete) return findings.length > 0 ? `Review incomplete, with ${found} so far` : 'Review incomplete';
  if (reviewedFiles === 0) return 'Nothing to review';
  const none = earlierFindings > 0 ? 'No new findings' : 'No findings';
  return `${findings.length > 0 ? found : none} in ${count(reviewedFiles, 'file')}`;
}

/** What a report is to a merge gate, which must not open on rules that were never checked. */
export function gated(report: Report): Report {
  return report.isRuleLost ? { ...report, complete: false } : report;
}

/** What the project's own settings and mutes did to the review. */
export function teamNotices({ teamProblem, withheld }: Pick<Report, 'teamProblem' | 'withheld'>): string[] {
  const muted = withheld.filter(({ because }) => because === 'muted');
  const kinds = [...new Set(muted.map(({ title }) => `"${title}"`))].join(', ');
  const lesser = withheld.length - muted.length;
  return [
    teamProblem,
    muted.length > 0 &&
      `Muted: ${count(muted.length, 'finding')} of a kind that this project keeps dismissing (${kinds}).`,
    lesser > 0 && `Not listed: ${count(lesser, 'finding')} below the project's \`min_severity\`.`,
  ].filter((notice) => typeof notice === 'string');
}

export function pathsByReason(skipped: readonly Skipped[]): [reason: string, paths: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { reason, path } of skipped) groups.get(reason)?.push(path) ?? groups.set(reason, [path]);
  return [...groups];
}
