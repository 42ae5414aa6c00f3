import type { LimitFunction } from 'p-limit';
import { unlessAborted } from './deadline.js';
import { type Model, ModelError } from './model.js';

/** One model on one server. Models on the same server share its `turns`. */
export interface Member {
  model: Model;
  turns: LimitFunction;
  isFallback: boolean;
}

/** How long a member that failed is asked only as a last resort. */
const REST_MS = 30_000;

/** Several servers, and a fallback model, behind the interface of one model. */
export function createPool(name: string, members: readonly Member[], onProgress: (message: string) => void): Model {
  const failedAt = new Map<Member, number>();

  function rankOf(member: Member): number[] {
    const { turns, isFallback } = member;
    const isResting = performance.now() - (failedAt.get(member) ?? Number.NEGATIVE_INFINITY) < REST_MS;
    return [Number(isResting), Number(isFallback), (turns.activeCount + turns.pendingCount + 1) / turns.concurrency];
  }

  function byRank(a: Member, b: Member): number {
    const other = rankOf(b);
    return (
      rankOf(a)
        .map((value, index) => value - (other[index] ?? 0))
        .find((difference) => difference !== 0) ?? 0
    );
  }

  async function hold<T>(work: (model: Model) => Promise<T>, signal?: AbortSignal): Promise<T> {
    let untried = [...members];
    let firstFailure: ModelError | undefined;
    for (let [member] = untried.sort(byRank); member; [member] = untried.sort(byRank)) {
      const { model, turns } = member;
      try {
        const result = await unlessAborted(turns(work, model), signal);
        failedAt.delete(member);
        return result;
      } catch (error) {
        if (!(error instanceof ModelError) || error.failure === 'too-long' || error.failure === 'unsupported')
          throw error;
        // An unusable answer is the model's fault: the same model on another server would give it too.
        const isModelsFault = error.failure === 'unusable';
        if (!isModelsFault) failedAt.set(member, performance.now());
        untried = untried.filter((other) => other !== member && !(isModelsFault && other.model.name === model.name));
        firstFailure ??= error;
        if (untried.length > 0) onProgress(`${error.message} Trying another server or model.`);
      }
    }
    throw firstFailure;
  }

  return {
    name,
    hold,
    prepare: (signal) => hold((model) => model.prepare(signal), signal),
    answer: (question, signal) => hold((model) => model.answer(question, signal), signal),
    fill: (gap, signal) => hold((model) => model.fill(gap, signal), signal),
  };
}
