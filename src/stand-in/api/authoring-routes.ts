import { z } from 'zod';
import { ACCESS } from '../instance.js';
import { mergeRequestJson } from '../merge-request-json.js';
import { Project } from '../project.js';
import { badRequest, forbidden, notFound, Refusal } from '../refusal.js';
import { type Call, PROJECT, type Reply, type Route } from './call.js';

/** From a new project to its first merge request. */
export function authoringRoutes(): Route[] {
  return [
    ['post', '/projects', createProject],
    ['post', `${PROJECT}/members`, addMember],
    ['get', `${PROJECT}/repository/branches/:branch`, showBranch],
    ['post', `${PROJECT}/repository/commits`, createCommit],
    ['post', `${PROJECT}/merge_requests`, createMergeRequest],
  ];
}

function createProject(call: Call): Reply {
  const { instance, user } = call;
  // A project with no commits is beyond the stand-in.
  const given = call.parameters(
    z.object({ name: z.string(), namespace_id: z.number(), initialize_with_readme: z.literal(true) }),
  );
  const group = instance.groups.find(({ id }) => id === given.namespace_id);
  if (!group) throw notFound('Namespace');
  if (instance.groupAccess(group, user) < ACCESS.developer) throw forbidden();
  const path = `${group.path}/${given.name}`;
  if (call.projects.some((project) => project.path === path)) throw badRequest('path has already been taken');
  const project = new Project(instance, { path, files: { 'README.md': `# ${given.name}\n` } });
  call.projects.push(project);
  return { status: 201, body: { id: project.id, path_with_namespace: path } };
}

function addMember(call: Call): Reply {
  const project = call.project(ACCESS.maintainer);
  const given = call.parameters(z.object({ user_id: z.number(), access_level: z.number() }));
  if (!call.instance.users.some(({ id }) => id === given.user_id)) throw notFound('User');
  if (project.accessLevels.has(given.user_id)) throw new Refusal(409, { message: 'Member already exists' });
  project.accessLevels.set(given.user_id, given.access_level);
  return { status: 201, body: { id: given.user_id, access_level: given.access_level } };
}

function showBranch(call: Call): Reply {
  const tip = call.project().repository.branches.get(call.segment('branch'));
  if (!tip) throw notFound('Branch');
  return { body: { name: call.segment('branch'), commit: { id: tip.sha } } };
}

function createCommit(call: Call): Reply {
  const action = z.object({ action: z.enum(['create', 'update']), file_path: z.string(), content: z.string() });
  const { branch, start_branch, actions } = call.parameters(
    z.object({
      branch: z.string(),
      start_branch: z.string().optional(),
      commit_message: z.string(),
      actions: z.array(action),
    }),
  );
  const project = call.project(ACCESS.developer);
  if (branch === project.defaultBranch && project.accessOf(call.user) < ACCESS.maintainer) throw forbidden();
  const refuse = (message: string): Refusal => new Refusal(400, { message });
  const { branches } = project.repository;
  const parent = branches.get(start_branch ?? branch);
  if (!parent) throw refuse('You can only create or edit files when you are on a branch');
  if ((start_branch ?? branch) !== branch && branches.has(branch)) {
    throw refuse(`A branch called '${branch}' already exists.`);
  }
  for (const { action: verb, file_path: path } of actions) {
    if (verb === 'create' && parent.tree.has(path)) throw refuse('A file with this name already exists');
    if (verb === 'update' && !parent.tree.has(path)) throw refuse("A file with this name doesn't exist");
  }
  branches.set(branch, parent);
  const sha = project.commit(branch, Object.fromEntries(actions.map((each) => [each.file_path, each.content])));
  return { status: 201, body: { id: sha } };
}

function createMergeRequest(call: Call): Reply {
  const project = call.project(ACCESS.developer);
  const given = call.parameters(z.object({ source_branch: z.string(), target_branch: z.string(), title: z.string() }));
  const { source_branch: sourceBranch, target_branch: targetBranch, title } = given;
  const missing = [sourceBranch, targetBranch].find((branch) => !project.repository.branches.has(branch));
  if (missing) throw badRequest(`branch ${missing} does not exist`);
  const open = project.mergeRequests.find((mr) => mr.sourceBranch === sourceBranch && mr.state === 'opened');
  if (open) {
    throw new Refusal(409, {
      message: `Another open merge request already exists for this source branch: !${open.iid}`,
    });
  }
  const mr = project.openMergeRequest({ author: call.user, title, files: {}, sourceBranch, targetBranch });
  return { status: 201, body: mergeRequestJson(mr) };
}
