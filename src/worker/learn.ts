import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { MergeRequest } from '../gitlab/schemas.js';
import { noteUrl } from '../gitlab/web-urls.js';
import { readBotNotes, type Thread } from '../notes/bot-notes.js';
import { thumbOf } from '../notes/conversation/thumbs.js';
import type { JobAddress } from '../queue/jobs.js';
import { canBeMuted, muteKeyOf } from '../review/team/withhold.js';
import type { Opinion } from '../store/lessons.js';
import type { Bot } from './bot.js';

export async function mutedIn({ lessons }: Bot, projectId: number): Promise<Set<string>> {
  return new Set((await lessons.mutes()).filter((mute) => mute.projectId === projectId).map(muteKeyOf));
}

/** Reads what people have made of the bot's threads on a merge request. It can run any number of times. */
export async function learnFrom(
  bot: Bot,
  { projectId, iid }: JobAddress,
): Promise<{ mergeRequest: MergeRequest; threads: Thread[] }> {
  const api = bot.gitlab.mergeRequest(projectId, iid);
  const mergeRequest = await api.show();
  const { threads } = await readBotNotes(api, (await bot.gitlab.self()).id);
  const project = mergeRequest.references?.full.replace(/!\d+$/, '') ?? `project ${projectId}`;
  for (const thread of threads.filter(({ marker }) => canBeMuted(marker))) {
    const { finder, kind, title } = thread.marker;
    const [opinion, url] = [await opinionOf(thread, api, bot.commandLevel), noteUrl(mergeRequest, thread.note.id)];
    await bot.lessons.learn({ projectId, finder, kind }, { threadId: thread.id, opinion, title, url, project });
  }
  return { mergeRequest, threads };
}

/** Resolving a thread by hand says nothing: people do it after a fix as well as to be rid of it. */
async function opinionOf(
  { note, status, isIgnored }: Thread,
  api: MergeRequestApi,
  leastLevel: number,
): Promise<Opinion | undefined> {
  if (isIgnored) return 'dismissed';
  const emoji = await api.emoji(note.id);
  const hasThumb = async (direction: 'up' | 'down'): Promise<boolean> => {
    for (const { name, user } of emoji)
      if (thumbOf(name) === direction && (await api.accessLevel(user.id)) >= leastLevel) return true;
    return false;
  };
  // Where the team disagrees, the finding stays.
  if (await hasThumb('up')) return 'accepted';
  if (await hasThumb('down')) return 'dismissed';
  return status === 'fixed' ? 'accepted' : undefined;
}
