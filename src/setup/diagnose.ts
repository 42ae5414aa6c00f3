import type { Settings } from '../config/options.js';
import { UsageError } from '../config/usage-error.js';
import { GitLabError } from '../gitlab/gitlab-error.js';
import { ModelError } from '../model/model.js';
import { modelsByServer } from '../model/model-settings.js';
import { type Checks, check } from './check.js';
import { checkGitLab } from './check-gitlab.js';
import { checkModel, modelAdvice } from './check-model.js';
import { checkQueue } from './check-queue.js';
import { checkTrial } from './check-trial.js';

/** Checks every link, and changes nothing. A broken link ends only its own checks. */
export async function* diagnose(
  settings: Settings,
  target: string | undefined,
  onProgress: (message: string) => void,
  prompts: string,
): Checks {
  const { GITLAB_URL, GITLAB_TOKEN } = settings;
  if (GITLAB_URL && GITLAB_TOKEN) {
    yield* untilBroken('GitLab', checkGitLab({ ...settings, GITLAB_URL, GITLAB_TOKEN }, target));
  } else {
    const missing = (['GITLAB_URL', 'GITLAB_TOKEN'] as const).filter((name) => !settings[name]).join(' and ');
    yield check('fail', 'GitLab', `Set ${missing} in the environment or in .env. .env.example says how.`);
  }
  yield* untilBroken('Queue', checkQueue(settings));
  for (const model of modelsByServer(settings).flat()) {
    yield* untilBroken(
      'Model',
      checkModel(model, settings.FINDER_CLOZE, (digest) => checkTrial(settings, digest, prompts), onProgress),
    );
  }
  yield modelAdvice();
}

export async function* untilBroken(subject: string, checks: Checks): Checks {
  try {
    yield* checks;
  } catch (error) {
    if (!(error instanceof GitLabError || error instanceof ModelError || error instanceof UsageError)) throw error;
    yield check('fail', subject, error.message);
  }
}
