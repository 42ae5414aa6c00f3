import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { atExit } from '../support/lifetime.js';
import { seconds } from '../support/numbers.js';
import { Stage } from '../support/stage.js';
import { isReviewed } from '../support/summaries.js';
import type { Part } from './part.js';
import { openSample, sampleProject } from './sample-code.js';

const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

interface Cost {
  cpuMs: number;
  peakMb: number;
}

/** Our own time is the processor time of `review --post`. The stand-in and the model run in another process. */
export const files: Part = async ({ cli, files: most }) => {
  const stage = await Stage.start(cli);
  const fewer = Math.max(2, Math.round(most / 10));
  const [single, small, large] = [await costOf(stage, 1), await costOf(stage, fewer), await costOf(stage, most)];
  await stage.close();

  // What a review of one file costs is start-up.
  const smallMs = (small.cpuMs - single.cpuMs) / (fewer - 1);
  const largeMs = (large.cpuMs - single.cpuMs) / (most - 1);
  const [bound, against] = ['at most', `${most} files against ${fewer}`] as const;
  return [
    { what: `own time a file, of ${fewer}`, value: smallMs, unit: ' ms', bound, limit: 20 },
    { what: `own time a file, of ${most}`, value: largeMs, unit: ' ms', bound, limit: 20 },
    { what: `own time a file, ${against}`, value: largeMs / smallMs, unit: 'x', bound, limit: 1.1 },
    { what: `peak memory, ${against}`, value: large.peakMb / small.peakMb, unit: 'x', bound, limit: most / fewer },
  ];
};

async function costOf(stage: Stage, count: number): Promise<Cost> {
  const mr = openSample(stage, stage.addProject(`team/files-${count}`, sampleProject(count)), count);
  stage.forgetTraffic();
  const startedAt = performance.now();
  const env = { ...stage.env, REVIEW_TOKEN_BUDGET: '1000000000' };
  const command = ['--import', REPORT_USAGE, stage.cli, 'review', mr.url, '--post'];
  const running = promisify(execFile)(process.execPath, command, { cwd: stage.folder, env, maxBuffer: 2 ** 26 });
  atExit(() => running.child.kill('SIGKILL'));
  const { stderr } = await running;
  if (!isReviewed(mr)) throw new Error(`The review of ${count} files is not complete:\n${stderr}`);

  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? '');
  const cost = { cpuMs: (usage.userCPUTime + usage.systemCPUTime) / 1000, peakMb: usage.maxRSS / 1024 };
  const times = `${seconds(cost.cpuMs)} of our own in ${seconds(performance.now() - startedAt)}`;
  const requests = `${stage.model.requests.length} model and ${stage.gitlab.requests.length} GitLab requests`;
  console.log(`  ${count} changed: ${times}, ${requests}, peak ${Math.round(cost.peakMb)} MB`);
  return cost;
}
