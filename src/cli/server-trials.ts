import type { Logger } from '../config/logger.js';
import type { Settings } from '../config/options.js';
import { keepTryingModels } from '../eval/trial/in-background.js';
import { shippedCases } from '../eval/trial/trial.js';
import { readThrough } from '../finders/read-through/read-through.js';
import { createModel } from '../model/create-model.js';
import { withDeadline } from '../model/deadline.js';
import { modelsByServer } from '../model/model-settings.js';
import { createProbe } from '../model/probe.js';
import type { JobQueue } from '../queue/queue.js';
import { type Trials, trialsIn, trialsOn } from '../store/trials.js';
import { promptsVersion } from './wiring.js';

/** Tries the server's models behind its other work, unless the settings leave nothing to decide. */
export function startTrials(settings: Settings, queue: JobQueue, logger: Logger, stop: AbortSignal): void {
  if (!settings.MODEL_TRIAL || settings.FINDER_READ_THROUGH !== 'auto') return;
  const onProgress = (detail: string): void => logger.info({ detail }, 'Trying a model');
  const contenders = modelsByServer(settings)
    .flat()
    .map((member) => {
      const probe = createProbe(member);
      return {
        model: createModel(member, { onProgress }),
        isInstalled: (signal: AbortSignal) => withDeadline(member.timeoutMs, signal, probe),
      };
    });
  const stored = trialsOn(queue.shelves, logger);
  // `doctor` cannot open the embedded store while the server holds it.
  const trials = settings.REDIS_URL ? stored : withCopy(stored, trialsIn(settings.DATA_DIR));
  const setup = { finder: readThrough, prompts: promptsVersion(), trials, cases: shippedCases, onProgress };
  void keepTryingModels({ ...setup, contenders, queue, logger }, stop);
}

function withCopy(trials: Trials, copy: Trials): Trials {
  return { ...trials, put: (trial) => trials.put(trial).then(() => copy.put(trial)) };
}
