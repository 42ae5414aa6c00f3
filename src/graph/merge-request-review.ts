import { messageOf } from '../config/logger.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { MergeRequest, Note } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs, type Snapshot, takeSnapshot } from '../gitlab/snapshot.js';
import { ensureSummary, readBotNotes } from '../notes/bot-notes.js';
import { publishReview } from '../notes/publish.js';
import { progressSummary, stoppedSummary } from '../notes/summary.js';
import type { Change } from '../review/change.js';
import type { Memory } from '../review/memory.js';
import { type Review, type Reviewer, reviewChange } from '../review/review.js';
import { changeOf } from './merge-request-change.js';

export interface ReviewRequest {
  api: MergeRequestApi;
  botId: number;
  reviewer: Reviewer;
  mode: 'automatic' | 'requested' | 'full';
  post: boolean;
  signal?: AbortSignal;
  onProgress: (message: string) => void;
}

export type Outcome = { status: 'reviewed'; review: Review } | { status: 'skipped'; reason: string };

export interface Fetched {
  snapshot: Snapshot;
  change: Change;
}

/** Each save is an edit of the summary, for which GitLab sends a hook. */
const SAVE_INTERVAL_MS = 3000;

/** The merge request was pushed to, closed or made a draft while it was being reviewed. */
class Overtaken extends Error {}

/** The steps of one run of the review graph. Each decides from the merge request as it is now. */
export class MergeRequestReview {
  private summary: Note | undefined;
  /** Whether the summary is ours to finish: it says "in progress", or would if the diff had been read. */
  private owesSummary = false;
  private memory: Memory | undefined;
  private savedAt = Number.NEGATIVE_INFINITY;

  constructor(private readonly request: ReviewRequest) {}

  async fetchDiff(): Promise<{ fetched: Fetched } | { outcome: Outcome }> {
    const { api, botId, mode, post, signal, onProgress } = this.request;
    const mergeRequest = await api.show();
    const { summary, state } = await readBotNotes(api, botId);
    this.summary = summary;
    this.owesSummary ||= post && state.inProgress !== undefined;
    // A full review forgets everything, except its own progress before a restart.
    if (mode !== 'full' || state.inProgress === 'full') this.memory ??= state.memory;

    const reason = this.reasonToSkip(mergeRequest);
    if (reason) return { outcome: await this.stop(reason) };
    if (mode === 'automatic' && isSameDiff(state.reviewed, readyRefs(mergeRequest))) {
      return { outcome: { status: 'skipped', reason: 'This diff is already reviewed.' } };
    }
    this.owesSummary = post;
    const snapshot = await takeSnapshot(api, mergeRequest, signal);
    if (post) await this.saveProgress(snapshot);
    return { fetched: { snapshot, change: await changeOf(api, snapshot, onProgress) } };
  }

  /** Undefined when the merge request has moved on. What was learnt is kept for the next round. */
  async review({ snapshot, change }: Fetched): Promise<Review | undefined> {
    const { reviewer, post, signal, onProgress } = this.request;
    const onUnitDone = async (memory: Memory): Promise<void> => {
      this.memory = memory;
      if (!post) return;
      if (performance.now() - this.savedAt >= SAVE_INTERVAL_MS) {
        await this.saveProgress(snapshot);
        this.savedAt = performance.now();
      }
      if (await this.hasMovedOn(snapshot)) throw new Overtaken();
    };
    try {
      return await reviewChange(change, reviewer, { memory: this.memory, signal, onProgress, onUnitDone });
    } catch (error) {
      if (error instanceof Overtaken) return undefined;
      throw error;
    }
  }

  /** Undefined when the merge request has moved on. */
  async postNote({ snapshot }: Fetched, review: Review): Promise<Outcome | undefined> {
    const { api, botId, post, signal } = this.request;
    if (post && (await this.hasMovedOn(snapshot))) return undefined;
    if (post) await publishReview(api, botId, review, snapshot, signal);
    return { status: 'reviewed', review };
  }

  /** Leaves no "in progress" behind. The error itself is the caller's to handle. */
  async reportFailure(error: unknown): Promise<void> {
    const { api, botId, onProgress } = this.request;
    if (!this.owesSummary) return;
    try {
      // The write that failed may have created the summary all the same.
      this.summary = (await readBotNotes(api, botId)).summary;
      await this.stop(error instanceof GitLabError ? error.message : "The review failed; the bot's log has the cause.");
    } catch (reportError) {
      onProgress(`The summary could not be told of the failure: ${messageOf(reportError)}`);
    }
  }

  private async saveProgress({ refs }: Snapshot): Promise<void> {
    const { api, mode, reviewer, signal } = this.request;
    signal?.throwIfAborted();
    const body = progressSummary(refs, reviewer.model.name, { inProgress: mode, memory: this.memory });
    this.summary = await ensureSummary(api, this.summary, body);
  }

  private async hasMovedOn({ refs }: Snapshot): Promise<boolean> {
    const mergeRequest = await this.request.api.show();
    return this.reasonToSkip(mergeRequest) !== undefined || !isSameDiff(refs, readyRefs(mergeRequest));
  }

  private reasonToSkip({ state, draft, work_in_progress: oldDraft }: MergeRequest): string | undefined {
    if (!this.request.post) return undefined;
    if (state !== 'opened') return `The merge request is ${state}, so no threads were posted.`;
    return this.request.mode === 'automatic' && (draft ?? oldDraft) ? 'The merge request is a draft.' : undefined;
  }

  private async stop(reason: string): Promise<Outcome> {
    if (this.owesSummary) await ensureSummary(this.request.api, this.summary, stoppedSummary(reason, this.memory));
    return { status: 'skipped', reason };
  }
}
