import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { startOwnRedis } from '../support/lifetime.js';
import { median, seconds } from '../support/numbers.js';
import type { ServeProcess } from '../support/serve-process.js';
import { Stage } from '../support/stage.js';
import type { Part, Target } from './part.js';
import { ReviewStream } from './review-stream.js';
import { sampleProject } from './sample-code.js';

const DEFAULT_REVIEWS = 5000;
const FILES_PER_REVIEW = 2;
const STRETCHES = 5;
const SAMPLES_PER_STRETCH = 20;
/** Enough that the worker never waits for a debounce to end. */
const BACKLOG = 100;

export const memory: Part = async ({ cli, reviews = DEFAULT_REVIEWS }) => {
  const redis = await startOwnRedis();
  const withRedis = await measure(cli, reviews, 'with Redis', { REDIS_URL: redis.url }, 250);
  await redis.stop();
  return [...withRedis, ...(await measure(cli, reviews, 'embedded', {}, 500))];
};

async function measure(
  cli: string,
  reviews: number,
  store: string,
  settings: Record<string, string>,
  limitMb: number,
): Promise<Target[]> {
  const stage = await Stage.start(cli);
  const bot = await stage.serve('serve', 'both', settings);
  const project = stage.addProject('team/app', sampleProject(FILES_PER_REVIEW));
  project.addHook({ url: `${bot.url}/webhook`, token: stage.hookSecret });
  const atStart = await residentMb(bot);

  const stream = new ReviewStream(stage, project, { backlog: BACKLOG, files: FILES_PER_REVIEW });
  const startedAt = performance.now();
  const samples: number[] = [];
  const sampleCount = STRETCHES * SAMPLES_PER_STRETCH;
  while (samples.length < sampleCount) {
    await stream.runUntil(() => stream.done >= (reviews * (samples.length + 1)) / sampleCount);
    samples.push(await residentMb(bot));
  }
  const took = seconds(performance.now() - startedAt);
  await stage.close();

  const medians = Array.from({ length: STRETCHES }, (_, index) =>
    median(samples.slice(index * SAMPLES_PER_STRETCH, (index + 1) * SAMPLES_PER_STRETCH)),
  );
  console.log(
    `  ${store}: ${stream.done} reviews in ${took}; ${atStart} MB at the start, then ${medians.join(', ')} MB`,
  );
  // The first fifth is left out: the heap and the compiled code are still growing to their working size.
  const growth = (medians.at(-1) ?? Number.NaN) / (medians[1] ?? Number.NaN);
  return [
    {
      what: `peak resident memory, ${store}`,
      value: Math.max(...samples),
      unit: ' MB',
      bound: 'at most',
      limit: limitMb,
    },
    { what: `last fifth against the second, ${store}`, value: growth, unit: 'x', bound: 'at most', limit: 1.1 },
  ];
}

async function residentMb({ pid }: ServeProcess): Promise<number> {
  const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)]);
  return Math.round(Number(stdout) / 1024);
}
