import pLimit from 'p-limit';
import { hasStatus } from '../gitlab/gitlab-error.js';
import { type Hook, lacksFineGrant, type Owner, type SetupApi } from '../gitlab/setup-api.js';
import { eventsLeftOut, guessBotHook, hookFault } from './bot-hook.js';
import { type Check, type Checks, check, pathsOf } from './check.js';

const REQUESTS_AT_ONCE = 4;
const CONNECT = "`nitless connect <project or group> --url <the bot's address>`";

/** Undefined where the token may not see them. */
type Hooks = Hook[] | undefined;

/** Projects in the same state share a line. */
export async function* checkHooks(api: SetupApi, projects: Owner[], secret: string | undefined): Checks {
  const groups = new Map<string, Promise<Hooks>>();

  function hooksOfGroup(path: string): Promise<Hooks> {
    const hooks = groups.get(path) ?? readGroupHooks(api, path);
    groups.set(path, hooks);
    return hooks;
  }

  async function stateOf(project: Owner): Promise<Check> {
    const lists = await Promise.all([api.hooks(project), ...groupsAbove(project.path).map(hooksOfGroup)]);
    const hook = guessBotHook(lists.flatMap((hooks) => hooks ?? []));
    if (hook) return judge(hook, secret);
    if (!lists.includes(undefined)) return check('fail', 'Hooks', `The bot has no hook. Run ${CONNECT}.`);
    const role = lists[0] ? "The project has none, and only an Owner sees its group's" : 'Only a Maintainer sees hooks';
    return check('skip', 'Hooks', `${role}. To check them, give such a token in GITLAB_SETUP_TOKEN.`);
  }

  try {
    const states = await pLimit(REQUESTS_AT_ONCE).map(projects, stateOf);
    for (const state of new Map(states.map((each) => [each.message, each])).values()) {
      const alike = projects.filter((_, index) => states[index]?.message === state.message);
      yield { ...state, message: `${pathsOf(alike)}: ${state.message}` };
    }
  } catch (error) {
    // The bot's own token has just been seen to work.
    if (!hasStatus(error, 401, 403)) throw error;
    yield check('fail', 'Hooks', 'GitLab refused GITLAB_SETUP_TOKEN. Give a valid one with the `api` scope, or none.');
  }
}

async function readGroupHooks(api: SetupApi, path: string): Promise<Hooks> {
  try {
    const group = await api.group(path);
    return group?.firesHooks ? await api.hooks(group) : [];
  } catch (error) {
    if (lacksFineGrant(error)) return undefined;
    throw error;
  }
}

function groupsAbove(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

function judge(hook: Hook, secret: string | undefined): Check {
  // The rest of the address may hold a credential.
  const name = `The hook to ${URL.parse(hook.url)?.origin ?? 'the bot'}`;
  const isPaused = hook.alert_status?.endsWith('disabled');
  const fault =
    hookFault(hook, secret) ?? (isPaused ? 'was switched off by GitLab after failed deliveries' : undefined);
  if (fault) return check('fail', 'Hooks', `${name} ${fault}. Run ${CONNECT}.`);
  const leftOut = eventsLeftOut(hook).join(' or ');
  if (leftOut)
    return check('warn', 'Hooks', `${name} sends no ${leftOut}, so the bot sees those late. Run ${CONNECT}.`);
  return check('ok', 'Hooks', `${name} sends merge request events and comments.`);
}
