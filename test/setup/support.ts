import { once } from 'node:events';
import express from 'express';
import { onTestFinished } from 'vitest';
import { createLogger } from '../../src/config/logger.js';
import { Refusal } from '../../src/server/refusal.js';
import { webhookHandler } from '../../src/server/webhook.js';
import { ACCESS, startStandIn } from '../../src/stand-in/stand-in.js';

export const SECRET = 'hook-secret';
export const CLOSED_PORT = 'http://127.0.0.1:2';

/** The real webhook route, with a list in place of the queue. */
export async function startReceiver(secret = SECRET) {
  const jobs = [];
  const queue = { add: async (job) => void jobs.push(job) };
  const server = express()
    .post('/webhook', webhookHandler({ secret, queue, botUser: async () => undefined, logger: createLogger('silent') }))
    .use((error, _request, response, next) =>
      error instanceof Refusal ? response.status(error.status).json({ error: error.message }) : next(error),
    )
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { jobs, url: `http://127.0.0.1:${server.address().port}` };
}

/** A group with two projects, one of them in a subgroup. */
export async function startTeam(options = {}) {
  const gitlab = await startStandIn(options);
  onTestFinished(() => gitlab.close());
  gitlab.instance.allowsLocalHooks = true;
  const [bot, maintainer, owner] = ['bot', 'maintainer', 'owner'].map((name) => gitlab.addUser(name));
  const members = [
    [bot, ACCESS.developer],
    [maintainer, ACCESS.maintainer],
    [owner, ACCESS.owner],
  ];
  const group = gitlab.addGroup({ path: 'team', members });
  const [app, api] = ['team/app', 'team/back/api'].map((path) => gitlab.addProject({ path }));
  return { gitlab, group, app, api, bot, maintainer, owner };
}

export function writesTo(gitlab) {
  return gitlab.requests.filter(({ method, path }) => method !== 'GET' && !/\/test\/|git-upload-pack/.test(path));
}

export async function linesOf(checks) {
  const lines = [];
  for await (const { status, subject, message } of checks) lines.push(`${status} ${subject}: ${message}`);
  return lines.join('\n');
}
