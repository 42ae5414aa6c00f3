import { hasStatus, ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { Position } from '../gitlab/schemas.js';
import { readBotNotes, type Thread } from './bot-notes.js';
import { hasMarker } from './markers.js';

/** All that one review has to say in threads. */
export interface Outbox {
  threads: { body: string; position: Position }[];
  /** Each reply resolves or reopens its thread. */
  replies: { threadId: string; body: string; resolves: boolean }[];
}

/** Sends the outbox as one review, which is one notification. Gives the bot's threads as they are afterwards. */
export async function send(
  api: MergeRequestApi,
  botId: number,
  outbox: Outbox,
  before: Thread[],
  signal?: AbortSignal,
): Promise<Thread[]> {
  const canDraft = await clearOwnDrafts(api);
  if (outbox.threads.length + outbox.replies.length === 0) return before;
  let threads = before;
  if (canDraft) {
    await publishAsDrafts(api, outbox, signal);
    threads = (await readBotNotes(api, botId)).threads;
  }
  // GitLab drops a draft that it cannot place, and reports success. Sent alone, the note arrives or is refused aloud.
  const missing = missingFrom(outbox, threads, before);
  if (missing.threads.length + missing.replies.length === 0) return threads;
  await sendOneByOne(api, missing, signal);
  return (await readBotNotes(api, botId)).threads;
}

/** Publishing takes all of a user's drafts. False when some are a person's, or this GitLab has no drafts. */
export async function clearOwnDrafts(api: MergeRequestApi): Promise<boolean> {
  const drafts = await ifFound(api.drafts());
  const leftovers = drafts?.filter(({ note }) => hasMarker(note)) ?? [];
  for (const { id } of leftovers) await ifFound(api.deleteDraft(id));
  return drafts?.length === leftovers.length;
}

async function publishAsDrafts(
  api: MergeRequestApi,
  { threads, replies }: Outbox,
  signal?: AbortSignal,
): Promise<void> {
  for (const { body, position } of threads) await unlessRefused(api.createDraft(body, { position }), signal);
  for (const { body, threadId, resolves } of replies) {
    await unlessRefused(
      api.createDraft(body, { in_reply_to_discussion_id: threadId, resolve_discussion: resolves }),
      signal,
    );
  }
  await unlessRefused(api.publishDrafts(), signal);
}

async function sendOneByOne(api: MergeRequestApi, { threads, replies }: Outbox, signal?: AbortSignal): Promise<void> {
  for (const { body, position } of threads) await unlessRefused(api.createThread(body, position), signal);
  for (const { body, threadId, resolves } of replies) {
    // In this order, since "fixed" in an open thread reads as a person's reopening.
    await unlessRefused(
      api.resolve(threadId, resolves).then(() => api.reply(threadId, body)),
      signal,
    );
  }
}

function missingFrom(outbox: Outbox, threads: readonly Thread[], before: readonly Thread[]): Outbox {
  const known = new Set(before.map(({ id }) => id));
  const arrived = threads.filter(({ id }) => !known.has(id)).map(({ note }) => note.body);
  // Two identical lines give identical bodies, so each arrival counts for one.
  const take = (body: string): boolean => arrived.includes(body) && arrived.splice(arrived.indexOf(body), 1).length > 0;
  return {
    threads: outbox.threads.filter(({ body }) => !take(body)),
    replies: outbox.replies.filter(({ threadId, resolves }) =>
      threads.some(({ id, status }) => id === threadId && (status === 'outdated' || (resolves && status === 'open'))),
    ),
  };
}

/** What GitLab refuses shows as missing afterwards, and then goes into the summary. */
async function unlessRefused(write: Promise<unknown>, signal?: AbortSignal): Promise<void> {
  try {
    await write;
  } catch (error) {
    if (!hasStatus(error, 400, 404, 422)) throw error;
  }
  signal?.throwIfAborted();
}
