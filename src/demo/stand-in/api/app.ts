import { STATUS_CODES } from 'node:http';
import express, { type Express, type Request, type RequestHandler } from 'express';
import type { Instance, User } from '../instance.js';
import { Refusal } from '../refusal.js';
import { Call, type Reply } from './call.js';
import { diffRoutes } from './diff-routes.js';
import { draftRoutes } from './draft-routes.js';
import { noteRoutes } from './note-routes.js';
import { projectRoutes } from './project-routes.js';
import type { Traffic } from './traffic.js';

export function createApp(instance: Instance, traffic: Traffic, pathPrefix: string): Express {
  const api = express.Router();
  api.use(express.json({ limit: '25mb' }), express.urlencoded({ extended: true, limit: '25mb' }));
  for (const [method, path, answer] of [...projectRoutes(), ...diffRoutes(), ...noteRoutes(), ...draftRoutes()]) {
    const handler = observed(instance, traffic, (request, user) => {
      if (!user) return { status: 401, body: { message: '401 Unauthorized' } };
      try {
        return answer(new Call(instance, user, request));
      } catch (error) {
        if (error instanceof Refusal) return { status: error.status, body: error.body };
        throw error;
      }
    });
    api[method](path, handler);
  }
  const unknownRoute = observed(instance, traffic, () => ({ status: 404, body: { error: '404 Not Found' } }));
  api.use(unknownRoute);
  return express().disable('x-powered-by').disable('etag').use(`${pathPrefix}/api/v4`, api).use(unknownRoute);
}

/** Wraps an answer in what every request goes through: the record and the injected faults. */
function observed(
  instance: Instance,
  traffic: Traffic,
  answer: (request: Request, user: User | undefined) => Reply,
): RequestHandler {
  return async (request, response) => {
    const token = request.get('private-token') ?? request.get('authorization')?.replace(/^Bearer /i, '');
    const user = instance.users.find((candidate) => candidate.token === token);
    const { method, path, body } = request;
    const query = Object.fromEntries(new URL(request.originalUrl, instance.url).searchParams);
    const fault = traffic.admit({ method, path, query, body, user: user?.username });
    await fault?.before?.();

    if (fault?.status && fault.afterEffect) answer(request, user);
    const reply: Reply = fault?.status
      ? { status: fault.status, body: { message: `${fault.status} ${STATUS_CODES[fault.status]}` } }
      : answer(request, user);
    response.status(reply.status ?? 200).set({ ...reply.headers, ...fault?.headers });
    if (reply.body === undefined || Buffer.isBuffer(reply.body)) response.end(reply.body);
    else response.json(reply.body);
  };
}
