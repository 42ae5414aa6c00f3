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

export function pathsByReason(skipped: readonly Skipped[]): [reason: string, paths: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { reason, path } of skipped) groups.get(reason)?.push(path) ?? groups.set(reason, [path]);
  return [...groups];
}
