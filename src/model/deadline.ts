import { ModelError } from './model.js';

/** Not retried: the same request would take as long again. */
export class DeadlineError extends ModelError {
  constructor(timeoutMs: number) {
    super(
      'unavailable',
      `The model server did not finish within ${timeoutMs / 1000} s. Raise MODEL_TIMEOUT_SECONDS, or use a smaller model.`,
    );
  }
}

/** A longer timer would overflow and fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs `work` with a signal that aborts at the deadline, with `outer`, or once the work is over. */
export async function withDeadline<T>(
  timeoutMs: number,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal, renew: () => void) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const forwardAbort = (): void => controller.abort(outer?.reason);
  const timer = setTimeout(() => controller.abort(new DeadlineError(timeoutMs)), Math.min(timeoutMs, LONGEST_TIMER_MS));
  outer?.addEventListener('abort', forwardAbort);
  try {
    return await work(controller.signal, () => timer.refresh());
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', forwardAbort);
    // Leaving a stream unread does not close it, and the server would go on generating.
    controller.abort();
  }
}

/** Rejects as soon as the signal aborts, for work that is waiting its turn and cannot notice yet. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal?.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', onAbort));
  });
}
