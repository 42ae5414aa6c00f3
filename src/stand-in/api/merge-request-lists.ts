import { z } from 'zod';
import { ACCESS } from '../instance.js';
import type { Project } from '../project.js';
import { notFound } from '../refusal.js';
import type { Call, Reply, Route } from './call.js';
import { paged } from './paging.js';

export function groupMergeRequestRoutes(): Route[] {
  return [['get', '/groups/:group/merge_requests', (call) => listOf(call, readableIn(call))]];
}

/** Whoever is in one of a group's projects may read the group. A user's own namespace is no group. */
function readableIn(call: Call): Project[] {
  const { instance, user } = call;
  const key = call.segment('group');
  const group = instance.groups.find(({ id }) => String(id) === key)?.path ?? key;
  const visible = call.projectsIn({ path: group }).filter((project) => project.accessOf(user) >= ACCESS.guest);
  if (visible.length === 0 || instance.users.some(({ username }) => username === group)) throw notFound('Group');
  return visible.filter((project) => project.accessOf(user) >= ACCESS.reporter);
}

function listOf(call: Call, projects: Project[]): Reply {
  const filter = call.parameters(
    z.object({ state: z.string().default('all'), updated_after: z.coerce.date().default(new Date(0)) }),
  );
  const matching = projects
    .flatMap(({ mergeRequests }) => mergeRequests)
    .filter((mr) => ['all', mr.state].includes(filter.state) && mr.updatedAt >= filter.updated_after)
    .sort((one, other) => other.id - one.id);
  return paged(call, matching, ({ id, iid, project, title, state, url, updatedAt }) => ({
    id,
    iid,
    project_id: project.id,
    title,
    state,
    web_url: url,
    updated_at: updatedAt.toISOString(),
  }));
}
