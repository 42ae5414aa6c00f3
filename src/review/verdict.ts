import { inlineCode } from '../code/quotes.js';
import { count } from '../config/count.js';
import type { Skipped } from '../repository/change.js';
import type { Report } from './report.js';

const MAX_NAMED_FILES = 5;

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
  const disabled = withheld.filter(({ because }) => because === 'disabled');
  const disabledKinds = [...new Set(disabled.map(({ kind }) => inlineCode(kind)))].join(', ');
  const lesser = withheld.filter(({ because }) => because === 'severity').length;
  return [
    teamProblem,
    muted.length > 0 &&
      `Muted: ${count(muted.length, 'finding')} of a kind that this project keeps dismissing (${kinds}).`,
    disabled.length > 0 &&
      `Not listed: ${count(disabled.length, 'finding')} that the project disables (${disabledKinds}).`,
    lesser > 0 && `Not listed: ${count(lesser, 'finding')} below the project's \`min_severity\`.`,
  ].filter((notice) => typeof notice === 'string');
}

export function partialNotices(paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  const more = paths.length > MAX_NAMED_FILES ? ` and ${paths.length - MAX_NAMED_FILES} more` : '';
  const named = paths.slice(0, MAX_NAMED_FILES).map(inlineCode).join(', ') + more;
  return [`Only the hunks of ${named} could be read, so a defect that depends on the lines around them is missed.`];
}

export function pathsByReason(skipped: readonly Skipped[]): [reason: string, paths: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { reason, path } of skipped) groups.get(reason)?.push(path) ?? groups.set(reason, [path]);
  return [...groups];
}
