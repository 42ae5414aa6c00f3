import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../config/logger.js';
import { GitLabError } from '../../gitlab/gitlab-error.js';
import type { Thread } from '../../notes/bot-notes.js';
import type { JobAddress } from '../../queue/jobs.js';
import type { History } from '../../store/history.js';
import type { ThreadsEntry } from '../../store/history-entries.js';
import { noFates } from '../../store/history-views.js';
import { type Bot, isAllowed } from '../bot.js';
import { learnFrom } from '../learn.js';

const RECHECKS_PER_ROUND = 25;

export function threadsEntryOf(
  { projectId, iid }: JobAddress,
  isOpen: boolean,
  threads: readonly Thread[],
): ThreadsEntry {
  const byFinder: ThreadsEntry['byFinder'] = {};
  for (const { marker, status } of threads) {
    const fates = byFinder[marker.finder] ?? noFates();
    fates[status === 'fixed' || status === 'dismissed' ? status : 'open'] += 1;
    byFinder[marker.finder] = fates;
  }
  return { projectId, iid, isOpen, byFinder };
}

/** Replaces what was known of the merge request, which is why no thread counts twice. */
export function recordThreads({ threads }: History, entry: ThreadsEntry): Promise<void> {
  const key = `${entry.projectId}:${entry.iid}`;
  return Object.keys(entry.byFinder).length > 0 ? threads.put(key, entry) : threads.remove(key);
}

/** GitLab sends no event when one thread of several is resolved, and the event of a merge or a thumb may be lost. */
export async function keepRecheckingThreads(
  bot: Bot,
  history: History,
  intervalMs: number,
  signal: AbortSignal,
): Promise<void> {
  while (intervalMs > 0) {
    await sleep(intervalMs, undefined, { ref: false });
    if (signal.aborted) return;
    try {
      // One worker does it for all.
      const isOurTurn = await bot.queue.records.setIfAbsent('v1:recheck-threads', '', Math.ceil(intervalMs * 0.9));
      if (isOurTurn) await recheckThreads(bot, history, signal);
    } catch (error) {
      if (!signal.aborted) bot.logger.warn({ reason: messageOf(error) }, "Could not recheck the bot's threads");
    }
  }
}

/** Takes the open merge requests that were seen longest ago, so that each has its turn. */
export async function recheckThreads(bot: Bot, history: History, signal?: AbortSignal): Promise<void> {
  const due = (await history.threads.list()).filter(({ isOpen }) => isOpen).slice(-RECHECKS_PER_ROUND);
  for (const entry of due) {
    const current = await readAgain(bot, entry);
    signal?.throwIfAborted();
    await recordThreads(history, current);
  }
}

async function readAgain(bot: Bot, entry: ThreadsEntry): Promise<ThreadsEntry> {
  const { gitlab, logger } = bot;
  const { projectId, iid } = entry;
  try {
    if (bot.allowed && !isAllowed(bot, (await gitlab.project(projectId)).path_with_namespace))
      return { ...entry, isOpen: false };
    const {
      mergeRequest: { state },
      threads,
    } = await learnFrom(bot, entry);
    return threadsEntryOf(entry, state !== 'merged' && state !== 'closed', threads);
  } catch (error) {
    // One merge request that GitLab refuses or trips over must not hold up the others.
    if (!(error instanceof GitLabError) || [undefined, 401, 429].includes(error.status)) throw error;
    logger.warn({ project: projectId, mr: iid, reason: error.message }, "Could not recheck the bot's threads");
    return { ...entry, isOpen: error.isTransient };
  }
}
