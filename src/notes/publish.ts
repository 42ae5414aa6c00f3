import { positionOf } from '../diff/position.js';
import type { Finding } from '../finders/finding.js';
import { ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Snapshot } from '../gitlab/snapshot.js';
import type { Review } from '../review/review.js';
import { ensureSummary, readBotNotes } from './bot-notes.js';
import { resultOf } from './gate-verdict.js';
import { type Outbox, send } from './outbox.js';
import { keepingPipelinePart } from './pipeline-part.js';
import { type Entry, type Reconciliation, reconcile } from './reconcile.js';
import { compareSecrets } from './same-secret.js';
import { type Publication, reviewSummary } from './summary.js';
import { fixedReplyBody, reopenedReplyBody, threadBody } from './thread.js';

/** Reads what is there and changes what differs, so it can run any number of times. */
export async function publishReview(
  api: MergeRequestApi,
  botId: number,
  publication: Publication,
  signal?: AbortSignal,
): Promise<Reconciliation> {
  const { review, snapshot, maxThreads } = publication;
  const { refs } = snapshot;
  const {
    summary,
    extraSummaries,
    hasStaleSummary,
    threads,
    state: before,
    lastNoteId,
  } = await readBotNotes(api, botId);
  const sameSecret = await compareSecrets(api, review, threads, refs.head_sha);
  const { entries, fixed } = reconcile(review, threads, refs.head_sha, sameSecret);
  // Threads from an earlier run on this head count too, or each rerun would add as many again.
  const opened = threads.filter(({ marker, status }) => marker.commit === refs.head_sha && status === 'open').length;
  const wanted = entries.flatMap((entry) => (entry.thread ? [] : newThread(entry, review, snapshot)));
  const room = Math.max(0, maxThreads - opened);
  const outbox: Outbox = {
    threads: wanted.slice(0, room),
    replies: [
      ...fixed.map(({ id }) => ({ threadId: id, body: fixedReplyBody(refs.head_sha), resolves: true })),
      ...entries.flatMap(({ thread, finding }) =>
        thread?.status === 'outdated'
          ? { threadId: thread.id, body: reopenedReplyBody(finding, refs.head_sha), resolves: false }
          : [],
      ),
    ],
  };
  const whyNoThread = (finding: Finding): string => {
    const place = wanted.findIndex((each) => each.finding === finding);
    if (place < 0) return 'the diff shows no line of its file';
    return place < room
      ? 'GitLab refused one on this line'
      : `a review opens at most ${maxThreads} (\`max_threads\`), worst first`;
  };
  signal?.throwIfAborted();
  const outcome = reconcile(review, await send(api, botId, outbox, threads, signal), refs.head_sha, sameSecret);
  for (const { id } of extraSummaries) await ifFound(api.deleteNote(id));
  const result = publication.state.reviewed && resultOf(review, outcome, lastNoteId);
  const state = { ...publication.state, result };
  const body = reviewSummary({ ...publication, state }, outcome, { whyNoThread, hasStaleSummary });
  // Last, because no run comes back to a diff that the summary calls reviewed.
  await ensureSummary(api, summary, keepingPipelinePart(body, before, refs.head_sha));
  return outcome;
}

/** None for a finding in a file of which the diff shows no line, where GitLab takes no thread. */
function newThread(
  { finding, marker }: Entry,
  { files, deleted }: Review,
  snapshot: Snapshot,
): (Outbox['threads'][number] & { finding: Finding })[] {
  const diff = [...files, ...deleted].find(({ path }) => path === finding.path)?.diff;
  if (!diff?.hunks.length) return [];
  const { oldLine, newLine } =
    finding.oldLine === undefined ? positionOf(diff, finding.line) : { oldLine: finding.oldLine, newLine: undefined };
  return [
    {
      finding,
      body: threadBody(finding, marker, snapshot),
      position: {
        ...snapshot.refs,
        position_type: 'text',
        old_path: diff.oldPath,
        new_path: diff.path,
        old_line: oldLine,
        new_line: newLine,
      },
    },
  ];
}
