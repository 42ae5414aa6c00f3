import { STATUS_CODES } from 'node:http';
import express, { type Express, type Request, type RequestHandler } from 'express';
import type { UploadPack } from '../git/upload-pack.js';
import type { AccessToken } from '../instance.js';
import { Refusal } from '../refusal.js';
import { accountRoutes } from './account-routes.js';
import { authoringRoutes } from './authoring-routes.js';
import { Call, type Reply, type Site } from './call.js';
import { diffRoutes } from './diff-routes.js';
import { draftRoutes } from './draft-routes.js';
import { answerGit, basicPassword, GIT_PATH } from './git-routes.js';
import { groupRoutes } from './group-routes.js';
import { hookRoutes } from './hook-routes.js';
import { noteRoutes } from './note-routes.js';
import { pipelineRoutes } from './pipeline-routes.js';
import { projectRoutes } from './project-routes.js';
import { searchRoutes } from './search-routes.js';
import type { Traffic } from './traffic.js';
import { userRoutes } from './user-routes.js';

interface Parts extends Site {
  traffic: Traffic;
  uploadPack: UploadPack;
}

export function createApp(parts: Parts, pathPrefix: string): Express {
  const api = express.Router();
  api.use(express.json({ limit: '25mb' }), express.urlencoded({ extended: true, limit: '25mb' }));
  const reviewing = [
    ...projectRoutes(),
    ...diffRoutes(),
    ...noteRoutes(),
    ...draftRoutes(),
    ...pipelineRoutes(),
    ...userRoutes(),
    ...searchRoutes(),
  ];
  const settingUp = [...accountRoutes(), ...groupRoutes(), ...authoringRoutes(), ...hookRoutes()];
  for (const [method, path, answer] of [...reviewing, ...settingUp]) {
    const handler = observed(parts, async (request, token) => {
      if (!token) return { status: 401, body: { message: '401 Unauthorized' } };
      const isInScope = token.scopes.some((scope) => scope === 'api' || (scope === 'read_api' && method === 'get'));
      if (!isInScope) return { status: 403, body: { error: 'insufficient_scope' } };
      try {
        return await answer(new Call(parts, token, request));
      } catch (error) {
        if (error instanceof Refusal) return { status: error.status, body: error.body };
        throw error;
      }
    });
    api[method](path, handler);
  }
  const unknownRoute = observed(parts, () => ({ status: 404, body: { error: '404 Not Found' } }));
  api.use(unknownRoute);
  const fetching = observed(parts, (request, token) => answerGit(parts, parts.uploadPack, request, token), 'git');
  const git = express
    .Router()
    .all(GIT_PATH, express.raw({ type: 'application/x-git-upload-pack-request', limit: '25mb' }), fetching);
  return express()
    .disable('x-powered-by')
    .disable('etag')
    .use(`${pathPrefix}/api/v4`, api)
    .use(pathPrefix || '/', git)
    .use(unknownRoute);
}

function apiToken(request: Request): string | undefined {
  return request.get('private-token') ?? request.get('authorization')?.replace(/^Bearer /i, '');
}

/** Wraps an answer in what every request goes through: the record and the injected faults. */
function observed(
  { instance, traffic }: Parts,
  answer: (request: Request, token: AccessToken | undefined) => Reply | Promise<Reply>,
  door: 'api' | 'git' = 'api',
): RequestHandler {
  return async (request, response) => {
    const token = instance.findToken(door === 'git' ? basicPassword(request) : apiToken(request));
    const { method, path, body } = request;
    const query = Object.fromEntries(new URL(request.originalUrl, instance.url).searchParams);
    const git = door === 'git' ? { sentBytes: 0 } : undefined;
    const fault = traffic.admit({ method, path, query, body, user: token?.user.username, ...(git && { git }) });
    await fault?.before?.();

    if (fault?.status && fault.afterEffect) await answer(request, token);
    const reply: Reply = fault?.status
      ? { status: fault.status, body: { message: `${fault.status} ${STATUS_CODES[fault.status]}` } }
      : await answer(request, token);
    if (git && Buffer.isBuffer(reply.body)) git.sentBytes = reply.body.length;
    response.status(reply.status ?? 200).set({ ...reply.headers, ...fault?.headers });
    if (reply.body === undefined || Buffer.isBuffer(reply.body)) response.end(reply.body);
    else response.json(reply.body);
  };
}
