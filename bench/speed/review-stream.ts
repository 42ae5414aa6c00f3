import type { MergeRequest, Project } from '../../src/stand-in/stand-in.js';
import type { Stage } from '../support/stage.js';
import { isReviewed } from '../support/summaries.js';
import { waitFor } from '../support/wait.js';
import { openSample } from './sample-code.js';

/** Keeps a number of merge requests waiting for their review, and opens another for each that gets it. */
export class ReviewStream {
  done = 0;
  private waiting: MergeRequest[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly project: Project,
    private readonly shape: { backlog: number; files: number },
  ) {}

  /** Fails if two minutes go by without a review. */
  async runUntil(isOver: () => boolean): Promise<void> {
    const { stage, project, shape } = this;
    while (!isOver()) {
      while (this.waiting.length < shape.backlog) this.waiting.push(openSample(stage, project, shape.files));
      await waitFor('the next review', () => isOver() || this.waiting.some(isReviewed));
      const reviewed = this.waiting.filter(isReviewed);
      this.waiting = this.waiting.filter((mr) => !reviewed.includes(mr));
      this.done += reviewed.length;
      stage.forgetTraffic();
    }
  }
}
