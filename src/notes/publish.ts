import { positionOf } from '../diff/position.js';
import { ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffRefs } from '../gitlab/schemas.js';
import type { Review } from '../review/review.js';
import { ensureSummary, readBotNotes } from './bot-notes.js';
import { type Outbox, send } from './outbox.js';
import { type Entry, type Reconciliation, reconcile } from './reconcile.js';
import { type Publication, reviewSummary } from './summary.js';
import { fixedReplyBody, threadBody } from './thread.js';

/** Reads what is there and changes what differs, so it can run any number of times. */
export async function publishReview(
  api: MergeRequestApi,
  botId: number,
  publication: Publication,
  signal?: AbortSignal,
): Promise<Reconciliation> {
  const {
    review,
    snapshot: { refs },
  } = publication;
  const { summary, extraSummaries, threads } = await readBotNotes(api, botId);
  const { entries, fixed } = reconcile(review, threads, refs.head_sha);
  // Threads from an earlier run on this head count too, or each rerun would add as many again.
  const opened = threads.filter(({ marker, status }) => marker.commit === refs.head_sha && status === 'open').length;
  const outbox: Outbox = {
    threads: entries
      .flatMap((entry) => (entry.thread ? [] : newThread(entry, review, refs)))
      .slice(0, Math.max(0, publication.maxThreads - opened)),
    replies: fixed.map(({ id }) => ({ threadId: id, body: fixedReplyBody(refs.head_sha) })),
  };
  signal?.throwIfAborted();
  const outcome = reconcile(review, await send(api, botId, outbox, threads, signal), refs.head_sha);
  for (const { id } of extraSummaries) await ifFound(api.deleteNote(id));
  // Last, because no run comes back to a diff that the summary calls reviewed.
  await ensureSummary(api, summary, reviewSummary(publication, outcome));
  return outcome;
}

/** None for a finding in a file outside the change, where GitLab takes no thread. */
function newThread({ finding, marker }: Entry, { files }: Review, refs: DiffRefs): Outbox['threads'] {
  const diff = files.find(({ path }) => path === finding.path)?.diff;
  if (!diff) return [];
  const { oldLine, newLine } =
    finding.oldLine === undefined ? positionOf(diff, finding.line) : { oldLine: finding.oldLine, newLine: undefined };
  return [
    {
      body: threadBody(finding, marker),
      position: {
        ...refs,
        position_type: 'text',
        old_path: diff.oldPath,
        new_path: diff.path,
        old_line: oldLine,
        new_line: newLine,
      },
    },
  ];
}
