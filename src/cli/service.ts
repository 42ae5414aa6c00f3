import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Express } from 'express';
import { type Logger, messageOf } from '../config/logger.js';
import type { SettingsWith } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLab } from '../gitlab/gitlab.js';
import { type JobQueue, openQueue } from '../queue/queue.js';
import { createApp } from '../server/app.js';
import type { Bot } from '../worker/bot.js';

export type Role = 'web' | 'worker';
type ServiceSettings = SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>;

export interface Service {
  /** Undefined for a worker, which listens nowhere. */
  port: number | undefined;
  close(): Promise<void>;
}

const IDENTITY_WAIT_MS = 300;
const TURN_MS = 20_000;

/** Starts the receiver, the worker, or with no role both. */
export async function startService(settings: ServiceSettings, logger: Logger, role?: Role): Promise<Service> {
  const gitlab = new GitLab({ url: settings.GITLAB_URL, token: settings.GITLAB_TOKEN, network: settings });
  const reviewer =
    role === 'web'
      ? undefined
      : (await import('./wiring.js')).createReviewer(settings, (message) => logger.info(message));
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
  const stopping = new AbortController();
  if (reviewer) {
    const { GITLAB_ALLOWED_PROJECTS: allowed, COMMANDS_PER_HOUR: commandsPerHour } = settings;
    await startWorker(
      { gitlab, queue, logger, reviewer, allowed, commandsPerHour, turnMs: TURN_MS },
      queue,
      settings,
      stopping.signal,
    );
  }
  const port = (server?.address() as AddressInfo | undefined)?.port;
  logger.info({ role: role ?? 'web and worker', port, queue: settings.REDIS_URL ? 'redis' : 'embedded' }, 'Ready');
  return {
    port,
    async close(): Promise<void> {
      stopping.abort();
      server?.close();
      await queue.close();
      server?.closeAllConnections();
    },
  };
}

/** Imported on demand, so that a receiver does not carry the graph and the parsers. */
async function startWorker(bot: Bot, queue: JobQueue, settings: ServiceSettings, stop: AbortSignal): Promise<void> {
  const { handleJob } = await import('../worker/handle-job.js');
  const { Sweeper } = await import('../worker/sweep.js');
  queue.work((job, context) => handleJob(bot, job, context), { concurrency: settings.WORKER_CONCURRENCY });
  void new Sweeper(bot).run(settings.SWEEP_INTERVAL_SECONDS * 1000, stop);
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
