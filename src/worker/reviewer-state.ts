import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Discussion, MergeRequest, User } from '../gitlab/schemas.js';
import { readBotNotes } from '../notes/bot-notes.js';
import { mentionsIn } from '../notes/conversation/commands.js';
import { currentResult } from '../notes/gate-verdict.js';
import { clearOwnDrafts } from '../notes/outbox.js';
import type { SummaryState } from '../notes/summary-state.js';

export function isReviewer({ reviewers }: MergeRequest, botId: number): boolean {
  return reviewers?.some(({ id }) => id === botId) ?? false;
}

/** Only a complete review of the present diff counts as done. It is no approval. */
export async function markAsReviewed(api: MergeRequestApi, botId: number): Promise<void> {
  if (!['unreviewed', 'review_started'].includes((await api.reviewerState(botId)) ?? '')) return;
  if (!currentResult(await api.show(), await readBotNotes(api, botId))?.complete) return;
  // The call publishes all of the user's drafts, which may be a person's.
  if (await clearOwnDrafts(api)) await api.publishDrafts('reviewed');
}

/** Since the last review. Older versions of GitLab send no hook for it, and all write this note. */
export function wasAskedAgain(discussions: readonly Discussion[], { result }: SummaryState, self: User): boolean {
  return discussions
    .flatMap(({ notes }) => notes)
    .some(
      ({ id, system, body }) =>
        system &&
        id > (result?.lastNoteId ?? Number.POSITIVE_INFINITY) &&
        body.startsWith('requested review from') &&
        mentionsIn(body.replace(/removed review request.*/s, '')).includes(self.username.toLowerCase()),
    );
}
