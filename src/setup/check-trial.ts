import { cacheFolder } from '../config/cache-folder.js';
import type { Settings } from '../config/options.js';
import { standingOf } from '../review/standing.js';
import { type Trial, trialsIn } from '../store/trials.js';
import { type Checks, check } from './check.js';
import { trialsInRedis } from './check-queue.js';

/** The server and the command line each keep their own verdicts. */
export async function* checkTrial(settings: Settings, digest: string, prompts: string): Checks {
  const { REDIS_URL, DATA_DIR, FINDER_READ_THROUGH: setting, MODEL_TRIAL } = settings;
  const among = (trials: readonly Trial[]): Trial | undefined =>
    trials.find((trial) => trial.digest === digest && trial.prompts === prompts);
  const ofServer = among(await (REDIS_URL ? trialsInRedis(REDIS_URL) : trialsIn(DATA_DIR).list()));
  const own = among(await trialsIn(cacheFolder(process.env)).list());
  const found = [
    ...(ofServer ? [{ where: 'For `serve`: ', trial: ofServer }] : []),
    ...(own ? [{ where: 'For the command line: ', trial: own }] : []),
  ];
  for (const { where, trial } of found.length > 0 ? found : [{ where: '', trial: undefined }]) {
    const { needsAttention, detail } = standingOf(setting, trial);
    const byItself = !trial && setting === 'auto' && MODEL_TRIAL ? ' `serve` runs it by itself when it is idle.' : '';
    yield check(needsAttention ? (trial?.verdict ? 'warn' : 'skip') : 'ok', 'Trial', where + detail + byItself);
  }
}
