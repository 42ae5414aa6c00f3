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
import type { Bot } from './bot.js';
import { isSettled } from './commands/receipts.js';
import { isLocalFault, MergeRequestLists } from './merge-request-lists.js';
import { type PipelineView, viewPipeline } from './pipelines/follow.js';
import { isReviewer, wasAskedAgain } from './reviewer-state.js';

const FIRST_START = 'v1:first-start';
/** A store from a version that knew only `/review` has a first start, and old questions are not to be answered. */
const FIRST_CONVERSATION = 'v1:first-conversation';
const RECENT_MS = 7 * 24 * 3_600_000;
/** GitLab moves `updated_at` for comments at most once a minute, so a newer one may hide behind a young value. */
const SETTLED_MS = 120_000;
/** How long a merge request that needed nothing is passed over, unless it changes. */
const QUIET_MS = 24 * 3_600_000;
const RETRY_MS = 5000;

/** GitLab never resends a hook. The sweep queues the jobs that lost hooks would have. */
export class Sweeper {
  private readonly startedAt = Math.floor(performance.timeOrigin);
  private readonly lists: MergeRequestLists;

  constructor(private readonly bot: Bot) {
    this.lists = new MergeRequestLists(bot);
  }

  /** Sweeps now and then every `intervalMs`, until the signal. With 0 it only notes the first start. */
  async run(intervalMs: number, signal: AbortSignal): Promise<void> {
    const { queue, logger } = this.bot;
    let isDue = true;
    while (!signal.aborted) {
      let retryMs = RETRY_MS;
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
        if (error instanceof GitLabError) retryMs = Math.max(retryMs, error.retryAfterMs ?? 0);
        if (!signal.aborted) logger.warn({ reason: messageOf(error) }, 'The sweep failed');
      }
      await sleep(isDue ? retryMs : intervalMs, undefined, { ref: false });
    }
  }

  async sweep(signal?: AbortSignal): Promise<void> {
    const since = await this.since(FIRST_START);
    for await (const listed of this.lists.next(since, signal)) {
      try {
        await this.visit(listed, since, signal);
      } catch (error) {
        if (!isLocalFault(error)) throw error;
        const fields = { project: listed.project_id, mr: listed.iid, reason: error.message };
        this.bot.logger.warn(fields, 'The sweep passed over a merge request');
      }
    }
  }

  private async since(key: string): Promise<Date> {
    const first = Number((await this.bot.queue.records.get(key)) ?? this.startedAt);
    return new Date(Math.max(first, Date.now() - RECENT_MS));
  }

  private async visit(listed: ListedMergeRequest, since: Date, signal: AbortSignal | undefined): Promise<void> {
    const { gitlab, queue, logger } = this.bot;
    const quietKey = `v1:quiet:${listed.project_id}:${listed.iid}:${listed.updated_at}`;
    if ((await queue.records.get(quietKey)) !== undefined) return;
    await gitlab.rateLimit.backgroundTurn(signal);
    const idleMs = Date.now() - Date.parse(listed.updated_at);
    const { owed, view } = await this.jobsFor(listed, since);
    for (const job of owed) {
      // Adding a review again would restart its debounce or cut its back-off short. Once that job is gone, it is due.
      if (job.kind === 'review' && (await queue.hasReview(job.projectId, job.iid))) continue;
      const jobId = await queue.add(job);
      logger.info({ ...logFieldsOf(job, jobId), reason: 'the sweep found it' }, 'Job queued');
    }
    const quietMs = owed.length === 0 && idleMs > SETTLED_MS ? quietMsOf(view, idleMs) : 0;
    if (quietMs > 0) await queue.records.setIfAbsent(quietKey, '', quietMs);
  }

  private async jobsFor(
    { project_id: projectId, iid }: ListedMergeRequest,
    since: Date,
  ): Promise<{ owed: Job[]; view: PipelineView }> {
    const { gitlab } = this.bot;
    const api = gitlab.mergeRequest(projectId, iid);
    const [self, mergeRequest] = [await gitlab.self(), await api.show()];
    const discussions = await readDiscussions(api, self.id);
    const notes = botNotesIn(discussions, self.id);
    const { state, isPaused } = notes;
    const jobs: Job[] = [];
    for (const request of requestsIn(discussions, self, (note) => isFresh(note, since))) {
      const { note } = request;
      const isDue = asksOnlyForReview(request) || isFresh(note, await this.since(FIRST_CONVERSATION));
      if (isDue && !(await isSettled(this.bot, api, request, discussions)))
        jobs.push({ version: 1, kind: 'command', projectId, iid, noteId: note.id });
    }
    const isOwed =
      !isSameDiff(state.reviewed, readyRefs(mergeRequest)) &&
      !reasonToSkip(mergeRequest, (await teamOf(api, mergeRequest, this.bot.reviewer)).skip, isPaused);
    const isAsked = isReviewer(mergeRequest, self.id) && wasAskedAgain(discussions, state, self);
    const mode =
      state.inProgress?.mode ?? state.waiting?.mode ?? (isAsked ? 'requested' : isOwed ? 'automatic' : undefined);
    if (mode) jobs.push({ version: 1, kind: 'review', mode, projectId, iid });
    const view = await viewPipeline(this.bot, api, mergeRequest, notes);
    if (view.gate?.due.length || view.isSummaryStale) jobs.push({ version: 1, kind: 'status', projectId, iid });
    return { owed: jobs, view };
  }
}

/** Neither a pipeline nor a resolved thread moves `updated_at`, so where they matter the sweep comes back sooner. */
function quietMsOf({ pipeline, gate }: PipelineView, idleMs: number): number {
  if (gate?.verdict === 'failed') return 0;
  const mayChange = gate !== undefined || (pipeline !== undefined && pipeline.status !== 'success');
  return mayChange ? Math.min(Math.ceil(idleMs / 4), QUIET_MS) : QUIET_MS;
}

/** As with hooks, editing a comment runs no command. */
function isFresh({ created_at: created, updated_at: updated }: Note, since: Date): boolean {
  return Date.parse(updated) - Date.parse(created) < 1000 && Date.parse(created) >= since.getTime();
}
