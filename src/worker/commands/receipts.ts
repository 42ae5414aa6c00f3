import type { MergeRequestApi } from '../../gitlab/merge-request-api.js';
import type { Discussion } from '../../gitlab/schemas.js';
import { otherTokenUsers } from '../../gitlab/token-users.js';
import { repliesIn } from '../../notes/conversation/replies.js';
import { asksOnlyForReview, type Request } from '../../notes/conversation/requests.js';
import type { Bot } from '../bot.js';

export const TAKEN = 'eyes';
export const OVER_LIMIT = 'hourglass';

/** Longer than the sweep looks back. */
const REMEMBERED_MS = 8 * 24 * 3_600_000;

/** Whether a request needs nothing more. GitLab alone can tell, unless it was refused in silence or its reply deleted. */
export async function isSettled(
  { gitlab, queue }: Bot,
  api: MergeRequestApi,
  request: Request,
  discussions: readonly Discussion[],
): Promise<boolean> {
  const { note } = request;
  const self = await gitlab.self();
  if (repliesIn(discussions, self.id).some(({ noteId }) => noteId === note.id)) return true;
  if ((await queue.records.get(settledKey(note.id))) !== undefined) return true;
  const final = asksOnlyForReview(request) ? [TAKEN, OVER_LIMIT] : [OVER_LIMIT];
  const givers = (await api.emoji(note.id)).flatMap(({ name, user }) => (final.includes(name) ? user : []));
  return givers.some(({ id }) => id === self.id) || (await otherTokenUsers(api, self.id, givers)).size > 0;
}

export async function markSettled({ queue }: Bot, noteId: number): Promise<void> {
  await queue.records.setIfAbsent(settledKey(noteId), '', REMEMBERED_MS);
}

function settledKey(noteId: number): string {
  return `v1:settled:${noteId}`;
}
