import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import { type Discussion, ROLE } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs } from '../gitlab/snapshot.js';
import { noteUrl } from '../gitlab/web-urls.js';
import type { Severity } from '../team/severity.js';
import { botNotesIn, placeOfThread } from './bot-notes.js';
import { adoptedBy } from './discussions.js';
import { hasMarker, withoutMarker } from './markers.js';

/** What stands on a merge request. Programs rely on these fields. */
export interface PostedReview {
  /** Whether the review of the present diff has ended. The summary says if it was complete. */
  upToDate: boolean;
  summary: string;
  findings: {
    path: string;
    line: number;
    outdated: boolean;
    severity: Severity;
    title: string;
    finder: string;
    kind: string;
    text: string;
    url: string;
  }[];
}

export async function readPostedReview(api: MergeRequestApi, selfId: number): Promise<PostedReview> {
  const [mergeRequest, discussions] = await Promise.all([api.show(), api.discussions()]);
  const first = await reviewerOf(api, discussions, selfId);
  // Of the reviewer's tokens, the newest keeps the summary that counts.
  const newest = (await adoptedBy(first, api, discussions))
    .flatMap(({ notes }) => notes)
    .findLast(({ author, body }) => author.id === first && hasMarker(body, 'summary'));
  const botId = newest?.adoptedFrom ?? first;
  const { summary, state, threads } = botNotesIn(await adoptedBy(botId, api, discussions), botId);
  const refs = readyRefs(mergeRequest);
  return {
    upToDate: isSameDiff(state.reviewed, refs),
    summary: summary ? withoutMarker(summary.body) : 'nitless has not reviewed this merge request.',
    findings: threads
      .filter(({ note }) => !note.resolved)
      .map((thread) => {
        const {
          note,
          marker: { severity, title, finder, kind },
        } = thread;
        const outdated = note.position?.head_sha !== refs?.head_sha;
        return {
          ...placeOfThread(thread),
          outdated,
          severity,
          title,
          finder,
          kind,
          text: withoutMarker(note.body),
          url: noteUrl(mergeRequest, note.id),
        };
      }),
  };
}

/** In an editor the token is a person's, so the bot is known only by its notes. Anyone can type those, hence the role. */
async function reviewerOf(api: MergeRequestApi, discussions: readonly Discussion[], selfId: number): Promise<number> {
  const authors = new Set(
    discussions.flatMap(({ notes: [note] }) =>
      note && (hasMarker(note.body, 'summary') || hasMarker(note.body, 'finding')) ? note.author.id : [],
    ),
  );
  if (authors.has(selfId)) return selfId;
  for (const id of authors) if ((await api.accessLevel(id)) >= ROLE.developer) return id;
  return selfId;
}
