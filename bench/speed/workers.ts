import { createLogger } from '../../src/config/logger.js';
import { openQueue } from '../../src/queue/queue.js';
import { startOwnRedis } from '../support/lifetime.js';
import { seconds } from '../support/numbers.js';
import { Stage } from '../support/stage.js';
import { isReviewed } from '../support/summaries.js';
import { waitFor } from '../support/wait.js';
import type { Part } from './part.js';
import { openSample, sampleProject } from './sample-code.js';
import { slowModelDown } from './slow-model.js';

const WORKERS = 4;
const MODEL_CALL_MS = 200;
const DEFAULT_REVIEWS = 80;

export const workers: Part = async ({ cli, reviews = DEFAULT_REVIEWS }) => {
  const ratio = (await timeReviews(cli, 1, reviews)) / (await timeReviews(cli, WORKERS, reviews));
  return [{ what: `speed of ${WORKERS} workers against 1`, value: ratio, unit: 'x', bound: 'at least', limit: 3.6 }];
};

async function timeReviews(cli: string, workerCount: number, reviews: number): Promise<number> {
  const stage = await Stage.start(cli);
  const redis = await startOwnRedis();
  const settings = { REDIS_URL: redis.url, SWEEP_INTERVAL_SECONDS: '0' };
  await Promise.all(Array.from({ length: workerCount }, (_, n) => stage.serve(`worker-${n}`, 'worker', settings)));
  const project = stage.addProject('team/app', sampleProject(1));
  // Straight into the queue and with no debounce, which would add the same seconds to both sides.
  const queue = await openQueue({ redisUrl: redis.url, dataDir: '', debounceMs: 0, logger: createLogger('warn') });

  async function review(count: number): Promise<number> {
    const mrs = Array.from({ length: count }, () => openSample(stage, project, 1));
    stage.forgetTraffic();
    const startedAt = performance.now();
    for (const { iid } of mrs)
      await queue.add({ version: 1, kind: 'review', mode: 'automatic', projectId: project.id, iid });
    for (const mr of mrs) await waitFor(`the review of !${mr.iid}`, () => isReviewed(mr));
    return performance.now() - startedAt;
  }

  // A process's first review loads the rules and grammars.
  await review(workerCount * 4);
  slowModelDown(stage, MODEL_CALL_MS);
  const tookMs = await review(reviews);
  const calls = `${stage.model.requests.length} model calls of ${MODEL_CALL_MS} ms`;
  console.log(`  ${workerCount} at work: ${reviews} reviews with ${calls} in ${seconds(tookMs)}`);
  await queue.close();
  await stage.close();
  await redis.stop();
  return tookMs;
}
