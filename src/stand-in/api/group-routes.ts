import { z } from 'zod';
import { ACCESS, type Group } from '../instance.js';
import { badRequest, forbidden, notFound } from '../refusal.js';
import { type Call, flag, type Reply, type Route } from './call.js';
import { paged } from './paging.js';

export const GROUP = '/groups/:group';

export function groupRoutes(): Route[] {
  return [
    ['post', '/groups', createGroup],
    ['get', GROUP, (call) => ({ body: groupJson(call, findGroup(call)) })],
    ['get', `${GROUP}/projects`, listProjects],
  ];
}

export function findGroup(call: Call, neededAccess: number = ACCESS.guest): Group {
  const key = call.segment('group').toLowerCase();
  const group = call.instance.groups.find(({ id, path }) => String(id) === key || path.toLowerCase() === key);
  if (!group) throw notFound('Group');
  const access = call.instance.groupAccess(group, call.user);
  // A member of one of its projects can see the group.
  if (access === 0 && call.projectsIn(group).every((project) => project.accessOf(call.user) === 0))
    throw notFound('Group');
  if (neededAccess > ACCESS.guest && access < neededAccess) throw forbidden();
  return group;
}

function groupJson({ instance }: Call, { id, path }: Group): object {
  return { id, full_path: path, ...(instance.edition === 'premium' && { ip_restriction_ranges: null }) };
}

function createGroup(call: Call): Reply {
  const { path } = call.parameters(z.object({ name: z.string(), path: z.string() }));
  const { instance, user } = call;
  if (instance.groups.some((group) => group.path === path)) {
    throw badRequest('Failed to save group {:path=>["has already been taken"]}');
  }
  const group = instance.addGroup({ path, members: [[user, ACCESS.owner]] });
  return { status: 201, body: groupJson(call, group) };
}

function listProjects(call: Call): Reply {
  const { include_subgroups: isDeep } = call.parameters(z.object({ include_subgroups: flag.default(false) }));
  const group = findGroup(call);
  const listed = call
    .projectsIn(group)
    .filter(
      (project) => project.accessOf(call.user) > 0 && (isDeep || project.path === `${group.path}/${project.name}`),
    );
  return paged(call, listed, ({ id, path }) => ({ id, path_with_namespace: path }));
}
