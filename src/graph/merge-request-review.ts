import { messageOf } from '../config/logger.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { MergeRequest } from '../gitlab/schemas.js';
import { isSameDiff, readyRefs, type Snapshot, takeSnapshot } from '../gitlab/snapshot.js';
import { readBotNotes } from '../notes/bot-notes.js';
import { publishReview } from '../notes/publish.js';
import { type Reconciliation, reconcile } from '../notes/reconcile.js';
import { compareSecrets } from '../notes/same-secret.js';
import type { ReviewMode, SummaryState } from '../notes/summary-state.js';
import type { Change } from '../repository/change.js';
import type { Mirrors } from '../repository/mirror/mirrors.js';
import { type Review, type Reviewer, type ReviewOptions, reviewChange } from '../review/review.js';
import { defaultTeam, type Team } from '../team/team.js';
import { atMostEvery } from './at-most-every.js';
import { changeOf, teamOf } from './merge-request-change.js';
import type { ReviewObserver } from './observer.js';
import { retryDelayMs } from './patience.js';
import { ProgressNote } from './progress-note.js';
import { reasonToSkip } from './reason-to-skip.js';

export interface ReviewRequest {
  api: MergeRequestApi;
  botId: number;
  reviewer: Reviewer;
  mode: ReviewMode;
  post: boolean;
  signal?: AbortSignal;
  onProgress: (message: string) => void;
  /** Given by a worker, which can come back to a review: after an outage of the model, or when others have had a turn. */
  worker?: { shouldPause(): Promise<boolean> };
  /** Called at the start of each round, also of one that is then skipped. */
  onRound?: (mergeRequest: MergeRequest, team: Team) => Promise<void>;
  /** In place of the target branch's file. */
  team?: Team;
  /** The kinds of finding that are muted in the project. */
  muted?: ReadonlySet<string>;
  observer?: ReviewObserver;
  /** Without them, files are read one by one through the API. */
  mirrors?: Mirrors;
}

export type Outcome =
  | { status: 'reviewed'; review: Review; threads: Reconciliation; retryInMs?: number }
  | { status: 'skipped'; reason: string }
  | { status: 'paused' };

export interface Fetched {
  snapshot: Snapshot;
  change: Change;
  team: Team;
}

/** Asking GitLab after a unit that took less than this would cost more than the work it could save. */
const PUSH_CHECK_INTERVAL_MS = 2000;
const PAUSE_CHECK_INTERVAL_MS = 200;

class Interruption extends Error {
  /** With no outcome, the merge request has moved on, and the graph goes round again. */
  constructor(readonly outcome?: Outcome) {
    super('The review was interrupted');
  }
}

/** The steps of one run of the review graph. Each decides from the merge request as it is now. */
export class MergeRequestReview {
  private readonly progress: ProgressNote;

  constructor(private readonly request: ReviewRequest) {
    this.progress = new ProgressNote(request.api, request.botId, request.mode, request.reviewer.model.name);
  }

  async fetchDiff(): Promise<{ fetched: Fetched } | { outcome: Outcome }> {
    const { api, mode, post, signal, onProgress, observer, mirrors, reviewer } = this.request;
    const mergeRequest = await api.show();
    observer?.sawMergeRequest(mergeRequest);
    const state = await this.progress.load();
    observer?.sawThreads(this.progress.threads);
    const isReviewed = mode === 'automatic' && isSameDiff(state.reviewed, readyRefs(mergeRequest));
    const team =
      this.request.team ??
      (await teamOf(api, mergeRequest, reviewer).catch(async (error: unknown): Promise<never> => {
        // With the team's rules unread, the defaults decide whether anyone is waiting for a summary.
        this.progress.isOwed ||=
          post && !isReviewed && !this.reasonToSkip(mergeRequest, defaultTeam(await reviewer.teamDefaults?.()));
        throw error;
      }));
    await this.request.onRound?.(mergeRequest, team);
    const reason = this.reasonToSkip(mergeRequest, team);
    if (reason) {
      // An automatic job on a draft must leave the summary of a review that someone asked for.
      const unfinished = state.inProgress ?? state.waiting;
      this.progress.isOwed ||=
        unfinished !== undefined && (unfinished.mode === mode || mergeRequest.state !== 'opened');
      await this.progress.stop(reason);
      return { outcome: { status: 'skipped', reason } };
    }
    if (isReviewed) return { outcome: { status: 'skipped', reason: 'This diff is already reviewed.' } };
    this.progress.isOwed = post;
    const snapshot = await takeSnapshot(api, mergeRequest, signal);
    signal?.throwIfAborted();
    // A summary that says "waiting" stays as it is until the model answers.
    if (post && !this.progress.waitingSince(snapshot.refs)) await this.progress.save(snapshot.refs);
    const change = await changeOf(api, snapshot, onProgress, { ignore: team.ignore, mirrors, signal });
    return { fetched: { snapshot, team, change } };
  }

