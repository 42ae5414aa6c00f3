import pLimit, { type LimitFunction } from 'p-limit';
import type { Backend, ModelSettings, ServedModel } from './backend.js';
import { isNotFound } from './connection.js';
import { unlessAborted, withDeadline } from './deadline.js';
import { ModelError } from './model.js';

/** A pull may put other weights under the same name, and a model's grade goes by its weights. */
const PREPARED_FOR_MS = 10 * 60_000;

/** Gives requests their turn and their deadline. A server queues without limit, where waiting would eat the deadline. */
export class Scheduler {
  private readonly preparations: LimitFunction = pLimit(1);
  private readonly requests: LimitFunction;
  private served: ServedModel | undefined;
  private preparedAt = 0;

  constructor(
    private readonly backend: Backend,
    private readonly settings: ModelSettings,
  ) {
    this.requests = pLimit(settings.concurrency ?? 1);
  }

  /** Callers take turns instead of sharing a promise, so that one who aborts does not fail the others. */
  prepare(signal: AbortSignal | undefined): Promise<ServedModel> {
    const turn = this.preparations(async () => {
      if (this.served && performance.now() - this.preparedAt < PREPARED_FOR_MS) return this.served;
      this.served = await withDeadline(this.settings.timeoutMs, signal, (inner, renew) =>
        this.backend.prepare(inner, renew),
      );
      this.preparedAt = performance.now();
      return this.served;
    });
    return unlessAborted(turn, signal);
  }

  async run<T>(signal: AbortSignal | undefined, request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    try {
      const turn = this.requests(() => withDeadline(this.settings.timeoutMs, signal, request));
      return await unlessAborted(turn, signal);
    } catch (error) {
      if (!isNotFound(error) || !/model/i.test(error.reason)) throw error;
      // The model was removed since it was prepared. A retry prepares again, and pulls it or says what is wrong.
      this.served = undefined;
      throw new ModelError('unavailable', error.message);
    }
  }
}
