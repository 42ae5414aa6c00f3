import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Discussion, Note } from '../gitlab/schemas.js';
import { otherTokenUsers } from '../gitlab/token-users.js';
import { hasMarker } from './markers.js';

/** GitLab resolves the thread and writes its system note in one step. */
const SAME_PUSH_MS = 5000;

/** The discussions, with what GitLab leaves unsaid: which notes the bot wrote as another user, and what a push resolved. */
export async function readDiscussions(api: MergeRequestApi, botId: number): Promise<Discussion[]> {
  const discussions = await adoptedBy(botId, api, await api.discussions());
  const suspects = discussions.filter((each) => each.notes[0]?.author.id === botId && wasResolvedAsOutdated(each));
  if (suspects.length === 0) return discussions;
  // Null is off. Where the setting is not reported at all, the timing has to do.
  const { resolve_outdated_diff_discussions: isOn = true } = await api.settings();
  if (!isOn) return discussions;
  return discussions.map((each) => (suspects.includes(each) ? { ...each, isResolvedByPush: true } : each));
}

/** Puts the bot's id on what the users of its other tokens wrote and resolved. */
export async function adoptedBy(botId: number, api: MergeRequestApi, discussions: Discussion[]): Promise<Discussion[]> {
  const authors = discussions.flatMap(({ notes }) =>
    notes.flatMap(({ author, body }) => (hasMarker(body) ? author : [])),
  );
  const others = await otherTokenUsers(api, botId, authors);
  const adopt = (note: Note): Note => ({
    ...note,
    ...(others.has(note.author.id) && { author: { ...note.author, id: botId }, adoptedFrom: note.author.id }),
    ...(note.resolved_by && others.has(note.resolved_by.id) && { resolved_by: { ...note.resolved_by, id: botId } }),
  });
  return discussions.map((discussion) => ({ ...discussion, notes: discussion.notes.map(adopt) }));
}

/** REST has no flag for it, and gives the pusher as the resolver. */
function wasResolvedAsOutdated({ notes: [first, ...replies] }: Discussion): boolean {
  // A thread is outdated only once. After the bot has reopened it, whoever resolves it means to.
  if (
    !first?.resolved_at ||
    replies.some(({ author, body }) => author.id === first.author.id && hasMarker(body, 'reopened'))
  )
    return false;
  const resolvedAt = Date.parse(first.resolved_at);
  return replies.some(
    ({ system, body, author, created_at: createdAt }) =>
      system &&
      /^changed this (line|file) in/.test(body) &&
      author.id === first.resolved_by?.id &&
      Math.abs(Date.parse(createdAt) - resolvedAt) <= SAME_PUSH_MS,
  );
}
