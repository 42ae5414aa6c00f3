import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Express } from 'express';
import { type Logger, messageOf } from '../config/logger.js';
import type { SettingsWith } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { GitLab, gitlabOptions } from '../gitlab/gitlab.js';
import { ROLE, type User } from '../gitlab/schemas.js';
import { modelsByServer } from '../model/model-settings.js';
import { type JobQueue, openQueue } from '../queue/queue.js';
import { Mirrors } from '../repository/mirror/mirrors.js';
import { createApp } from '../server/app.js';
import { serverFor } from '../server/http-server.js';
import { type History, historyOn } from '../store/history.js';
import { lessonsOn } from '../store/lessons.js';
import { trialsOn } from '../store/trials.js';
import type { Bot } from '../worker/bot.js';

export type Role = 'web' | 'worker';
type ServiceSettings = SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>;

export interface Service {
  /** Undefined for a worker, which listens nowhere. */
  port: number | undefined;
  /** Settles when the queue's store refuses this process for good. */
  refused: Promise<UsageError>;
  hasRunningJob(): Promise<boolean>;
  close(): Promise<void>;
}

const TURN_MS = 20_000;

/** Starts the receiver, the worker, or with no role both. */
export async function startService(settings: ServiceSettings, logger: Logger, role?: Role): Promise<Service> {
  const gitlab = new GitLab(gitlabOptions(settings));
  // Made first, since it finds faults in the settings. It reads no trial before the queue is open.
  const trials = { list: () => trialsOn(queue.shelves, logger).list() };
  const reviewer =
    role === 'web'
      ? undefined
      : (await import('./wiring.js')).createGradedReviewer(
          settings,
          (detail) => logger.info({ detail }, 'Model server'),
          trials,
        );
  // Read now, so that a mistake in them stops the start and not the first job.
  await reviewer?.teamDefaults?.();
  const botUser = watchIdentity(gitlab, logger);
  const queue = await openQueue({ redisUrl: settings.REDIS_URL, dataDir: settings.DATA_DIR, logger });
  const history = historyOn(queue.shelves, logger);
  const lessons = lessonsOn(queue.shelves, logger);
  let server: Server | undefined;
  try {
    const { GITLAB_WEBHOOK_SECRET: secret, DASHBOARD_PASSWORD: dashboardPassword } = settings;
    if (role !== 'worker' && secret)
      server = await listen(
        createApp({ secret, queue, history, lessons, dashboardPassword, botUser, logger }),
        settings,
      );
  } catch (error) {
    await queue.close();
    throw error;
  }
  const stopping = new AbortController();
  if (reviewer) {
    const { GITLAB_ALLOWED_PROJECTS: allowed, COMMANDS_PER_HOUR: commandsPerHour } = settings;
    const commandLevel = ROLE[settings.COMMAND_ROLE];
    const { DATA_DIR: folder, REPOSITORY_CACHE_MB: maxMegabytes } = settings;
    const mirrors = new Mirrors({ folder, maxMegabytes, remote: gitlabOptions(settings) });
    await mirrors
      .tidy()
      .catch((error: unknown) => logger.warn({ reason: messageOf(error) }, 'Could not tidy the mirrors'));
    const bot = {
      gitlab,
      mirrors,
      queue,
      lessons,
      logger,
      reviewer,
      allowed,
      commandLevel,
      commandsPerHour,
      turnMs: TURN_MS,
    };
    await startWorker(bot, history, settings, stopping.signal);
  }
  const port = (server?.address() as AddressInfo | undefined)?.port;
  logger.info({ role: role ?? 'web and worker', port, queue: settings.REDIS_URL ? 'redis' : 'embedded' }, 'Ready');
  return {
    port,
    refused: queue.refused,
    hasRunningJob: async () => (await queue.counts()).active > 0,
    async close(): Promise<void> {
      stopping.abort();
      server?.close();
      await queue.close();
      server?.closeAllConnections();
    },
  };
}

/** Imported on demand, so that a receiver does not carry the graph and the parsers. */
async function startWorker(
  bot: Bot & { queue: JobQueue },
  history: History,
  settings: ServiceSettings,
  stop: AbortSignal,
): Promise<void> {
  const { handleJob } = await import('../worker/handle-job.js');
  const { Sweeper } = await import('../worker/sweep.js');
  const { Monitor } = await import('../worker/monitor/monitor.js');
  const { gitlabCheck, modelCheck, trialCheck } = await import('../worker/monitor/health-checks.js');
  const { keepRecheckingThreads } = await import('../worker/monitor/thread-fates.js');
  const { startTrials } = await import('./server-trials.js');
  const monitor = new Monitor({
    history,
    logger: bot.logger,
    checkGitLab: gitlabCheck(gitlabOptions(settings)),
    checkModel: modelCheck(modelsByServer(settings).flat()),
    checkTrial: trialCheck(bot.reviewer),
  });
  bot.queue.work((job, context) => monitor.watch(job, context, (recorder) => handleJob(bot, job, context, recorder)), {
    concurrency: settings.WORKER_CONCURRENCY,
    onFailed: (job, jobId, reason) => monitor.jobFailed(job, jobId, reason),
    onStopped: () => monitor.stop(),
  });
  const sweepMs = settings.SWEEP_INTERVAL_SECONDS * 1000;
  void new Sweeper(bot).run(sweepMs, stop);
  void keepRecheckingThreads(bot, history, sweepMs, stop);
  startTrials(settings, bot.queue, bot.logger, stop);
}

/** The receiver must start while GitLab's API is down, so a lookup that fails is repeated when the user is next needed. */
function watchIdentity(gitlab: GitLab, logger: Logger): () => Promise<User | undefined> {
  let user: User | undefined;
  let lookup: Promise<void> | undefined;
  const lookUp = async (): Promise<void> => {
    try {
      user = await gitlab.self();
      logger.info({ user: user.username }, 'Signed in to GitLab');
    } catch (error) {
      logger.error({ reason: messageOf(error) }, 'Could not sign in to GitLab');
      lookup = undefined;
    }
  };
  lookup = lookUp();
  return async () => {
    if (user) return user;
    lookup ??= lookUp();
    await lookup;
    return user;
  };
}

async function listen(app: Express, { HOST, PORT }: ServiceSettings): Promise<Server> {
  const server = serverFor(app).listen(PORT, HOST);
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    throw new UsageError(`Cannot listen on ${HOST}:${PORT}: ${messageOf(error)}. Change HOST or PORT.`);
  }
}
