import { readFileSync } from 'node:fs';
import { median, seconds, sum } from '../support/numbers.js';
import { summariesOf } from '../support/summaries.js';
import type { Cluster } from './cluster.js';
import { plantedToken } from './defects.js';
import { isOwedReview, judge, PROBLEM_KINDS } from './oracle.js';
import { LOGGED_TOKEN, statusesIn } from './pipelines.js';
import type { Story } from './story.js';
import { defectThreadsOf } from './threads.js';

const MAX_LISTED = 40;

/** Prints the outcome, and tells whether the run passed. */
export function report(cluster: Cluster, stories: readonly Story[], holdsToDeadlines: boolean): boolean {
  const { stage, journal, watch, receivers, workers } = cluster;
  console.log('\nFaults');
  for (const [kind, count] of [...journal.faults].sort(([a], [b]) => a.localeCompare(b))) row(kind, count);

  const threads = stories.flatMap(({ mr }) => defectThreadsOf(mr, stage.bot));
  console.log('\nWork');
  row('merge requests', `${stories.length}, of which ${stories.filter(isOwedReview).length} end up owed a review`);
  row('pushes', sum(stories.map(({ mr }) => mr.versions.length - 1)));
  row('commands', sum(stories.map(({ commands }) => commands.length)));
  row('defects planted', sum(stories.map(({ defects }) => defects.length)));
  row('threads', `${threads.length}, of which the bot resolved ${threads.filter((each) => each.botReplies).length}`);
  const pipelines = stories.flatMap((story) => story.pipelines);
  row('pipelines', `${pipelines.length}, with ${pipelines.flatMap(statusesIn).length} commit statuses`);
  row(
    'summaries that tell of a failed job',
    stories.filter(({ mr }) => /went wrong/.test(summariesOf(mr).join())).length,
  );
  row('writes by the bot while faults were on', cluster.gitlabFaults.writesUnderFaults);

  console.log('\nLongest times');
  const overdue = [
    timeRow('takeover after kill -9', watch.takeoversMs, 15_000),
    timeRow('exit on SIGTERM', journal.exitsMs, 10_000),
    timeRow('503 without Redis', journal.refusalsMs, 2000),
  ].flat();

  const problems = judge(stage.gitlab, stage.bot, stories);
  const failures: Record<string, string[]> = {
    ...Object.fromEntries(
      PROBLEM_KINDS.map((kind) => [kind, problems.filter((each) => each.kind === kind).map(({ what }) => what)]),
    ),
    'secrets in logs': leaksIn(cluster, stories),
    crashes: [...receivers, ...workers].flatMap(({ crashes }) => crashes),
    'broken promises': [...journal.breaches, ...(holdsToDeadlines ? overdue : [])],
  };
  console.log('\nOutcome');
  for (const [kind, list] of Object.entries(failures)) {
    row(kind, list.length);
    for (const what of list.slice(0, MAX_LISTED)) console.log(`    ${what}`);
  }
  return Object.values(failures).every((list) => list.length === 0);
}

function row(label: string, value: string | number): void {
  console.log(`  ${label.padEnd(42)}${value}`);
}

/** Gives a complaint if the limit was missed. */
function timeRow(label: string, timesMs: readonly number[], limitMs: number): string[] {
  const longest = Math.max(0, ...timesMs);
  const spread = `median ${seconds(median(timesMs))} of ${timesMs.length}; target ${seconds(limitMs)}`;
  row(label, timesMs.length > 0 ? `${seconds(longest)} (${spread})` : 'none seen');
  return longest > limitMs ? [`${label} took ${seconds(longest)}`] : [];
}

function leaksIn({ receivers, workers, secrets }: Cluster, stories: readonly Story[]): string[] {
  const planted = stories.flatMap(({ defects }) => defects).filter(({ kind }) => kind === 'secret');
  const all = [
    ...Object.entries(secrets),
    ["the token in jobs' logs", LOGGED_TOKEN] as const,
    ...planted.map((defect) => [`the token planted as ${defect.name}`, plantedToken(defect)] as const),
  ];
  return [...receivers, ...workers].flatMap(({ name, logFile }) => {
    const log = readFileSync(logFile, 'utf8');
    return all.filter(([, secret]) => log.includes(secret)).map(([what]) => `${what} is in the log of ${name}`);
  });
}
