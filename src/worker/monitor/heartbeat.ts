import { randomUUID } from 'node:crypto';
import { type Logger, messageOf } from '../../config/logger.js';
import type { Standing } from '../../review/standing.js';
import { type History, WORKER_SILENCE_MS } from '../../store/history.js';
import type { Health, RunningReview } from '../../store/history-entries.js';
import type { HealthCheck } from './health-checks.js';

export interface HeartbeatSettings {
  history: History;
  logger: Logger;
  checkGitLab: HealthCheck;
  checkModel: HealthCheck;
  checkTrial?: () => Promise<Standing | undefined>;
}

const BEAT_MS = 1000;
const IDLE_BEAT_MS = WORKER_SILENCE_MS / 3;
const CHECK_MS = 30_000;
/** GitLab counts requests, so it is asked less often while all is well. */
const CHECKS_PER_GITLAB_CHECK = 6;
/** Longer than a waiting review leaves between its tries, so a fault that lasts is always on show. */
const FAULT_SHOWN_MS = 15 * 60_000;

/** A worker listens on no port, so it keeps saying through the store what it sees and does. */
export class Heartbeat {
  private readonly id = randomUUID();
  private readonly timers: NodeJS.Timeout[];
  private gitlab: Health | undefined;
  private model: Health | undefined;
  private trial: Standing | undefined;
  private fault: { message: string; at: number } | undefined;
  private written = { text: '', at: 0 };
  private writing: Promise<void> | undefined;
  private isFailing = false;
  private isStopped = false;
  private checksUntilGitLab = 0;

  constructor(
    private readonly settings: HeartbeatSettings,
    private readonly running: () => RunningReview[],
  ) {
    this.timers = [setInterval(() => this.beat(), BEAT_MS).unref(), setInterval(() => this.check(), CHECK_MS).unref()];
    this.check();
    this.beat();
  }

  /** A server can list its models and still fail at every question, which only a review finds out. */
  modelWasUsed(fault: string | undefined): void {
    this.fault = fault === undefined ? undefined : { message: fault, at: performance.now() };
  }

  /** Has the next check ask GitLab. */
  doubtGitLab(): void {
    this.checksUntilGitLab = 0;
  }

  /** Reports without waiting for the next beat. Never rejects. */
  async flush(): Promise<void> {
    // A write that is under way holds the state from before.
    await this.writing;
    this.beat();
    await this.writing;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    for (const timer of this.timers) clearInterval(timer);
    await this.writing;
    await this.settings.history.workers.remove(this.id);
  }

  private check(): void {
    void this.settings.checkModel().then((health) => {
      this.model = health;
    });
    this.settings.checkTrial?.().then(
      (standing) => {
        this.trial = standing;
      },
      (error: unknown) => this.settings.logger.debug({ reason: messageOf(error) }, "Could not read the model's trial"),
    );
    this.checksUntilGitLab -= 1;
    if (this.checksUntilGitLab > 0 && this.gitlab?.level === 'ok') return;
    this.checksUntilGitLab = CHECKS_PER_GITLAB_CHECK;
    void this.settings.checkGitLab().then((health) => {
      this.gitlab = health;
    });
  }

  private beat(): void {
    if (this.isStopped) return;
    this.writing ??= this.write().finally(() => {
      this.writing = undefined;
    });
  }

  private async write(): Promise<void> {
    const { history, logger } = this.settings;
    try {
      const entry = { gitlab: this.gitlab, model: this.modelHealth(), trial: this.trial, running: this.running() };
      const text = JSON.stringify(entry);
      if (text === this.written.text && performance.now() - this.written.at < IDLE_BEAT_MS) return;
      await history.workers.put(this.id, entry);
      this.written = { text, at: performance.now() };
      this.isFailing = false;
    } catch (error) {
      // Once for each outage, not once a second.
      if (!this.isFailing) logger.warn({ reason: messageOf(error) }, "Could not record the worker's state");
      this.isFailing = true;
    }
  }

  private modelHealth(): Health | undefined {
    const { model, fault } = this;
    if (model?.level === 'down' || !fault || performance.now() - fault.at > FAULT_SHOWN_MS) return model;
    return { level: 'warning', detail: `The last review met a fault. ${fault.message}` };
  }
}
