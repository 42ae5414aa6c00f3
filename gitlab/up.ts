import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../src/config/usage-error.js';
import { createApi } from '../src/gitlab/gitlab.js';
import { GitLabError } from '../src/gitlab/gitlab-error.js';
import { SetupApi } from '../src/gitlab/setup-api.js';
import { connectHooks } from '../src/setup/connect-hooks.js';
import { findTarget } from '../src/setup/find-target.js';
import { waitForBoot } from './boot.js';
import type { Compose } from './compose.js';
import { ensureAccount, isAccepted } from './seed-accounts.js';
import { ensureMergeRequest, ensureProject, PROJECT } from './seed-project.js';
import { gitlabUrl, type State } from './state.js';

const ATTEMPTS = 24;

export interface Sandbox {
  state: State;
  save: (state: State) => void;
  compose: Compose;
  hasOwnOllama: boolean;
  /** As GitLab's container sees it. */
  hookUrl: string;
  retryMs: number;
  say: (line: string) => void;
}

/** From nothing, or from wherever the last run ended, to an open merge request. Gives its URL. */
export async function up(sandbox: Sandbox): Promise<string> {
  const { state, compose, say } = sandbox;
  const url = gitlabUrl(state);
  say('Starting GitLab. The model and the bot get ready while it boots.');
  compose.run(['up', '--detach', 'gitlab', 'redis']);
  if (sandbox.hasOwnOllama) {
    compose.run(['up', '--detach', 'ollama']);
    compose.run(['run', '--rm', 'pull-model']);
  }
  compose.run(['build', 'bot']);
  say('Waiting for GitLab. Its first boot takes several minutes.');
  await waitForBoot(url, compose, say);

  if (!(await patiently(sandbox, () => isAccepted(url, state.GITLAB_SETUP_TOKEN)))) {
    say('Making a token for root, which takes about a minute.');
    const script = readFileSync(new URL('root-token.rb', import.meta.url), 'utf8');
    compose.run(['exec', '-T', 'gitlab', 'gitlab-rails', 'runner', script], state.GITLAB_SETUP_TOKEN);
  }
  say(`Seeding the users and ${PROJECT}.`);
  const authorToken = await seed(sandbox, url);

  say('Starting the bot, and connecting it.');
  compose.run(['up', '--detach', 'bot']);
  await patiently(sandbox, () => connect(sandbox, url));
  return patiently(sandbox, () => ensureMergeRequest(createApi({ url, token: authorToken })));
}

/** Gives the developer's token. */
async function seed(sandbox: Sandbox, url: string): Promise<string> {
  const { state } = sandbox;
  const root = createApi({ url, token: state.GITLAB_SETUP_TOKEN });
  await patiently(sandbox, () => root.ApplicationSettings.edit({ allowLocalRequestsFromWebHooksAndServices: true }));
  const bot = await patiently(sandbox, () =>
    ensureAccount(root, url, { username: 'nitless', token: state.GITLAB_TOKEN }),
  );
  const person = { username: 'developer', password: state.DEVELOPER_PASSWORD, token: state.DEVELOPER_TOKEN };
  const developer = await patiently(sandbox, () => ensureAccount(root, url, person));
  sandbox.save({ ...state, GITLAB_TOKEN: bot.token, DEVELOPER_TOKEN: developer.token });
  await patiently(sandbox, () => ensureProject(root, [bot, developer]));
  return developer.token;
}

/** GitLab never resends a hook, so the merge request must wait until the bot has answered a test. */
async function connect({ state, hookUrl }: Sandbox, url: string): Promise<void> {
  const api = new SetupApi({ url, token: state.GITLAB_SETUP_TOKEN });
  const hook = { url: hookUrl, secret: state.GITLAB_WEBHOOK_SECRET };
  for await (const { status, message } of connectHooks(api, await findTarget(api, PROJECT, url), hook)) {
    if (status !== 'ok') throw new UsageError(message);
  }
}

/** A young GitLab answers 502 now and then, grants roles in the background, and may be quicker than the bot. */
async function patiently<T>({ say, retryMs }: Sandbox, step: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      return await step();
    } catch (error) {
      if (attempt === ATTEMPTS || !(error instanceof GitLabError || error instanceof UsageError)) throw error;
      say(`  Not yet: ${error.message.split(/\n|(?<=\.) /, 1)[0]}`);
      await sleep(retryMs);
    }
  }
}
