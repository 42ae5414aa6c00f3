import { UsageError } from '../config/usage-error.js';
import type { Owner, SetupApi } from '../gitlab/setup-api.js';

/** Takes the path of a project or group, or its address as copied from the browser. */
export async function findTarget(api: SetupApi, given: string, gitlabUrl: string): Promise<Owner> {
  if (given.includes('://') && !given.startsWith(`${gitlabUrl}/`)) {
    throw new UsageError(`That address is not on GITLAB_URL (${gitlabUrl}). Give a path such as team/app.`);
  }
  const path = given
    .replace(`${gitlabUrl}/groups/`, '')
    .replace(gitlabUrl, '')
    .replace(/(\.git|\/-\/.*)$/, '')
    .replace(/^\/+|\/+$/g, '');
  const target = path && ((await api.project(path)) ?? (await api.group(path)));
  if (target) return target;
  throw new UsageError(
    `The token sees no project or group "${path}". Check the path, and that the token's user is a member of it.`,
  );
}
