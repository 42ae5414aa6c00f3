import { proxyFor } from '../config/proxy.js';
import type { SettingsWith } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { hasStatus } from '../gitlab/gitlab-error.js';
import { isTooOld, OLDEST_GITLAB } from '../gitlab/oldest-version.js';
import { ROLE } from '../gitlab/schemas.js';
import { FINE_GRAINED, type Owner, SetupApi, type TokenFacts } from '../gitlab/setup-api.js';
import { isAllowed } from '../worker/bot.js';
import { type Check, type Checks, check, pathsOf } from './check.js';
import { checkGit } from './check-git.js';
import { checkHooks } from './check-hooks.js';
import { losesEncodedSlashes, SLASH_ADVICE } from './check-slashes.js';
import { findTarget } from './find-target.js';

const DAY_MS = 24 * 3_600_000;
const EXPIRY_WARNING_DAYS = 30;

/** From the address down to the hooks of `target`, or of every project that the bot serves. */
export async function* checkGitLab(settings: SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>, target?: string): Checks {
  const { GITLAB_URL: url, GITLAB_TOKEN, GITLAB_SETUP_TOKEN, GITLAB_WEBHOOK_SECRET: secret } = settings;
  const apiWith = (token: string): SetupApi => new SetupApi({ url, token, network: settings, retryDelaysMs: [] });
  const api = apiWith(GITLAB_TOKEN);
  const { username } = await api.self().catch((error: unknown) => {
    if (!hasStatus(error, 404)) throw error;
    throw new UsageError(`There is no GitLab at ${url}. Set GITLAB_URL to its start page, with any path prefix.`);
  });
  const proxy = proxyFor(new URL(url), settings);
  const version = await api.version();
  const server = version ? `${url} (${version})` : url;
  yield check('ok', 'GitLab', `Signed in to ${server} as @${username}${proxy ? `, through ${proxy.setting}` : ''}.`);
  const needed = `nitless needs GitLab ${OLDEST_GITLAB} or later.`;
  if (!version) yield check('skip', 'GitLab', `It does not tell this token its version. ${needed}`);
  else if (isTooOld(version)) yield check('fail', 'GitLab', `Version ${version} is too old. ${needed}`);
  yield checkToken(await api.token());

  const developed = await api.projectsWithRole(ROLE.developer);
  // Comes first and ends the checks, since a project or group is looked up by a path with slashes.
  if (developed[0] && (await losesEncodedSlashes(api, developed[0]))) throw new UsageError(SLASH_ADVICE);
  const projects = await projectsToCheck(api, settings, target);
  const withRole = new Set(developed.map(({ id }) => id));
  const served = projects.filter(({ id }) => withRole.has(id));
  const lacking = projects.filter(({ id }) => !withRole.has(id));
  if (served.length > 0) yield check('ok', 'Role', `@${username} is a Developer or more in ${pathsOf(served)}.`);
  if (lacking.length > 0) {
    // Unless asked for, a project where the bot is a mere guest may not be meant for review.
    const status = target === undefined && served.length > 0 ? 'warn' : 'fail';
    yield check(status, 'Role', `Make @${username} a Developer in ${pathsOf(lacking)}, under Manage > Members.`);
  }
  if (projects.length === 0) {
    const limit = settings.GITLAB_ALLOWED_PROJECTS ? ' that GITLAB_ALLOWED_PROJECTS allows' : '';
    yield check('fail', 'Role', `Found no project${limit}. Make @${username} a Developer, under Manage > Members.`);
  }
  if (served[0]) yield await checkGit(settings, served[0].path);

  if (!secret) {
    const message = 'GITLAB_WEBHOOK_SECRET is not set, and `serve` needs it. Make one with `openssl rand -hex 32`.';
    yield check('warn', 'Hooks', message);
  }
  yield* checkHooks(GITLAB_SETUP_TOKEN ? apiWith(GITLAB_SETUP_TOKEN) : api, served, secret);
}

async function projectsToCheck(api: SetupApi, settings: SettingsWith<'GITLAB_URL'>, target?: string): Promise<Owner[]> {
  const projects =
    target === undefined
      ? await api.projectsWithRole(ROLE.guest)
      : await api.projectsIn(await findTarget(api, target, settings.GITLAB_URL));
  return projects.filter(({ path }) => isAllowed({ allowed: settings.GITLAB_ALLOWED_PROJECTS }, path));
}

function checkToken(token: TokenFacts | undefined): Check {
  if (!token) return check('skip', 'Token', 'GitLab does not tell its scope or expiry. It needs the `api` scope.');
  const { scopes, expires_at: expiry } = token;
  const isFineGrained = scopes.includes(FINE_GRAINED);
  if (!isFineGrained && !scopes.includes('api')) {
    return check(
      'fail',
      'Token',
      `It has only ${scopes.join(', ')}. To post reviews, create one with the \`api\` scope.`,
    );
  }
  if (expiry && Date.parse(expiry) - Date.now() < EXPIRY_WARNING_DAYS * DAY_MS) {
    return check('warn', 'Token', `It expires on ${expiry}. Rotate it, and put the new one in GITLAB_TOKEN.`);
  }
  if (isFineGrained) {
    const needs = 'It must be allowed to read its user, projects, code and merge requests, and to write their comments';
    return check('ok', 'Token', `It is fine-grained${expiry ? `, and expires on ${expiry}` : ''}. ${needs}.`);
  }
  return check('ok', 'Token', `It has the \`api\` scope, and ${expiry ? `expires on ${expiry}` : 'does not expire'}.`);
}
