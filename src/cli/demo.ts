import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLogger } from '../config/logger.js';
import { options } from '../config/options.js';
import { loadSettings, readEnvironment, usedOf } from '../config/settings.js';
import { findInstalledModel } from '../demo/find-model.js';
import { SAMPLE_PROJECT, SAMPLE_TITLE, sampleChange } from '../demo/sample.js';
import { readMarker, withoutMarker } from '../notes/markers.js';
import { type SummaryState, summaryStateSchema } from '../notes/summary-state.js';
import { ACCESS, type Discussion, type MergeRequest, startStandIn } from '../stand-in/stand-in.js';
import { startService } from './service.js';
import { paint, printable, showProgress } from './terminal.js';

const HOW_TO_GET_A_MODEL = `The model did not finish its part, so the findings above are those of the built-in checks.
To get a model, install Ollama (https://ollama.com/download), run \`ollama pull qwen2.5-coder:1.5b\`, and run the demo again.
For a server on another machine, set OLLAMA_HOST.`;

export async function demo(): Promise<void> {
  const environment = readEnvironment();
  const modelSettings = loadSettings(usedOf(environment, ['model', 'review']));
  const { LOG_LEVEL } = options.pick({ LOG_LEVEL: true }).safeParse(environment).data ?? modelSettings;
  if (modelSettings.MODEL_PROVIDER === 'ollama' && !environment.OLLAMA_MODEL) {
    modelSettings.OLLAMA_MODEL = await findInstalledModel(modelSettings);
  }
  const stopped = new AbortController();
  process.once('SIGINT', () => stopped.abort()).once('SIGTERM', () => stopped.abort());

  showProgress('Starting a stand-in for GitLab, the webhook server and its queue.');
  const dataDir = await mkdtemp(join(tmpdir(), 'nitless-demo-'));
  const gitlab = await startStandIn();
  try {
    const [bot, author] = [gitlab.addUser('nitless'), gitlab.addUser('developer')];
    const members = [bot, author].map((user) => [user, ACCESS.developer] as const);
    const project = gitlab.addProject({ path: 'shop/orders', files: SAMPLE_PROJECT, members });
    const secret = randomBytes(24).toString('hex');
    // Only the model's settings are the user's: the demo must touch no real GitLab, Redis or data folder.
    const service = await startService(
      {
        ...modelSettings,
        GITLAB_URL: gitlab.url,
        GITLAB_TOKEN: bot.token,
        GITLAB_WEBHOOK_SECRET: secret,
        HOST: '127.0.0.1',
        PORT: 0,
        GITLAB_ALLOWED_PROJECTS: undefined,
        SWEEP_INTERVAL_SECONDS: 0,
        MODEL_TRIAL: false,
        REDIS_URL: undefined,
        DATA_DIR: dataDir,
      },
      createLogger(LOG_LEVEL, true),
    );
    try {
      project.addHook({ url: `http://127.0.0.1:${service.port}/webhook`, token: secret });
      const mergeRequest = project.openMergeRequest({ author, title: SAMPLE_TITLE, files: sampleChange() });
      showProgress(`Opened !${mergeRequest.iid}, "${SAMPLE_TITLE}".`);
      const state = await finishedSummary(mergeRequest, stopped.signal);
      // The job goes on for a moment after its last note.
      while (!stopped.signal.aborted && (await service.hasRunningJob())) await sleep(50);
      for (const discussion of mergeRequest.discussions) console.log(discussionText(discussion));
      if (state && !state.reviewed) console.log(`\n${HOW_TO_GET_A_MODEL}`);
    } finally {
      await service.close();
    }
  } finally {
    await gitlab.close();
    await rm(dataDir, { recursive: true, force: true });
  }
}

async function finishedSummary({ discussions }: MergeRequest, stop: AbortSignal): Promise<SummaryState | undefined> {
  while (!stop.aborted) {
    const state = readMarker(discussions[0]?.notes[0]?.body ?? '', 'summary', summaryStateSchema);
    if (state && !state.inProgress) return state;
    await sleep(200);
  }
  return undefined;
}

function discussionText({ notes: [note] }: Discussion): string {
  const at = note?.position;
  const heading = at ? `Thread on ${at.new_path}:${at.new_line ?? at.old_line}` : 'Summary note';
  return `\n${paint('bold', `── ${heading} `.padEnd(72, '─'))}\n${printable(withoutMarker(note?.body ?? ''))}`;
}
