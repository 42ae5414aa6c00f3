import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Express } from 'express';
import { type Logger, messageOf } from '../config/logger.js';
import type { SettingsWith } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLab } from '../gitlab/gitlab.js';
import { handleJob } from '../queue/job-handler.js';
import { openQueue } from '../queue/queue.js';
import { createApp } from '../server/app.js';
import { createReviewer } from './wiring.js';

export type Role = 'web' | 'worker';
type ServiceSettings = SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>;

export interface Service {
  /** Undefined for a worker, which listens nowhere. */
  port: number | undefined;
  close(): Promise<void>;
}

const IDENTITY_WAIT_MS = 500;

/** Starts the receiver, the worker, or with no role both. */
export async function startService(settings: ServiceSettings, logger: Logger, role?: Role): Promise<Service> {
  const gitlab = new GitLab({ url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN });
  const botId = watchIdentity(gitlab, logger);
  const queue = await openQueue({ redisUrl: settings.REDIS_URL, dataDir: settings.DATA_DIR, logger });
  let server: Server | undefined;
  try {
    const secret = settings.GITLAB_WEBHOOK_SECRET;
    if (role !== 'worker' && secret) server = await listen(createApp({ secret, queue, botId, logger }), settings);
  } catch (error) {
    await queue.close();
    throw error;
  }
  if (role !== 'web') {
    const bot = { gitlab, queue, logger, reviewer: createReviewer(settings, (message) => logger.info(message)) };
    queue.work((job, context) => handleJob(bot, job, context), { concurrency: settings.WORKER_CONCURRENCY });
  }
  const port = (server?.address() as AddressInfo | undefined)?.port;
  logger.info({ role: role ?? 'web and worker', port, queue: settings.REDIS_URL ? 'redis' : 'embedded' }, 'Ready');
  return {
    port,
    async close(): Promise<void> {
      server?.close();
      await queue.close();
      server?.closeAllConnections();
    },
  };
}

/** The receiver must answer while GitLab's API is down, so it waits only briefly to learn who the bot is. */
function watchIdentity(gitlab: GitLab, logger: Logger): () => Promise<number | undefined> {
  let id: number | undefined;
  let lookup: Promise<void> | undefined;
  const lookUp = async (): Promise<void> => {
    try {
      const user = await gitlab.self();
      id = user.id;
      logger.info({ user: user.username }, 'Signed in to GitLab');
    } catch (error) {
      logger.error(messageOf(error));
      lookup = undefined;
    }
  };
  lookup = lookUp();
  return async () => {
    if (id !== undefined) return id;
    lookup ??= lookUp();
    await Promise.race([lookup, sleep(IDENTITY_WAIT_MS)]);
    return id;
  };
}

async function listen(app: Express, { HOST, PORT }: ServiceSettings): Promise<Server> {
  const server = app.listen(PORT, HOST);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    throw new UsageError(`Cannot listen on ${HOST}:${PORT}: ${messageOf(error)}. Change HOST or PORT.`);
  }
}
