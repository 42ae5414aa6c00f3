import { z } from 'zod';
import type { DiffRefs } from '../gitlab/schemas.js';
import type { Skipped } from '../review/change.js';
import type { Finding } from '../review/finding.js';
import type { Review } from '../review/review.js';
import { count, pathsByReason, verdictOf } from '../review/verdict.js';
import { code, link, noteBody, prose } from './markdown.js';
import { writeMarker } from './markers.js';
import { SEVERITY_LABELS } from './thread.js';

export const summaryStateSchema = z.object({
  inProgress: z.boolean().optional(),
  /** The diff that the last complete review covered; absent while one is due. */
  reviewed: z.object({ base_sha: z.string(), head_sha: z.string() }).optional(),
});
export type SummaryState = z.infer<typeof summaryStateSchema>;

export interface Placed {
  finding: Finding;
  /** Absent for a finding with no thread, which the summary then gives in full. */
  url?: string;
}

function summary(heading: string, blocks: (string | false)[], state: SummaryState): string {
  return noteBody([`### nitless: ${heading}`, ...blocks, writeMarker('summary', state)]);
}

function commitAndModel(refs: DiffRefs, model: string): string {
  return `Commit ${code(refs.head_sha.slice(0, 8))}, model ${code(model)}.`;
}

export function progressSummary(refs: DiffRefs, model: string): string {
  return summary('Review in progress', [commitAndModel(refs, model)], { inProgress: true });
}

export function stoppedSummary(reason: string): string {
  return summary('Review incomplete', [prose(reason), 'Comment `/review` to try again.'], {});
}

export function reviewSummary(review: Review, placed: readonly Placed[], refs: DiffRefs): string {
  const gaps = review.skipped.filter(({ intended }) => !intended);
  const leftOut = review.skipped.filter(({ intended }) => intended);
  return summary(
    verdictOf(review),
    [
      placed.map(findingItem).join('\n'),
      gaps.length > 0 && `**Not fully reviewed**\n\n${skippedList(gaps)}\n\nComment \`/review\` to try again.`,
      leftOut.length > 0 && `**${count(leftOut.length, 'file')} skipped on purpose**\n\n${skippedList(leftOut)}`,
      `${commitAndModel(refs, review.model)} Finders: ${review.finders.join(', ')}.`,
    ],
    { reviewed: review.complete ? { base_sha: refs.base_sha, head_sha: refs.head_sha } : undefined },
  );
}

function findingItem({ finding, url }: Placed): string {
  const place = code(`${finding.path}:${finding.line}`);
  const item = `- **${SEVERITY_LABELS[finding.severity]}** ${url ? link(place, url) : place}: ${prose(finding.title)}`;
  return url ? item : `${item}. ${prose(finding.explanation)} **Fix:** ${prose(finding.advice)}`;
}

function skippedList(skipped: readonly Skipped[]): string {
  return pathsByReason(skipped)
    .map(([reason, paths]) => `- ${paths.map(code).join(', ')}: ${prose(reason)}`)
    .join('\n');
}