  async review(fetched: Fetched): Promise<{ result?: Review; outcome?: Outcome }> {
    const { snapshot, change, team } = fetched;
    const { reviewer, muted, post, signal, onProgress, worker, observer } = this.request;
    const { progress } = this;
    const spentBefore = progress.spentTokens;
    const [isPushCheckDue, isPauseCheckDue] = [
      atMostEvery(PUSH_CHECK_INTERVAL_MS),
      atMostEvery(PAUSE_CHECK_INTERVAL_MS),
    ];
    const onUnitDone: ReviewOptions['onUnitDone'] = async (pass) => {
      const { memory, spentTokens, done, total } = pass;
      observer?.unitDone(pass);
      progress.memory = memory;
      progress.spentTokens = spentBefore + spentTokens;
      signal?.throwIfAborted();
      // After the last unit, the next step does all of this anyway.
      if (!post || done === total) return;
      await progress.saveIfDue(snapshot.refs);
      if (isPushCheckDue() && (await this.hasMovedOn(fetched))) throw new Interruption();
      if (!isPauseCheckDue() || !(await worker?.shouldPause())) return;
      await progress.save(snapshot.refs);
      throw new Interruption({ status: 'paused' });
    };
    try {
      const tokenBudget = reviewer.tokenBudget - spentBefore;
      const options = { memory: progress.memory, team, muted, signal, onProgress, onUnitDone };
      const result = await reviewChange(change, { ...reviewer, tokenBudget }, options);
      observer?.reviewed(result);
      return { result };
    } catch (error) {
      if (error instanceof Interruption) return { result: undefined, outcome: error.outcome };
      throw error;
    }
  }

  /** Undefined when the merge request has moved on. */
  async postNote(fetched: Fetched, review: Review): Promise<Outcome | undefined> {
    const { snapshot, team } = fetched;
    const { api, botId, mode, post, signal, worker, observer } = this.request;
    if (!post) {
      const { threads } = await readBotNotes(api, botId);
      const head = snapshot.refs.head_sha;
      const sameSecret = await compareSecrets(api, review, threads, head);
      return { status: 'reviewed', review, threads: reconcile(review, threads, head, sameSecret) };
    }
    if (await this.hasMovedOn(fetched)) return undefined;

    const { base_sha, head_sha } = snapshot.refs;
    const since = this.progress.waitingSince(snapshot.refs) ?? Date.now();
    const retryInMs = worker && review.fault ? retryDelayMs(review.fault, Date.now() - since) : undefined;
    const state: SummaryState = { memory: review.memory };
    if (retryInMs) state.waiting = { mode, spentTokens: this.progress.spentTokens, base_sha, head_sha, since };
    // After a fault on the command line, a worker may still finish the review.
    else if (worker || !review.fault) state.reviewed = { base_sha, head_sha };
    const threads = await publishReview(api, botId, { review, snapshot, state, maxThreads: team.max_threads }, signal);
    observer?.sawThreads(threads.all);
    return { status: 'reviewed', review, threads, retryInMs };
  }

  /** Leaves no "in progress" behind. The error itself is the caller's to handle. */
  async reportFailure(error: unknown): Promise<void> {
    if (!this.progress.isOwed) return;
    try {
      // The write that failed may have created the summary all the same.
      await this.progress.load();
      await this.progress.stop(
        error instanceof GitLabError ? error.message : "The review failed; the bot's log has the cause.",
      );
    } catch (reportError) {
      this.request.onProgress(`The summary could not be told of the failure: ${messageOf(reportError)}`);
    }
  }

  private async hasMovedOn({ snapshot: { refs }, team }: Fetched): Promise<boolean> {
    const mergeRequest = await this.request.api.show();
    return this.reasonToSkip(mergeRequest, team) !== undefined || !isSameDiff(refs, readyRefs(mergeRequest));
  }

  private reasonToSkip(mergeRequest: MergeRequest, { skip }: Team): string | undefined {
    if (!this.request.post) return undefined;
    if (mergeRequest.state !== 'opened')
      return `The merge request is ${mergeRequest.state}, so no threads were posted.`;
    return this.request.mode === 'automatic' ? reasonToSkip(mergeRequest, skip, this.progress.isPaused) : undefined;
  }
}
