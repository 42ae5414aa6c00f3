import { UsageError } from '../config/usage-error.js';
import { hasStatus } from '../gitlab/gitlab-error.js';
import type { Hook, Owner, SetupApi } from '../gitlab/setup-api.js';
import { type BotHook, eventsLeftOut, findBotHook, hookFault, hookSettings } from './bot-hook.js';
import { type Check, check } from './check.js';

const LOCAL_NETWORK =
  'For a private address, an administrator must allow requests to the local network from webhooks, under ' +
  'Admin > Settings > Network > Outbound requests.';

type TestResult = { outcome: 'received' } | { outcome: 'not sent' | 'wrong secret' | 'failed'; reason: string };

/** Writes only where something is wrong. Throws when the bot cannot be reached, which would hold for every hook. */
export async function ensureHook(api: SetupApi, owner: Owner, hooks: Hook[], wanted: BotHook): Promise<Check> {
  const existing = findBotHook(hooks, wanted.url);
  if (existing?.url === wanted.url && !hookFault(existing, wanted.secret) && eventsLeftOut(existing).length === 0) {
    // Only a delivery shows whether the secret is right.
    const result = await testHook(api, owner, existing);
    if (result.outcome === 'received' || result.outcome === 'failed') return report(owner, 'is in place', result);
  }
  const saved = await saveHook(api, owner, existing, wanted);
  return report(owner, existing ? 'was updated' : 'was created', await testHook(api, owner, saved));
}

async function saveHook(api: SetupApi, owner: Owner, existing: Hook | undefined, wanted: BotHook): Promise<Hook> {
  const saved = await api.saveHook(owner, existing, wanted.url, hookSettings(wanted.secret)).catch((error: unknown) => {
    if (!hasStatus(error, 422) || !/url/i.test(error.reason)) throw error;
    throw new UsageError(`GitLab refuses the address (${error.reason}). Its host must resolve there. ${LOCAL_NETWORK}`);
  });
  if (hookFault(saved, wanted.secret) === 'has no signing token') {
    throw new UsageError(
      'This GitLab ignores signing tokens, which came with 19.0. Set GITLAB_WEBHOOK_SECRET to a plain secret: ' +
        '`openssl rand -hex 32` makes one.',
    );
  }
  return saved;
}

async function testHook(api: SetupApi, owner: Owner, hook: Hook): Promise<TestResult> {
  try {
    await api.sendTestEvent(owner, hook);
    return { outcome: 'received' };
  } catch (error) {
    if (hasStatus(error, 404)) return { outcome: 'not sent', reason: 'This GitLab is too old to send one on request.' };
    if (hasStatus(error, 429)) return { outcome: 'not sent', reason: 'GitLab allows only a few a minute.' };
    if (!hasStatus(error, 422)) throw error;
    // The reason is the receiver's answer, or else GitLab's own complaint.
    const { reason } = error;
    if (/^Ensure the /.test(reason)) return { outcome: 'not sent', reason };
    return { outcome: reason.includes('GITLAB_WEBHOOK_SECRET') ? 'wrong secret' : 'failed', reason };
  }
}

function report({ kind, path }: Owner, state: string, result: TestResult): Check {
  const hook = `The ${kind} hook ${state}`;
  switch (result.outcome) {
    case 'received':
      return check('ok', path, `${hook}, and the bot received a test event.`);
    case 'not sent':
      return check('warn', path, `${hook}, but no test event was sent. ${result.reason}`);
    case 'wrong secret':
      throw new UsageError(
        `${hook} in ${path}, but the bot refused the test event. GITLAB_WEBHOOK_SECRET must be the same here ` +
          'as where `nitless serve` runs; restart that after a change.',
      );
    case 'failed':
      throw new UsageError(
        `${hook} in ${path}, but the test event failed: ${result.reason || 'no reason was given'}\n` +
          `Check that \`nitless serve\` runs, and that GitLab's machine reaches it at --url. ${LOCAL_NETWORK}`,
      );
  }
}
