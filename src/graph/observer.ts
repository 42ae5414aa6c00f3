import type { MergeRequest } from '../gitlab/schemas.js';
import type { Thread } from '../notes/bot-notes.js';
import type { PassProgress } from '../review/model-pass.js';
import type { Review } from '../review/review.js';

/** Follows one run of the graph. The run waits for none of these calls. */
export interface ReviewObserver {
  stepStarted(name: string): void;
  sawMergeRequest(mergeRequest: MergeRequest): void;
  /** All of the bot's threads, each time that they were read. */
  sawThreads(threads: readonly Thread[]): void;
  unitDone(progress: PassProgress): void;
  reviewed(review: Review): void;
}
