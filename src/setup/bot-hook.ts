import { UsageError } from '../config/usage-error.js';
import type { Hook, HookSettings } from '../gitlab/setup-api.js';
import { isSigningToken } from '../server/authenticate.js';

const HOOK_NAME = 'nitless';
const ROUTE = '/webhook';

/** The hook that the bot needs. */
export interface BotHook {
  url: string;
  secret: string;
}

export function webhookUrl(address: string): string {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UsageError(
      '--url must be the address at which GitLab reaches the bot, such as http://bot.example.com:8000',
    );
  }
  url.pathname = url.pathname.replace(/(\/webhook)?\/*$/, '') + ROUTE;
  return url.href;
}

export function hookSettings(secret: string): HookSettings {
  const events = {
    mergeRequestsEvents: true,
    noteEvents: true,
    confidentialNoteEvents: true,
    emojiEvents: true,
    pipelineEvents: true,
    pushEvents: false,
  };
  return { name: HOOK_NAME, ...events, ...(isSigningToken(secret) ? { signingToken: secret } : { token: secret }) };
}

/** The name finds the hook again after the bot has moved. */
export function findBotHook(hooks: Hook[], url: string): Hook | undefined {
  return hooks.find((hook) => hook.url === url) ?? hooks.find(({ name }) => name === HOOK_NAME);
}

/** For when the bot's address is not known. Hooks have no name before GitLab 17.1, and one made by hand may lack it. */
export function guessBotHook(hooks: Hook[]): Hook | undefined {
  return hooks.find(({ name }) => name === HOOK_NAME) ?? hooks.find(({ name, url }) => !name && url.endsWith(ROUTE));
}

/** What is wrong with it, as far as GitLab shows: the secret itself cannot be read back. */
export function hookFault(hook: Hook, secret: string | undefined): string | undefined {
  if (!hook.merge_requests_events) return 'does not send merge request events';
  if (!hook.note_events) return 'does not send comments';
  if (secret === undefined) return undefined;
  if (isSigningToken(secret)) return hook.signing_token_present ? undefined : 'has no signing token';
  return hook.token_present === false ? 'has no secret token' : undefined;
}

/** Without these the bot works, but learns of them only when it next looks by itself. */
export function eventsLeftOut(hook: Hook): string[] {
  return [
    !hook.confidential_note_events && 'internal comments',
    hook.emoji_events === false && 'emoji',
    !hook.pipeline_events && 'pipeline events',
  ].filter((events) => events !== false);
}
