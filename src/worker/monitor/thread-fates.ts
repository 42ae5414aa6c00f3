import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../config/logger.js';
import { projectPathOf } from '../../gitlab/web-urls.js';
import type { History } from '../../store/history.js';
import type { ThreadsEntry } from '../../store/history-entries.js';
import { noFates } from '../../store/history-views.js';
import { type Bot, isAllowed } from '../bot.js';
import { learnFrom, lookAt, type Sighting } from '../learn.js';
import { isLocalFault } from '../merge-request-lists.js';

/** A round takes its share of the open merge requests, within these bounds. */
const ROUNDS_PER_TURN = 12;
const FEWEST_PER_ROUND = 3;
const MOST_PER_ROUND = 25;

export function threadsEntryOf({
  mergeRequest: { project_id: projectId, iid, state },
  threads,
}: Sighting): ThreadsEntry {
  const byFinder: ThreadsEntry['byFinder'] = {};
  for (const { marker, status } of threads) {
    const fates = byFinder[marker.finder] ?? noFates();
    fates[status === 'fixed' || status === 'dismissed' ? status : 'open'] += 1;
    byFinder[marker.finder] = fates;
  }
  return { projectId, iid, isOpen: state !== 'merged' && state !== 'closed', byFinder };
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
  const open = (await history.threads.list()).filter(({ isOpen }) => isOpen);
  const share = Math.min(Math.max(Math.ceil(open.length / ROUNDS_PER_TURN), FEWEST_PER_ROUND), MOST_PER_ROUND);
  for (const entry of open.slice(-share).reverse()) {
    await bot.gitlab.rateLimit.backgroundTurn(signal);
    const current = await readAgain(bot, entry);
    signal?.throwIfAborted();
    await recordThreads(history, current);
  }
}

async function readAgain(bot: Bot, entry: ThreadsEntry): Promise<ThreadsEntry> {
  const { gitlab, logger } = bot;
  const { projectId, iid } = entry;
  try {
    const sighting = await lookAt(bot, entry);
    const path = projectPathOf(sighting.mergeRequest);
    if (bot.allowed && !isAllowed(bot, path ?? (await gitlab.project(projectId)).path_with_namespace))
      return { ...entry, isOpen: false };
    await learnFrom(bot, sighting);
    return threadsEntryOf(sighting);
  } catch (error) {
    if (!isLocalFault(error)) throw error;
    logger.warn({ project: projectId, mr: iid, reason: error.message }, "Could not recheck the bot's threads");
    return { ...entry, isOpen: error.isTransient };
  }
}
