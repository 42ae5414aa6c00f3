import { readFileSync } from 'node:fs';
import { startOwnRedis } from '../support/lifetime.js';
import { Stage } from '../support/stage.js';
import type { Part, Target } from './part.js';
import { reviewsOf, tally } from './requests.js';
import { openSample, sampleProject } from './sample-code.js';

const SMALL = 10;
const LARGE = 20_000;
const SAMPLE_MS = 50;
const TICKS_A_SECOND = 100;

/** Two reviews of 10 files in a small project and in a large one. It reads /proc, and so needs Linux. */
export const repository: Part = async ({ cli }) => {
  const redis = await startOwnRedis();
  const stage = await Stage.start(cli);
  const server = await stage.serve('serve', 'both', { REDIS_URL: redis.url, SWEEP_INTERVAL_SECONDS: '0' });
  const reviewerIn = (files: number): (() => Promise<Cost>) => {
    const project = stage.addProject(`team/app${files}`, sampleProject(files));
    project.addHook({ url: `${server.url}/webhook`, token: stage.hookSecret });
    return async () => {
      const cost = await costOf(stage, server.pid ?? 0, () => reviewsOf([openSample(stage, project, 10)], server));
      const { seconds, megabytes, kilobytes, asked } = cost;
      console.log(
        `  ${files} files: ${seconds.toFixed(2)} s, ${megabytes} MB, ${kilobytes} kB by git; ${tally(asked)}`,
      );
      return cost;
    };
  };
  const [inSmall, inLarge] = [reviewerIn(SMALL), reviewerIn(LARGE)];
  const [small, first, second] = [await inSmall(), await inLarge(), await inLarge()];
  await stage.close();
  await redis.stop();
  const atMost = (what: string, value: number, unit: string, limit: number): Target => ({
    what,
    value,
    unit,
    limit,
    bound: 'at most',
  });
  return [
    atMost('processor time of the second review', second.seconds, ' s', 3),
    atMost('its peak memory', second.megabytes, ' MB', 400),
    atMost('its fetch against the first', (100 * second.kilobytes) / first.kilobytes, '%', 5),
    atMost('its requests', second.asked.length, '', 25),
    atMost('requests beyond those in the small project', first.asked.length - small.asked.length, '', 0),
  ];
};

interface Cost {
  seconds: number;
  megabytes: number;
  kilobytes: number;
  asked: string[];
}

/** Time and memory include the runs of git. */
async function costOf(stage: Stage, pid: number, work: () => Promise<void>): Promise<Cost> {
  stage.forgetTraffic();
  const before = processorSeconds(pid);
  let peak = residentKilobytes(pid);
  const sampler = setInterval(() => {
    peak = Math.max(peak, residentKilobytes(pid));
  }, SAMPLE_MS);
  await work().finally(() => clearInterval(sampler));
  const { requests } = stage.gitlab;
  return {
    seconds: processorSeconds(pid) - before,
    megabytes: Math.round(peak / 1024),
    kilobytes: Math.round(requests.reduce((sum, { git }) => sum + (git?.sentBytes ?? 0), 0) / 1024),
    asked: requests.map(({ path }) => path).filter((path) => path !== '/user'),
  };
}

function processorSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /, '').split(' ');
  // User and system time, its own and of its children.
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_A_SECOND;
}

function residentKilobytes(pid: number): number {
  const own = Number(/VmRSS:\s*(\d+)/.exec(factOf(pid, 'status'))?.[1] ?? 0);
  const children = factOf(pid, `task/${pid}/children`).match(/\d+/g)?.map(Number) ?? [];
  // Until it has become git, a child shows its parent's memory as its own.
  const gits = children.filter((child) => factOf(child, 'comm').startsWith('git'));
  return gits.reduce((sum, child) => sum + residentKilobytes(child), own);
}

function factOf(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    // The process has just ended.
    return '';
  }
}
