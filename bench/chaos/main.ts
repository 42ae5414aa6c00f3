import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { giveUpAfter } from '../support/lifetime.js';
import { seconds } from '../support/numbers.js';
import { buildOption, cliIn, positiveInteger } from '../support/options.js';
import { type Cluster, startCluster } from './cluster.js';
import { judge } from './oracle.js';
import { Random } from './random.js';
import { report } from './report.js';
import { runStorm } from './storm.js';
import type { Story } from './story.js';

/** Longer than any back-off that the faults can have caused. */
const STUCK_AFTER_MS = 90_000;
const MAX_SETTLING_MS = 600_000;
/** Time for one more sweep, which must find nothing to do. */
const CALM_MS = 4000;

const flags = new Command('npm run chaos --')
  .description('Reviews merge requests under faults, then counts what was lost, doubled or left stale.')
  .option('--seed <number>', 'decides the stories and the order of faults; timing still varies', positiveInteger, 1)
  .option('--mrs <count>', 'merge requests', positiveInteger, 200)
  .option('--seconds <count>', 'how long the faults last (default: 1.2 a merge request, at least 20)', positiveInteger)
  .option('--no-deadlines', 'print the times, but do not fail on them: for a busy machine')
  .addOption(buildOption())
  .addHelpText('after', '\nThe logs are kept after a failure, or with KEEP_LOGS=1.')
  .parse()
  .opts<{ seed: number; mrs: number; seconds?: number; deadlines: boolean; build: string }>();

const stormMs = (flags.seconds ?? Math.max(20, flags.mrs * 1.2)) * 1000;
giveUpAfter((stormMs + MAX_SETTLING_MS) / 1000 + 180);

const random = new Random(String(flags.seed));
const cluster = await startCluster(cliIn(flags.build), random);
console.log(`Seed ${flags.seed}: ${flags.mrs} merge requests under ${seconds(stormMs)} of faults.`);
const stories = await runStorm(cluster, random, flags.mrs, stormMs);
await settle(cluster, stories);
await cluster.stage.close();
const hasPassed = report(cluster, stories, flags.deadlines);
await cluster.redis.stop();
process.exit(hasPassed ? 0 : 1);

/** A right state is not enough while jobs remain, as one of them could still post something twice. */
async function settle({ stage, watch, hookFaults, gitlabFaults, journal }: Cluster, all: Story[]): Promise<void> {
  const startedAt = performance.now();
  let busyAt = startedAt;
  for (let now = startedAt; now - busyAt < CALM_MS; now = performance.now()) {
    const jobs = await watch.unfinishedJobs();
    if (jobs > 0 || hookFaults.inFlight > 0 || judge(stage.gitlab, stage.bot, all).length > 0) busyAt = now;
    if (now - Math.max(startedAt, gitlabFaults.lastWriteAt) > STUCK_AFTER_MS || now - startedAt > MAX_SETTLING_MS) {
      if (jobs > 0) journal.breach(`the queue did not drain: ${jobs} jobs are left`);
      console.log(`Not settled ${seconds(now - startedAt)} after the last fault.`);
      return;
    }
    await sleep(250);
  }
  console.log(`Settled ${seconds(busyAt - startedAt)} after the last fault.`);
}
