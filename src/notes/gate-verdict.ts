import { count } from '../config/count.js';
import type { NewStatus } from '../gitlab/pipeline-api.js';
import type { MergeRequest } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs } from '../gitlab/snapshot.js';
import type { Review } from '../review/review.js';
import { gated } from '../review/verdict.js';
import { isAtLeast, type Severity } from '../team/severity.js';
import type { BotNotes } from './bot-notes.js';
import type { Reconciliation } from './reconcile.js';
import type { ReviewResult } from './summary-state.js';

export function resultOf(review: Review, { entries }: Reconciliation, lastNoteId: number): ReviewResult {
  const findings = entries.map(({ finding, thread }) => ({ severity: finding.severity, threadId: thread?.id }));
  return { complete: gated(review).complete, findings, lastNoteId };
}

/** Undefined until the review of the present diff has ended. */
export function currentResult(mergeRequest: MergeRequest, { state }: BotNotes): ReviewResult | undefined {
  return isSameDiff(state.reviewed, readyRefs(mergeRequest)) ? state.result : undefined;
}

/** What `review --fail-on` would decide now, from the last review and the threads as they stand. */
export function gateVerdict(
  mergeRequest: MergeRequest,
  notes: BotNotes,
  failOn: Severity,
): Pick<NewStatus, 'state' | 'description'> {
  const result = currentResult(mergeRequest, notes);
  // One text for every reason, since GitLab lets no pending status be changed.
  if (!result) return { state: 'pending', description: 'Waiting for the review. If none has begun, comment /review.' };
  const statuses = new Map(notes.threads.map(({ id, status }) => [id, status]));
  const matched = new Set(result.findings.map(({ threadId }) => threadId));
  const open = [
    ...result.findings.filter(({ threadId = '' }) => statuses.get(threadId) !== 'dismissed'),
    ...notes.threads.flatMap(({ id, note, marker }) => (note.resolved || matched.has(id) ? [] : marker)),
  ].filter(({ severity }) => isAtLeast(severity, failOn));
  const scope = `of severity ${failOn} or worse`;
  if (open.length > 0) return { state: 'failed', description: `${count(open.length, 'open finding')} ${scope}.` };
  if (!result.complete) return { state: 'failed', description: 'The review is incomplete. Its summary says why.' };
  return { state: 'success', description: `No open finding ${scope}.` };
}
