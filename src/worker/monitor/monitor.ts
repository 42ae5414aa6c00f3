import pLimit from 'p-limit';
import { messageOf } from '../../config/logger.js';
import { type Job, logFieldsOf, type ReviewJob } from '../../queue/jobs.js';
import type { JobContext } from '../../queue/queue.js';
import { Heartbeat, type HeartbeatSettings } from './heartbeat.js';
import { recordRun } from './run-history.js';
import { RunRecorder } from './run-recorder.js';
import { recordThreads } from './thread-fates.js';

/** While the store is slow or down, further writes are dropped instead of piling up. */
const MAX_PENDING_WRITES = 200;

type Work = (recorder?: RunRecorder) => Promise<void>;

/** Writes a worker's history. No job waits for a write, or hears of one that failed. */
export class Monitor {
  private readonly running = new Set<RunRecorder>();
  private readonly writes = pLimit(1);
  private readonly heartbeat: Heartbeat;

  constructor(private readonly settings: HeartbeatSettings) {
    this.heartbeat = new Heartbeat(settings, () => [...this.running].map(({ progress }) => progress));
  }

  /** Runs a job's work, and ends as that does. */
  async watch(job: Job, context: JobContext, work: Work): Promise<void> {
    try {
      await (job.kind === 'review' ? this.watchReview(job, context, work) : work());
    } catch (error) {
      this.heartbeat.doubtGitLab();
      throw error;
    }
    this.write(job, context.jobId, () => this.settings.history.failures.remove(failureKeyOf(job)));
  }

  jobFailed(job: Job, jobId: string, reason: string): void {
    // It names no merge request to show, and the sweep makes up for it.
    if (job.kind === 'branch') return;
    const { history } = this.settings;
    const [key, failedAt] = [failureKeyOf(job), Date.now()];
    this.write(job, jobId, async () => {
      const subject = (await history.reviews.get(jobId))?.subject ?? { projectId: job.projectId, iid: job.iid };
      await history.failures.put(key, { key, job, jobId, subject, reason, failedAt });
      await history.addCounts([{ name: 'failures', labels: { kind: job.kind }, value: 1 }]);
    });
  }

  /** Takes the worker off the dashboard, and finishes the writes that are pending. */
  async stop(): Promise<void> {
    await Promise.all([this.heartbeat.stop(), this.writes(() => undefined)]);
  }

  private async watchReview(job: ReviewJob, { jobId, signal }: JobContext, work: Work): Promise<void> {
    const recorder = new RunRecorder(job, jobId, (error) => this.report(job, jobId, error));
    this.running.add(recorder);
    try {
      await work(recorder);
    } catch (error) {
      recorder.ending ??= signal.aborted
        ? { outcome: 'interrupted', detail: messageOf(signal.reason) }
        : { outcome: 'failed', detail: messageOf(error) };
      throw error;
    } finally {
      this.running.delete(recorder);
      this.record(job, jobId, recorder);
    }
  }

  private record(job: ReviewJob, jobId: string, recorder: RunRecorder): void {
    const { history } = this.settings;
    const { ending, review, tokens, threadsEntry } = recorder;
    if (review?.fault || tokens > 0) this.heartbeat.modelWasUsed(review?.fault?.message);
    const run = recorder.finish(ending?.outcome ?? 'skipped', ending?.detail ?? '');
    this.write(job, jobId, async () => {
      // First, so that the run is never both ended and running.
      await this.heartbeat.flush();
      if (threadsEntry) await recordThreads(history, threadsEntry);
      await recordRun(history, await run);
    });
  }

  private write(job: Job, jobId: string, write: () => Promise<void>): void {
    if (this.writes.pendingCount >= MAX_PENDING_WRITES) this.report(job, jobId, 'too many writes are waiting');
    else this.writes(write).catch((error: unknown) => this.report(job, jobId, error));
  }

  private report(job: Job, jobId: string, error: unknown): void {
    this.settings.logger.warn({ ...logFieldsOf(job, jobId), reason: messageOf(error) }, 'Could not record the history');
  }
}

/** A later job for the same work replaces the failure, or clears it. */
function failureKeyOf(job: Job): string {
  return Object.values(job).join('-');
}
