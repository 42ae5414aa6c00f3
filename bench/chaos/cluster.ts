import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TestRedis } from '../../test/support/redis.js';
import { startOwnRedis } from '../support/lifetime.js';
import type { ServeProcess } from '../support/serve-process.js';
import { objectToBrokenCalls, Stage } from '../support/stage.js';
import { GitLabFaults } from './gitlab-faults.js';
import { HookFaults } from './hook-faults.js';
import { Journal } from './journal.js';
import { LEASE_EVENTS, QueueWatch } from './queue-watch.js';
import type { Random } from './random.js';

/** The bot's processes, all that they talk to, and the switches that break it. */
export interface Cluster {
  stage: Stage;
  journal: Journal;
  redis: TestRedis;
  watch: QueueWatch;
  receivers: ServeProcess[];
  workers: ServeProcess[];
  gitlabFaults: GitLabFaults;
  hookFaults: HookFaults;
  hookUrl: string;
  /** By name. None of them may reach a log. */
  secrets: Record<string, string>;
}

export async function startCluster(cli: string, random: Random): Promise<Cluster> {
  const stage = await Stage.start(cli);
  const journal = new Journal(join(stage.folder, 'chaos.log'));
  const [redisPassword, modelPassword] = [randomBytes(12).toString('hex'), randomBytes(12).toString('hex')];
  const redis = await startOwnRedis({ password: redisPassword, extraArguments: LEASE_EVENTS });
  const watch = new QueueWatch(redis.url, journal);
  await watch.start();

  // A model that takes a moment leaves reviews open to pushes and kills.
  const thinking = random.stream('thinking');
  stage.model.answer = (input) => sleep(thinking.between(20, 200), objectToBrokenCalls(input));

  const gitlabFaults = new GitLabFaults(stage.gitlab.url, random.stream('GitLab'), journal);
  const serve = async (name: string, role: 'web' | 'worker'): Promise<ServeProcess> =>
    stage.serve(name, role, {
      GITLAB_URL: await gitlabFaults.urlFor(name),
      // A compiler for each review would leave the run little time for faults.
      FINDER_ANALYZERS: 'false',
      OLLAMA_HOST: stage.model.url.replace('//', `//bot:${modelPassword}@`),
      REDIS_URL: redis.url,
      MODEL_TIMEOUT_SECONDS: '3',
      SWEEP_INTERVAL_SECONDS: '3',
      COMMANDS_PER_HOUR: '1000000',
      LOG_LEVEL: 'debug',
    });
  const [receivers, workers] = await Promise.all([
    Promise.all([1, 2].map((number) => serve(`receiver-${number}`, 'web'))),
    Promise.all([1, 2, 3].map((number) => serve(`worker-${number}`, 'worker'))),
  ]);
  const hookFaults = new HookFaults(receivers, random.stream('hooks'), journal);
  const secrets = {
    'the GitLab token': stage.bot.token,
    "git's login": Buffer.from(`nitless:${stage.bot.token}`).toString('base64'),
    'the webhook secret': stage.hookSecret,
    "Redis's password": redisPassword,
    "the model server's password": modelPassword,
    "the model server's login": Buffer.from(`bot:${modelPassword}`).toString('base64'),
  };
  const hookUrl = `${await hookFaults.listen()}/webhook`;
  return { stage, journal, redis, watch, receivers, workers, gitlabFaults, hookFaults, hookUrl, secrets };
}
