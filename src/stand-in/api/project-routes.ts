import { posix } from 'node:path';
import { z } from 'zod';
import { gitObject, SUBMODULE_MODE } from '../git/objects.js';
import { ACCESS } from '../instance.js';
import type { Project } from '../project.js';
import { notFound } from '../refusal.js';
import type { Commit, StoredFile } from '../repository.js';
import { type Call, PROJECT, type Reply, type Route } from './call.js';
import { groupMergeRequestRoutes } from './merge-request-lists.js';
import { paged } from './paging.js';

export function projectRoutes(): Route[] {
  return [
    ['get', '/user', ({ instance, user }) => ({ body: instance.describeUser(user) })],
    ['get', '/projects', listProjects],
    ['get', PROJECT, (call) => ({ body: projectJson(call, call.project(ACCESS.guest)) })],
    ['get', `${PROJECT}/merge_requests`, listMergeRequests],
    ['get', `${PROJECT}/issues/:issue`, showIssue],
    ['get', `${PROJECT}/members/all`, listMembers],
    ['get', `${PROJECT}/members/all/:user`, showMember],
    ['get', `${PROJECT}/repository/files/:path`, showFile],
    ['get', `${PROJECT}/repository/files/:path/raw`, showRawFile],
    ['get', `${PROJECT}/repository/tree`, listTree],
    ['get', `${PROJECT}/ci/lint`, lintPipeline],
    ...groupMergeRequestRoutes(),
  ];
}

function projectJson(call: Call, project: Project): object {
  const { statistics } = call.parameters(z.object({ statistics: z.stringbool().default(false) }));
  const access = project.accessOf(call.user);
  return {
    id: project.id,
    name: project.name,
    path: project.name,
    path_with_namespace: project.path,
    default_branch: project.defaultBranch,
    web_url: project.url,
    http_url_to_repo: `${project.url}.git`,
    visibility: project.visibility,
    ...project.jobAccess,
    resolve_outdated_diff_discussions: project.resolvesOutdatedThreads,
    permissions: { project_access: { access_level: access }, group_access: null },
    ...(statistics && access >= ACCESS.reporter && { statistics: statisticsJson(project) }),
  };
}

function statisticsJson({ repository, defaultBranch, reportedSize }: Project): object {
  const size = reportedSize ?? repository.objects.all.reduce((sum, { body }) => sum + body.length, 0);
  let commits = 0;
  for (let commit = repository.find(defaultBranch); commit; commit = commit.parent) commits++;
  return { commit_count: commits, storage_size: size, repository_size: size, lfs_objects_size: 0 };
}

function listProjects(call: Call): Reply {
  const { min_access_level: least } = call.parameters(
    z.object({ min_access_level: z.coerce.number().default(ACCESS.guest) }),
  );
  const visible = call.projects.filter((project) => project.accessOf(call.user) >= least);
  return paged(call, visible, (project) => projectJson(call, project));
}

function listMergeRequests(call: Call): Reply {
  const filter = call.parameters(
    z.object({
      state: z.string().default('all'),
      updated_after: z.coerce.date().default(new Date(0)),
      source_branch: z.string().optional(),
      view: z.literal('simple').optional(),
    }),
  );
  const project = call.project();
  const matching = project.mergeRequests.filter(
    (mr) =>
      ['all', mr.state].includes(filter.state) &&
      mr.updatedAt >= filter.updated_after &&
      mr.sourceBranch === (filter.source_branch ?? mr.sourceBranch),
  );
  return paged(call, matching.toReversed(), (mr) => ({
    id: mr.id,
    iid: mr.iid,
    project_id: project.id,
    title: mr.title,
    state: mr.state,
    web_url: mr.url,
    updated_at: mr.updatedAt.toISOString(),
    ...(filter.view !== 'simple' && {
      source_project_id: mr.sourceProject.id,
      source_branch: mr.sourceBranch,
      target_branch: mr.targetBranch,
      sha: mr.headSha,
    }),
  }));
}

/** A Reporter sees confidential issues too. */
function showIssue(call: Call): Reply {
  const project = call.project();
  const issue = project.issues.find(({ iid }) => iid === call.id('issue'));
  if (!issue) throw notFound();
  return { body: { project_id: project.id, description: null, confidential: false, ...issue } };
}

function listMembers(call: Call): Reply {
  const project = call.project(ACCESS.guest);
  const members = call.instance.users.filter((user) => project.accessOf(user) > 0);
  return paged(call, members, (user) => ({
    ...call.instance.describeUser(user),
    access_level: project.accessOf(user),
  }));
}

function showMember(call: Call): Reply {
  const project = call.project(ACCESS.guest);
  const member = call.instance.users.find(({ id }) => id === call.id('user'));
  if (!member || project.accessOf(member) === 0) throw notFound();
  return { body: { ...call.instance.describeUser(member), access_level: project.accessOf(member) } };
}

function showFile(call: Call): Reply {
  const { ref } = call.parameters(z.object({ ref: z.string().min(1) }));
  const { commit, file } = findFile(call, ref);
  return {
    body: {
      file_name: posix.basename(file.path),
      file_path: file.path,
      size: file.content.length,
      encoding: 'base64',
      content: file.content.toString('base64'),
      ref,
      blob_id: gitObject('blob', file.content).id,
      commit_id: commit.sha,
    },
  };
}

function showRawFile(call: Call): Reply {
  const { ref } = call.parameters(z.object({ ref: z.string().default('HEAD') }));
  const { content } = findFile(call, ref).file;
  const type = content.includes(0) ? 'application/octet-stream' : 'text/plain; charset=utf-8';
  return { body: content, headers: { 'Content-Type': type } };
}

/** Folders come first. */
function listTree(call: Call): Reply {
  const { ref, path } = call.parameters(z.object({ ref: z.string().optional(), path: z.string().default('') }));
  const { repository, defaultBranch } = call.project();
  const prefix = path ? `${path}/` : '';
  const inside = [...(repository.find(ref ?? defaultBranch)?.tree.keys() ?? [])].filter((file) =>
    file.startsWith(prefix),
  );
  if (inside.length === 0) throw notFound('Tree');
  const names = [...new Set(inside.map((file) => file.slice(prefix.length).replace(/\/.*/s, '')))].sort();
  const entries = names.map((name) => ({
    name,
    path: prefix + name,
    type: inside.includes(prefix + name) ? 'blob' : 'tree',
  }));
  return paged(
    call,
    entries.toSorted((a, b) => b.type.localeCompare(a.type)),
    (entry) => entry,
  );
}

/** The stand-in has no lint of its own: it repeats the errors that a test has set for a text. */
function lintPipeline(call: Call): Reply {
  const { content_ref: ref } = call.parameters(z.object({ content_ref: z.string().optional() }));
  const { repository, defaultBranch, lintErrors } = call.project();
  const commit = repository.find(ref ?? defaultBranch);
  if (!commit) throw notFound('Commit');
  const text = commit.tree.get('.gitlab-ci.yml')?.content.toString();
  const errors = text === undefined ? ['Please provide content of .gitlab-ci.yml'] : (lintErrors.get(text) ?? []);
  return { body: { valid: errors.length === 0, errors, warnings: [] } };
}

function findFile(call: Call, ref: string): { commit: Commit; file: StoredFile } {
  const { repository, defaultBranch } = call.project();
  const commit = repository.find(ref === 'HEAD' ? defaultBranch : ref);
  if (!commit) throw notFound('Commit');
  const file = commit.tree.get(call.segment('path'));
  if (!file || file.mode === SUBMODULE_MODE) throw notFound('File');
  return { commit, file };
}
