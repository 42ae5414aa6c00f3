import { messageOf } from '../config/logger.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { MergeRequest } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs, type Snapshot, takeSnapshot } from '../gitlab/snapshot.js';
import { ensureSummary, readBotNotes } from '../notes/bot-notes.js';
import { publishReview } from '../notes/publish.js';
import { progressSummary, stoppedSummary } from '../notes/summary.js';
import type { Change } from '../review/change.js';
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

/** The steps of one run of the review graph. Each decides from the merge request as it is now. */
export class MergeRequestReview {
  /** Whether the summary is ours to finish: it says "in progress", or would if the diff had been read. */
  private owesSummary = false;

  constructor(private readonly request: ReviewRequest) {}

  async fetchDiff(): Promise<{ fetched: Fetched } | { outcome: Outcome }> {
    const { api, botId, mode, post, reviewer, signal } = this.request;
    const mergeRequest = await api.show();
    const reason = this.reasonToSkip(mergeRequest);
    if (reason) return { outcome: await this.stop(reason) };
    const notes = post ? await readBotNotes(api, botId) : undefined;
    if (mode === 'automatic' && isSameDiff(notes?.state.reviewed, readyRefs(mergeRequest))) {
      return { outcome: { status: 'skipped', reason: 'This diff is already reviewed.' } };
    }
    this.owesSummary = post;
    const snapshot = await takeSnapshot(api, mergeRequest, signal);
    if (notes) await ensureSummary(api, notes.summary, progressSummary(snapshot.refs, reviewer.model.name));
    return { fetched: { snapshot, change: changeOf(api, snapshot) } };
  }

  review({ change }: Fetched): Promise<Review> {
    const { reviewer, signal, onProgress } = this.request;
    return reviewChange(change, reviewer, { signal, onProgress });
  }

  /** Undefined when a push has overtaken the review. */
  async postNote({ snapshot, change }: Fetched, review: Review): Promise<Outcome | undefined> {
    const { api, botId, post, signal } = this.request;
    if (!post) return { status: 'reviewed', review };
    const mergeRequest = await api.show();
    const reason = this.reasonToSkip(mergeRequest);
    if (reason) return this.stop(reason);
    if (!isSameDiff(snapshot.refs, readyRefs(mergeRequest))) return undefined;
    signal?.throwIfAborted();
    await publishReview(api, botId, { review, snapshot, files: change.files });
    return { status: 'reviewed', review };
  }

  /** Leaves no "in progress" behind. The error itself is the caller's to handle. */
  async reportFailure(error: unknown): Promise<void> {
    try {
      await this.stop(error instanceof GitLabError ? error.message : "The review failed; the bot's log has the cause.");
    } catch (reportError) {
      this.request.onProgress(`The summary could not be told of the failure: ${messageOf(reportError)}`);
    }
  }

  private reasonToSkip({ state, draft, work_in_progress: oldDraft }: MergeRequest): string | undefined {
    if (!this.request.post) return undefined;
    if (state !== 'opened') return `The merge request is ${state}, so no threads were posted.`;
    return this.request.mode === 'automatic' && (draft ?? oldDraft) ? 'The merge request is a draft.' : undefined;
  }

  private async stop(reason: string): Promise<Outcome> {
    const { api, botId } = this.request;
    if (this.owesSummary) await ensureSummary(api, (await readBotNotes(api, botId)).summary, stoppedSummary(reason));
    return { status: 'skipped', reason };
  }
}
