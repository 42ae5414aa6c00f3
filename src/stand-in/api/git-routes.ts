import type { Request } from 'express';
import type { Served, UploadPack } from '../git/upload-pack.js';
import { ACCESS, type AccessToken } from '../instance.js';
import type { Project } from '../project.js';
import type { Reply, Site } from './call.js';

export const GIT_PATH = /^\/(.+)\.git\/(?:info\/refs|git-upload-pack|git-receive-pack)$/;

const FETCH_SCOPES = ['api', 'read_api', 'read_repository', 'write_repository'];

/** The token is the password, under any user name that is not empty. */
export function basicPassword(request: Request): string | undefined {
  const encoded = /^Basic (.+)$/i.exec(request.get('authorization') ?? '')?.[1] ?? '';
  return /^[^:]+:(.*)$/.exec(Buffer.from(encoded, 'base64').toString())?.[1];
}

/** Git's smart HTTP protocol, for fetching only. */
export async function answerGit(
  { instance, projects }: Site,
  uploadPack: UploadPack,
  request: Request,
  token: AccessToken | undefined,
): Promise<Reply> {
  if (!token?.scopes.some((scope) => FETCH_SCOPES.includes(scope))) {
    return refusal(401, 'HTTP Basic: Access denied.', { 'WWW-Authenticate': 'Basic realm="GitLab"' });
  }
  if (!instance.allowsGitOverHttp) return refusal(403, 'Git access over HTTP is not allowed');
  const project = projects.find(({ path }) => path === request.params[0]);
  const access = project?.accessOf(token.user) ?? 0;
  if (!project || access === 0) {
    return refusal(404, "The project you were looking for could not be found or you don't have permission to view it.");
  }
  if (access < ACCESS.reporter) return refusal(403, 'You are not allowed to download code from this project.');

  const protocol = request.get('git-protocol') ?? '';
  if (request.method === 'GET' && request.query.service === 'git-upload-pack') {
    return gitReply('advertisement', await uploadPack.advertise(served(project), protocol));
  }
  if (request.path.endsWith('/git-upload-pack') && Buffer.isBuffer(request.body)) {
    return gitReply('result', await uploadPack.answer(served(project), protocol, request.body));
  }
  return refusal(403, 'The stand-in serves only fetches, over the smart protocol.');
}

/** A fork's branch is not among the target's, but its commits are, under the merge request's ref. */
function served({ repository, mergeRequests, defaultBranch }: Project): Served {
  const refs = new Map<string, string>();
  for (const [branch, { sha }] of repository.branches) refs.set(`refs/heads/${branch}`, sha);
  for (const { iid, headSha } of mergeRequests) refs.set(`refs/merge-requests/${iid}/head`, headSha);
  return { objects: repository.objects, refs, defaultBranch };
}

function gitReply(kind: 'advertisement' | 'result', body: Buffer): Reply {
  return { body, headers: { 'Content-Type': `application/x-git-upload-pack-${kind}`, 'Cache-Control': 'no-cache' } };
}

function refusal(status: number, message: string, headers?: Record<string, string>): Reply {
  return { status, body: Buffer.from(`${message}\n`), headers: { 'Content-Type': 'text/plain', ...headers } };
}
