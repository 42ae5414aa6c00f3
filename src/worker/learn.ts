import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { MergeRequest, Note } from '../gitlab/schemas.js';
import { noteUrl, projectPathOf } from '../gitlab/web-urls.js';
import { readBotNotes, type Thread } from '../notes/bot-notes.js';
import { thumbOf } from '../notes/conversation/thumbs.js';
import type { JobAddress } from '../queue/jobs.js';
import { canBeMuted, muteKeyOf } from '../review/withhold.js';
import type { Opinion } from '../store/lessons.js';
import type { Bot } from './bot.js';

/** A merge request with all of the bot's threads on it. */
export interface Sighting {
  mergeRequest: MergeRequest;
  threads: readonly Thread[];
}

export async function mutedIn({ lessons }: Bot, projectId: number): Promise<Set<string>> {
  return new Set((await lessons.mutes()).filter((mute) => mute.projectId === projectId).map(muteKeyOf));
}

export async function lookAt({ gitlab }: Bot, { projectId, iid }: JobAddress): Promise<Sighting> {
  const api = gitlab.mergeRequest(projectId, iid);
  return { mergeRequest: await api.show(), threads: (await readBotNotes(api, (await gitlab.self()).id)).threads };
}

/**
 * Notes what people have made of the bot's threads. It can run any number of times.
 * `emoji` says of which threads to ask GitLab for them, at a request each.
 */
export async function learnFrom(
  bot: Bot,
  { mergeRequest, threads }: Sighting,
  emoji: 'all' | 'changed' = 'changed',
): Promise<void> {
  const { project_id: projectId, iid } = mergeRequest;
  const api = bot.gitlab.mergeRequest(projectId, iid);
  const project = projectPathOf(mergeRequest) ?? `project ${projectId}`;
  for (const { id: threadId, marker, note, status, isIgnored } of threads.filter(({ marker }) => canBeMuted(marker))) {
    const { finder, kind, title } = marker;
    const said = isIgnored ? 'dismissed' : await thumbsOn(note, bot, api, emoji);
    // Resolving a thread by hand says nothing: people do it after a fix as well as to be rid of it.
    const opinion = said ?? (status === 'fixed' ? 'accepted' : undefined);
    const url = noteUrl(mergeRequest, note.id);
    await bot.lessons.learn({ projectId, finder, kind }, { threadId, opinion, title, url, project });
  }
}

/** Giving or taking back an emoji moves its note's `updated_at`. */
async function thumbsOn(
  note: Note,
  { lessons, commandLevel }: Bot,
  api: MergeRequestApi,
  emoji: 'all' | 'changed',
): Promise<Opinion | undefined> {
  const known = await lessons.thumbs.get(String(note.id));
  const isUnchanged = known
    ? known.updatedAt === note.updated_at && known.leastLevel === commandLevel
    : note.updated_at === note.created_at;
  if (isUnchanged && emoji === 'changed') return known?.opinion;
  const opinion = await readThumbs(note, api, commandLevel);
  if (!isUnchanged || opinion !== known?.opinion)
    await lessons.thumbs.put(String(note.id), { updatedAt: note.updated_at, leastLevel: commandLevel, opinion });
  return opinion;
}

async function readThumbs(note: Note, api: MergeRequestApi, leastLevel: number): Promise<Opinion | undefined> {
  const emoji = await api.emoji(note.id);
  const hasThumb = async (direction: 'up' | 'down'): Promise<boolean> => {
    for (const { name, user } of emoji)
      if (thumbOf(name) === direction && (await api.accessLevel(user.id)) >= leastLevel) return true;
    return false;
  };
  // Where the team disagrees, the finding stays.
  if (await hasThumb('up')) return 'accepted';
  return (await hasThumb('down')) ? 'dismissed' : undefined;
}
