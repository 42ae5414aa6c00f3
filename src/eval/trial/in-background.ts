import { setTimeout as sleep } from 'node:timers/promises';
import { type Logger, messageOf } from '../../config/logger.js';
import type { Model } from '../../model/model.js';
import type { JobQueue } from '../../queue/queue.js';
import { GRADE_NAMES } from '../../review/trust.js';
import { keptTrial, runTrial, type TrialSetup } from './trial.js';

export interface Background extends TrialSetup {
  /** Each model on each server. A trial is no reason to download one. */
  contenders: readonly { model: Model; isInstalled(signal: AbortSignal): Promise<boolean> }[];
  queue: Pick<JobQueue, 'counts' | 'lease'>;
  logger: Logger;
  /** How often the queue is asked whether there is other work. */
  pollMs?: number;
}

const LEASE = 'trial';
/** A trial waits for so many polls after the start, and after the last job. */
const QUIET_POLLS = 10;
const POLLS_BETWEEN_LOOKS = 60;
/** A model that is too slow for its deadline would otherwise keep the server busy for ever. */
const MAX_DOUBLINGS = 8;

/** Tries every model that has no verdict, until `stop`. Never rejects. */
export async function keepTryingModels(background: Background, stop: AbortSignal): Promise<void> {
  const { contenders, logger, pollMs = 1000 } = background;
  let faults = 0;
  for (let polls = QUIET_POLLS; !stop.aborted; polls = POLLS_BETWEEN_LOOKS * 2 ** Math.min(faults, MAX_DOUBLINGS)) {
    await sleep(polls * pollMs, undefined, { signal: stop, ref: false }).catch(() => undefined);
    const faultsBefore = faults;
    for (const { model, isInstalled } of contenders) {
      try {
        if (await isInstalled(stop)) await tryOnce(model, background, stop);
      } catch (error) {
        if (stop.aborted) return;
        faults = faultsBefore + 1;
        logger.warn({ reason: messageOf(error) }, 'The trial of a model is put off');
      }
    }
    if (faults === faultsBefore) faults = 0;
  }
}

async function tryOnce(model: Model, background: Background, stop: AbortSignal): Promise<void> {
  const { queue, trials, logger } = background;
  const { digest } = await model.prepare(stop);
  const kept = await keptTrial(background, digest);
  if (kept?.verdict) {
    // The dashboard goes by the name, which may have stood for other weights since.
    const named = (await trials.list()).find((trial) => trial.model === model.name);
    if (named?.digest !== digest) await trials.put({ ...kept, model: model.name, savedAt: Date.now() });
    return;
  }
  const lease = await queue.lease(LEASE);
  if (!lease) return;
  try {
    // Another worker may have ended it just now.
    if ((await keptTrial(background, digest))?.verdict) return;
    const signal = AbortSignal.any([stop, lease.lost]);
    const { grade, basis } = await runTrial(givingWay(model, background), background, { signal });
    logger.info({ detail: `${model.name}: ${GRADE_NAMES[grade]}. ${basis}` }, 'Tried a model');
  } finally {
    await lease.release();
  }
}

/** Asks only while no job is due on any worker. A question that a job interrupts is asked again afterwards. */
function givingWay(model: Model, { queue, pollMs = 1000 }: Background): Model {
  async function until(isBusy: boolean, polls: number, signal: AbortSignal | undefined): Promise<void> {
    for (let seen = 0; seen < polls; ) {
      await sleep(pollMs, undefined, { signal });
      seen = (await hasJobs()) === isBusy ? seen + 1 : 0;
    }
  }

  async function hasJobs(): Promise<boolean> {
    const { active, waiting } = await queue.counts();
    return active + waiting > 0;
  }

  return {
    ...model,
    hold: undefined,
    async answer(question, signal) {
      for (;;) {
        if (await hasJobs()) await until(false, QUIET_POLLS, signal);
        const over = new AbortController();
        const inner = AbortSignal.any([over.signal, ...(signal ? [signal] : [])]);
        const answer = await Promise.race([model.answer(question, inner), until(true, 1, inner)]).finally(() =>
          over.abort(),
        );
        if (answer) return answer;
      }
    },
  };
}
