import type { MergeRequestApi } from './merge-request-api.js';
import type { User } from './schemas.js';

/** Older versions of GitLab end the name in a count, or in nothing. */
const TOKEN_USERNAME = /^(project|group)_(\d+)_bot(?:\d*|_\w+)$/;

/**
 * Each project or group access token is a user of its own, named after the token. Of `users`, these are the others
 * whose token was made for this project or a group above it, under the bot's name.
 */
export async function otherTokenUsers(
  api: MergeRequestApi,
  botId: number,
  users: readonly User[],
): Promise<Set<number>> {
  const candidates = users.filter(({ id, username }) => id !== botId && TOKEN_USERNAME.test(username));
  const name = candidates.length > 0 ? (await api.account(botId))?.name : undefined;
  const found = new Set<number>();
  for (const user of new Map(candidates.map((each) => [each.id, each])).values())
    if (name !== undefined && user.name === name && (await isTokenUserHere(api, user))) found.add(user.id);
  return found;
}

async function isTokenUserHere(api: MergeRequestApi, { id, username }: User): Promise<boolean> {
  // A person can take such a username.
  if (!(await api.account(id))?.bot) return false;
  const [, sort, ownerId] = TOKEN_USERNAME.exec(username) ?? [];
  const project = await api.settings();
  const groupPath = sort === 'group' ? await api.groupPath(Number(ownerId)) : undefined;
  const isOurs =
    sort === 'project'
      ? project.id === Number(ownerId)
      : groupPath !== undefined && project.path_with_namespace.startsWith(`${groupPath}/`);
  // So can a stranger's service account, which is a bot too, and may comment unless the project is private.
  return isOurs && (project.visibility === 'private' || (await api.accessLevel(id)) > 0);
}
