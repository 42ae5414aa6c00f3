import { cacheFolder } from '../config/cache-folder.js';
import { loadSettings, readEnvironment, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { runTrial, shippedCases } from '../eval/trial/trial.js';
import { readThrough } from '../finders/read-through/read-through.js';
import { ModelError } from '../model/model.js';
import { GRADE_NAMES, GRADE_SETTINGS } from '../review/trust.js';
import { whyUnwritable } from '../setup/why-unwritable.js';
import { type Grade, trialsIn } from '../store/trials.js';
import { jobsOf } from './eval.js';
import { EXIT } from './exit-codes.js';
import { paint, printable, showProgress } from './terminal.js';
import { modelOf, promptsVersion } from './wiring.js';

export interface TrialFlags {
  jobs: string;
}

const MEANINGS: Record<Grade, string> = {
  threads: "The read-through's claims open threads.",
  summary:
    "The read-through's claims are folded away in the summary as unconfirmed, and count for no gate. For threads, try another model.",
  off: 'The read-through stays off with this model, and the other finders run as before. For threads, try another model.',
};

export async function trial(flags: TrialFlags): Promise<number> {
  const jobs = jobsOf(flags.jobs);
  const settings = loadSettings(usedOf(readEnvironment(), ['model']));
  const folder = cacheFolder(process.env);
  const problem = whyUnwritable(folder);
  if (problem)
    throw new UsageError(
      `Cannot keep the verdict in ${folder}: ${problem}. Set XDG_CACHE_HOME to a folder you can write.`,
    );
  // A fallback would answer under this model's name.
  const alone = {
    ...settings,
    MODEL_FALLBACK: undefined,
    MODEL_CONCURRENCY: Math.max(jobs, settings.MODEL_CONCURRENCY),
  };
  const model = modelOf(alone, showProgress);
  const setup = { finder: readThrough, prompts: promptsVersion(), trials: trialsIn(folder), cases: shippedCases };
  showProgress(`Trying ${model.name} on model-labelled changes, until its grade is clear.`);
  try {
    const { grade, basis } = await runTrial(model, { ...setup, onProgress: showProgress }, { jobs });
    console.log(`${paint('bold', printable(`${model.name}: ${GRADE_NAMES[grade]}`))}\n${MEANINGS[grade]}\n\n${basis}
A short trial rejects better than it certifies. \`nitless backtest\` measures the model on your own history.

The verdict is kept in ${folder}. A CI job keeps none, so give it:
FINDER_READ_THROUGH=${GRADE_SETTINGS[grade]}`);
    return EXIT.reviewed;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    showProgress(`${error.message}\nThere is no verdict yet. The same command resumes from the last finished case.`);
    return EXIT.incomplete;
  }
}
