import { loadSettings, readEnvironment, usedOf } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLabError, hasStatus } from '../gitlab/gitlab-error.js';
import { SetupApi } from '../gitlab/setup-api.js';
import { webhookUrl } from '../setup/bot-hook.js';
import { connectHooks } from '../setup/connect-hooks.js';
import { findTarget } from '../setup/find-target.js';
import { EXIT } from './exit-codes.js';
import { printChecks } from './print-checks.js';
import { readSecret } from './read-secret.js';
import { printable, showProgress } from './terminal.js';

export interface ConnectFlags {
  url: string;
}

const TOKEN = "a Maintainer's access token with the `api` scope";

export async function connect(target: string, flags: ConnectFlags): Promise<number> {
  const environment = usedOf(readEnvironment(), ['gitlab', 'hooks']);
  const settings = loadSettings(environment, ['GITLAB_URL', 'GITLAB_WEBHOOK_SECRET']);
  const hook = { url: webhookUrl(flags.url), secret: settings.GITLAB_WEBHOOK_SECRET };
  const token = settings.GITLAB_SETUP_TOKEN ?? (await askForToken());
  const api = new SetupApi({ url: settings.GITLAB_URL, token, network: settings });
  try {
    const owner = await findTarget(api, target, settings.GITLAB_URL);
    if ((await printChecks(connectHooks(api, owner, hook))) > 0) return EXIT.usage;
    showProgress(
      `\nThe token was not stored, and can be revoked. To check the rest, run \`nitless doctor ${owner.path}\`.`,
    );
    return EXIT.reviewed;
  } catch (error) {
    // The error's own advice is about the bot's token.
    if (hasStatus(error, 401, 403)) throw new UsageError(`GitLab refused the token (${error.reason}). Give ${TOKEN}.`);
    // These quote whatever answered at the hook's address.
    throw error instanceof GitLabError || error instanceof UsageError
      ? new UsageError(printable(error.message))
      : error;
  }
}

async function askForToken(): Promise<string> {
  const given = await readSecret(`Paste ${TOKEN} (not shown, not stored): `);
  const { GITLAB_SETUP_TOKEN: token } = loadSettings({ GITLAB_SETUP_TOKEN: given || undefined });
  if (token) return token;
  throw new UsageError(
    `Making hooks takes ${TOKEN}. Give it at the prompt, on standard input or in GITLAB_SETUP_TOKEN.`,
  );
}
