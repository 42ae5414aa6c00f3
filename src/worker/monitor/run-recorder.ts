import { maskSecrets } from '../../code/secret-scan.js';
import type { MergeRequest } from '../../gitlab/schemas.js';
import type { Outcome } from '../../graph/merge-request-review.js';
import type { ReviewObserver } from '../../graph/observer.js';
import type { Usage } from '../../model/model.js';
import { tokensOf, totalUsage } from '../../model/usage.js';
import type { Thread } from '../../notes/bot-notes.js';
import type { ReviewJob } from '../../queue/jobs.js';
import type { PassProgress } from '../../review/model-pass.js';
import type { Review } from '../../review/review.js';
import { pathsByReason, teamNotices, verdictOf } from '../../review/verdict.js';
import type { RunningReview, RunOutcome, Subject, ThreadsEntry, Trace } from '../../store/history-entries.js';
import type { Sighting } from '../learn.js';
import { type Run, usageByFinder } from './run-history.js';
import { threadsEntryOf } from './thread-fates.js';

type Pass = Pick<PassProgress, 'usage' | 'dropped' | 'steps'>;

/** Notes in memory what one run of a review job does. */
export class RunRecorder implements ReviewObserver {
  /** The latest that the run has finished. */
  review: Review | undefined;
  /** Undefined unless the graph got to its end. */
  ending: { outcome: RunOutcome; detail: string } | undefined;
  private readonly startedAt = performance.now();
  private readonly steps: { name: string; at: number }[] = [];
  /** By step, since a push sends the graph round again. */
  private readonly passes = new Map<number, Pass>();
  private subject: Subject;
  private maskedTitle: Promise<void> | undefined;
  private units: RunningReview['units'];
  private threads: readonly Thread[] | undefined;
  private mergeRequest: MergeRequest | undefined;

  constructor(
    private readonly job: ReviewJob,
    private readonly jobId: string,
    private readonly onError: (error: unknown) => void,
  ) {
    this.subject = { projectId: job.projectId, iid: job.iid };
  }

  stepStarted(name: string): void {
    this.steps.push({ name, at: performance.now() });
    this.units = undefined;
  }

  sawMergeRequest(mergeRequest: MergeRequest): void {
    const { title, references, web_url: url } = mergeRequest;
    this.mergeRequest = mergeRequest;
    this.subject = { ...this.subject, reference: references?.full, url };
    this.maskedTitle = maskSecrets('title', title).then((masked) => {
      this.subject = { ...this.subject, title: masked };
    }, this.onError);
  }

  sawThreads(threads: readonly Thread[]): void {
    this.threads = threads;
  }

  unitDone({ usage, dropped, steps, done, total }: PassProgress): void {
    this.passes.set(this.steps.length, { usage, dropped, steps });
    this.units = { done, total };
  }

  reviewed(review: Review): void {
    this.passes.set(this.steps.length, review);
    this.review = review;
  }

  ended(result: Outcome): void {
    if (result.status === 'skipped') this.ending = { outcome: 'skipped', detail: result.reason };
    else if (result.status === 'paused') this.ending = { outcome: 'paused', detail: 'Letting other jobs go first.' };
    else if (result.retryInMs) this.ending = { outcome: 'waiting', detail: result.review.fault?.message ?? '' };
    else
      this.ending = { outcome: result.review.complete ? 'complete' : 'incomplete', detail: verdictOf(result.review) };
  }

  get progress(): RunningReview {
    const { jobId, subject, units } = this;
    const step = this.steps.at(-1)?.name ?? 'starting';
    return { jobId, subject, step, units, tokens: this.tokens, ms: Math.round(performance.now() - this.startedAt) };
  }

  get tokens(): number {
    return tokensOf(totalUsage(Object.values(this.usage)));
  }

  /** As the run last read them. */
  get sighting(): Sighting | undefined {
    const { mergeRequest, threads } = this;
    return mergeRequest && threads && { mergeRequest, threads };
  }

  get threadsEntry(): ThreadsEntry | undefined {
    return this.sighting && threadsEntryOf(this.sighting);
  }

  /** Stops the clocks at once. What it gives holds none of the files, so it may wait in a line for the store. */
  async finish(outcome: RunOutcome, detail: string): Promise<Run> {
    const now = performance.now();
    const { jobId, job, review, steps } = this;
    const trace: Trace = {
      model: review?.model,
      steps: steps.map(({ name, at }, index) => ({ name, ms: Math.round((steps[index + 1]?.at ?? now) - at) })),
      modelSteps: [...this.passes.values()].flatMap((pass) => pass.steps),
      usage: this.usage,
      findings: (review?.findings ?? []).map(({ path, line, finder, severity, title }) => ({
        path,
        line,
        finder,
        severity,
        title,
      })),
      dropped: [...this.passes.values()].flatMap(({ dropped }) => dropped),
      notices: review ? noticesOf(review) : [],
    };
    const run = { jobId, mode: job.mode, outcome, detail, trace, ms: now - this.startedAt, endedAt: Date.now() };
    await this.maskedTitle;
    return { ...run, subject: this.subject };
  }

  private get usage(): Record<string, Usage> {
    return usageByFinder([...this.passes.values()].map(({ usage }) => usage));
  }
}

function noticesOf(review: Review): string[] {
  return [
    ...teamNotices(review),
    ...review.notices,
    ...pathsByReason(review.skipped).map(([reason, paths]) => `Not reviewed (${reason}): ${paths.join(', ')}`),
  ];
}
