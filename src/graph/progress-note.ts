import { ifFound } from '../gitlab/gitlab-error.js';
import type { MergeRequestApi } from '../gitlab/merge-request-api.js';
import type { DiffRefs, Note } from '../gitlab/schemas.js';
import { isSameDiff } from '../gitlab/snapshot.js';
import { ensureSummary, readBotNotes, type Thread } from '../notes/bot-notes.js';
import { clearOwnDrafts } from '../notes/outbox.js';
import { keepingPipelinePart } from '../notes/pipeline-part.js';
import { progressSummary, stoppedSummary } from '../notes/summary.js';
import type { ReviewMode, SummaryState } from '../notes/summary-state.js';
import type { Memory } from '../review/memory.js';

/** Each save is an edit of the summary, for which GitLab sends a hook. */
const SAVE_INTERVAL_MS = 3000;

/** The summary note while a review runs. It carries the progress, so that any worker can resume. */
export class ProgressNote {
  memory: Memory | undefined;
  /** Tokens that this review has spent, before a restart or a pause too. */
  spentTokens = 0;
  /** Whether the summary is ours to finish: it says "in progress", or would if the diff had been read. */
  isOwed = false;
  /** The bot's threads, as `load` found them. */
  threads: Thread[] = [];
  isPaused = false;
  private note: Note | undefined;
  private extraSummaries: Note[] = [];
  private state: SummaryState = {};
  private savedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly api: MergeRequestApi,
    private readonly botId: number,
    private readonly mode: ReviewMode,
    private readonly model: string,
  ) {}

  async load(): Promise<SummaryState> {
    const { summary, extraSummaries, state, threads, isPaused } = await readBotNotes(this.api, this.botId);
    this.note = summary;
    this.extraSummaries = extraSummaries;
    this.threads = threads;
    this.isPaused = isPaused;
    this.state = state;
    const resumed = [state.inProgress, state.waiting].find((run) => run?.mode === this.mode);
    // A full review forgets everything, except its own progress.
    if (this.mode !== 'full' || resumed) this.memory ??= state.memory;
    this.spentTokens ||= resumed?.spentTokens ?? 0;
    return state;
  }

  /** Undefined unless the summary says that the review of this diff is waiting for the model. */
  waitingSince(refs: DiffRefs): number | undefined {
    return isSameDiff(this.state.waiting, refs) ? this.state.waiting?.since : undefined;
  }

  async save(refs: DiffRefs): Promise<void> {
    const { mode, spentTokens, memory } = this;
    const state = { inProgress: { mode, spentTokens }, memory };
    this.state = { ...state, pipeline: this.state.pipeline };
    const body = keepingPipelinePart(progressSummary(refs, this.model, state), this.state, refs.head_sha);
    this.note = await ensureSummary(this.api, this.note, body);
  }

  async saveIfDue(refs: DiffRefs): Promise<void> {
    if (performance.now() - this.savedAt < SAVE_INTERVAL_MS) return;
    await this.save(refs);
    this.savedAt = performance.now();
  }

  async stop(reason: string): Promise<void> {
    if (!this.isOwed) return;
    // First, since no later run may come to a merge request that is closed or a draft.
    await clearOwnDrafts(this.api);
    for (const { id } of this.extraSummaries) await ifFound(this.api.deleteNote(id));
    await ensureSummary(this.api, this.note, stoppedSummary(reason, this.memory));
  }
}
