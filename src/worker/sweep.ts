import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../config/logger.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { ListedMergeRequest, Note } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs } from '../gitlab/snapshot.js';
import { teamOf } from '../graph/merge-request-change.js';
import { reasonToSkip } from '../graph/reason-to-skip.js';
import { botNotesIn } from '../notes/bot-notes.js';
import { asksOnlyForReview, requestsIn } from '../notes/conversation/requests.js';
import { readDiscussions } from '../notes/discussions.js';
import { type Job, logFieldsOf } from '../queue/jobs.js';
import { type Bot, isAllowed } from './bot.js';
import { isSettled } from './commands/receipts.js';

const FIRST_START = 'v1:first-start';
/** A store from a version that knew only `/review` has a first start, and old questions are not to be answered. */
const FIRST_CONVERSATION = 'v1:first-conversation';
const RECENT_MS = 7 * 24 * 3_600_000;
/** GitLab moves `updated_at` for comments at most once a minute, so a newer one may hide behind a young value. */
const SETTLED_MS = 120_000;
const RETRY_MS = 5000;

/** GitLab never resends a hook. The sweep queues the reviews and commands that lost hooks would have. */
export class Sweeper {
  private readonly startedAt = Math.floor(performance.timeOrigin);
  /** Merge requests that needed nothing, with their `updated_at` then. */
  private quiet = new Set<string>();

  constructor(private readonly bot: Bot) {}

  /** Sweeps now and then every `intervalMs`, until the signal. With 0 it only notes the first start. */
  async run(intervalMs: number, signal: AbortSignal): Promise<void> {
    const { queue, logger } = this.bot;
    let isDue = true;
    while (!signal.aborted) {
      try {
        for (const key of [FIRST_START, FIRST_CONVERSATION])
          await queue.records.setIfAbsent(key, String(this.startedAt));
        if (intervalMs === 0) return;
        // One worker sweeps for all.
        if ((await queue.records.setIfAbsent('v1:sweep', '', Math.ceil(intervalMs * 0.9))) || isDue)
          await this.sweep(signal);
        isDue = false;
      } catch (error) {
        isDue = !(error instanceof GitLabError) || error.isTransient;
        if (!signal.aborted) logger.warn({ reason: messageOf(error) }, 'The sweep failed');
      }
      await sleep(isDue ? RETRY_MS : intervalMs, undefined, { ref: false });
    }
  }

  async sweep(signal?: AbortSignal): Promise<void> {
    const { gitlab } = this.bot;
    const since = await this.since(FIRST_START);
    const quiet = new Set<string>();
    for (const { id, path_with_namespace: path } of await gitlab.memberProjects()) {
      signal?.throwIfAborted();
      if (!isAllowed(this.bot, path)) continue;
      for (const listed of (await this.orPassOver({ project: id }, gitlab.openMergeRequests(id, since))) ?? []) {
        signal?.throwIfAborted();
        await this.orPassOver({ project: id, mr: listed.iid }, this.visit(listed, since, quiet));
      }
    }
    this.quiet = quiet;
  }

  private async since(key: string): Promise<Date> {
    const first = Number((await this.bot.queue.records.get(key)) ?? this.startedAt);
    return new Date(Math.max(first, Date.now() - RECENT_MS));
  }

  /** One project or merge request that GitLab refuses or trips over must not cost the others their sweep. */
  private async orPassOver<T>(place: { project: number; mr?: number }, work: Promise<T>): Promise<T | undefined> {
    try {
      return await work;
    } catch (error) {
      if (!(error instanceof GitLabError) || error.status === undefined) throw error;
      const what = place.mr ? 'merge request' : 'project';
      this.bot.logger.warn({ ...place, reason: error.message }, `The sweep passed over a ${what}`);
      return undefined;
    }
  }

  private async visit(listed: ListedMergeRequest, since: Date, quiet: Set<string>): Promise<void> {
    const { queue, logger } = this.bot;
    const key = `${listed.project_id}:${listed.iid}:${listed.updated_at}`;
    const owed = this.quiet.has(key) ? [] : await this.jobsFor(listed, since);
    for (const job of owed) {
      // Adding a review again would restart its debounce or cut its back-off short. Once that job is gone, it is due.
      if (job.kind === 'review' && (await queue.hasReview(job.projectId, job.iid))) continue;
      const jobId = await queue.add(job);
      logger.info({ ...logFieldsOf(job, jobId), reason: 'the sweep found it' }, 'Job queued');
    }
    if (owed.length === 0 && Date.now() - Date.parse(listed.updated_at) > SETTLED_MS) quiet.add(key);
  }

  private async jobsFor({ project_id: projectId, iid }: ListedMergeRequest, since: Date): Promise<Job[]> {
    const { gitlab } = this.bot;
    const api = gitlab.mergeRequest(projectId, iid);
    const [self, mergeRequest] = [await gitlab.self(), await api.show()];
    const discussions = await readDiscussions(api, self.id);
    const { state, isPaused } = botNotesIn(discussions, self.id);
    const jobs: Job[] = [];
    for (const request of requestsIn(discussions, self, (note) => isFresh(note, since))) {
      const { note } = request;
      const isDue = asksOnlyForReview(request) || isFresh(note, await this.since(FIRST_CONVERSATION));
      if (isDue && !(await isSettled(this.bot, api, request, discussions)))
        jobs.push({ version: 1, kind: 'command', projectId, iid, noteId: note.id });
    }
    const isOwed =
      !isSameDiff(state.reviewed, readyRefs(mergeRequest)) &&
      !reasonToSkip(mergeRequest, (await teamOf(api, mergeRequest)).skip, isPaused);
    const mode = state.inProgress?.mode ?? state.waiting?.mode ?? (isOwed ? 'automatic' : undefined);
    return mode ? [...jobs, { version: 1, kind: 'review', mode, projectId, iid }] : jobs;
  }
}

/** As with hooks, editing a comment runs no command. */
function isFresh({ created_at: created, updated_at: updated }: Note, since: Date): boolean {
  return Date.parse(updated) - Date.parse(created) < 1000 && Date.parse(created) >= since.getTime();
}
