import { setTimeout as sleep } from 'node:timers/promises';
import type { Files, MergeRequest, Pipeline, Project } from '../../src/stand-in/stand-in.js';
import type { Stage } from '../support/stage.js';
import { DEFECT_KINDS, type Defect, sourceOf } from './defects.js';
import type { Journal } from './journal.js';
import { logOf, TEST_JOB } from './pipelines.js';
import type { Random } from './random.js';
import { defectThreadsOf } from './threads.js';

const STEPS = [
  ...(['add', 'add', 'fix', 'fix', 'fix', 'shift', 'rename', 'move', 'delete', 'rebase'] as const),
  ...(['command', 'command', 'command by a reporter', 'question', 'dismiss', 'draft', 'close'] as const),
  ...(['retry', 'run the pipeline again'] as const),
];
const MAX_STEPS = 6;
const LONGEST_JOB_MS = 4000;

/** The life of one merge request, and the record of what was planted in it. */
export class Story {
  readonly mr: MergeRequest;
  readonly defects: Defect[] = [];
  readonly commands: { noteId: number; isEntitled: boolean; isQuestion?: boolean }[] = [];
  /** The head at the last `/review`, which is owed a review even on a draft. */
  askedHead: string | undefined;
  /** In the order of their start. Some commits get none. */
  readonly pipelines: Pipeline[] = [];
  private readonly jobsEnded: Promise<void>[] = [];
  private paths = 0;

  constructor(
    private readonly stage: Stage,
    project: Project,
    private readonly number: number,
    private readonly random: Random,
    private readonly journal: Journal,
  ) {
    const files = { ...this.plant(), ...this.plant(), ...(random.chance(0.5) && this.plant()) };
    const options = { author: stage.developer, title: `Change ${number}`, files, draft: random.chance(0.15) };
    this.mr = project.openMergeRequest(options);
    journal.note('open', this.label);
    this.startPipeline();
  }

  get label(): string {
    return `projects/${this.mr.project.id}/merge_requests/${this.mr.iid}`;
  }

  async play(lengthMs: number): Promise<void> {
    const moments = Array.from({ length: this.random.between(1, MAX_STEPS + 1) }, () =>
      this.random.between(0, lengthMs),
    );
    let now = 0;
    for (const moment of moments.sort((a, b) => a - b)) {
      await sleep(moment - now);
      now = moment;
      const step = this.random.pick(STEPS) ?? 'add';
      this.journal.note(step, this.label);
      if (this.mr.state === 'closed') this.mr.reopen();
      const head = this.mr.headSha;
      this.take(step);
      if (this.mr.headSha !== head) this.startPipeline();
    }
    await Promise.all(this.jobsEnded);
  }

  private take(step: (typeof STEPS)[number]): void {
    const { mr, stage } = this;
    const defect = this.random.pick(this.defects.filter(({ state }) => state === 'live'));
    if (step === 'command' || step === 'command by a reporter') {
      const isEntitled = step === 'command';
      const text = this.random.chance(0.3) ? '/review full' : '/review';
      this.commands.push({ noteId: mr.comment(isEntitled ? stage.developer : stage.reporter, text).id, isEntitled });
      if (isEntitled) this.askedHead = mr.headSha;
    } else if (step === 'question') {
      const { id } = mr.comment(stage.developer, '/ask What does absentName do?');
      this.commands.push({ noteId: id, isEntitled: true, isQuestion: true });
    } else if (step === 'close') {
      this.askedHead = undefined;
      mr.close();
    } else if (step === 'draft') {
      mr.setDraft(!mr.draft);
    } else if (step === 'retry') {
      const pipeline = this.pipelines.at(-1);
      if (!pipeline?.jobs.some(({ name, status }) => name === TEST_JOB && status !== 'running')) return;
      pipeline.retry(TEST_JOB);
      this.jobsEnded.push(this.endJob(pipeline));
    } else if (step === 'run the pipeline again') {
      this.startPipeline();
    } else if (step === 'rebase') {
      mr.project.commit(mr.targetBranch, { 'CHANGES.md': `${this.number} ${mr.versions.length}\n` });
      mr.rebase();
    } else if (step === 'add' || !defect) {
      mr.push(this.plant());
    } else if (step === 'dismiss') {
      this.dismiss(defect);
    } else {
      mr.push(this.alter(defect, step));
    }
  }

  private startPipeline(): void {
    const kind = this.random.pick(['branch', 'branch', 'merge request', 'merge request', 'skipped', 'none'] as const);
    if (kind === 'none') return;
    const pipeline =
      kind === 'skipped'
        ? this.mr.startPipeline([], { status: kind })
        : this.mr.startPipeline([{ name: TEST_JOB }], { kind });
    this.pipelines.push(pipeline);
    if (kind !== 'skipped') this.jobsEnded.push(this.endJob(pipeline));
  }

  private async endJob(pipeline: Pipeline): Promise<void> {
    const status = this.random.chance(0.6) ? 'failed' : 'success';
    await sleep(this.random.between(0, LONGEST_JOB_MS));
    this.journal.note(`job: ${status}`, this.label);
    pipeline.finish(TEST_JOB, status, { log: logOf(pipeline) });
  }

  private plant(): Files {
    const defect: Defect = {
      name: `d${this.number}x${this.defects.length}`,
      kind: this.random.pick(DEFECT_KINDS) ?? 'model',
      path: this.newPath(),
      linesAbove: 0,
      state: 'live',
      isDismissed: false,
    };
    this.defects.push(defect);
    return { [defect.path]: sourceOf(defect) };
  }

  private alter(defect: Defect, how: 'fix' | 'shift' | 'rename' | 'move' | 'delete'): Files {
    const from = defect.path;
    if (how === 'delete') {
      defect.state = 'deleted';
      return { [from]: null };
    }
    if (how === 'fix') defect.state = 'fixed';
    if (how === 'shift' || how === 'move') defect.linesAbove += 3;
    if (how === 'rename' || how === 'move') defect.path = this.newPath();
    if (how === 'rename') return { [defect.path]: { from } };
    return { [from]: null, [defect.path]: sourceOf(defect) };
  }

  private dismiss(defect: Defect): void {
    const thread = defectThreadsOf(this.mr, this.stage.bot).find(({ name, isOpen }) => isOpen && name === defect.name);
    if (!thread) return;
    defect.isDismissed = true;
    this.mr.resolve(this.stage.developer, thread.id);
  }

  private newPath(): string {
    return `src/change${this.number}/part${this.paths++}.js`;
  }
}
