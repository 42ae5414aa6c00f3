import type { MergeRequest } from '../../src/stand-in/stand-in.js';
import type { ServeProcess } from '../support/serve-process.js';
import { Stage } from '../support/stage.js';
import { isReviewed } from '../support/summaries.js';
import { waitFor } from '../support/wait.js';
import type { Part, Target } from './part.js';
import { defectiveModule, openSample, sampleProject } from './sample-code.js';

const MERGE_REQUESTS = 25;
const THREADS = 10;
const SWEEPS_AN_HOUR = 12;
const PATIENCE_MS = 900_000;
const FAST_CLOCK = new URL('./fast-clock.mjs', import.meta.url).href;
const QUICK_REVIEWS = {
  SWEEP_INTERVAL_SECONDS: '0',
  WORKER_CONCURRENCY: '1',
  FINDER_RULES: 'false',
  FINDER_ANALYZERS: 'false',
  FINDER_REFERENCES: 'false',
};

/** Each gives the path of the project that holds a merge request. */
const LAYOUTS: Record<string, (index: number) => string> = {
  'five projects in one group': (index) => `team/app${index % 5}`,
  '25 top-level groups': (index) => `team${index}/app`,
};

/** Counts all that `serve` asks of GitLab, with the default settings. */
export const requests: Part = ({ cli }) =>
  Promise.all([oneReview(cli), ...Object.entries(LAYOUTS).map(([name, pathOf]) => idleHour(cli, name, pathOf))]);

async function oneReview(cli: string): Promise<Target> {
  const stage = await Stage.start(cli);
  const project = stage.addProject('team/app', sampleProject(10));
  const server = await stage.serve('serve', 'both', { SWEEP_INTERVAL_SECONDS: '0' });
  project.addHook({ url: `${server.url}/webhook`, token: stage.hookSecret });
  await reviewsOf([openSample(stage, project, 10)], server);
  // Signing in and the health check belong to no review.
  const asked = stage.gitlab.requests.map(({ path }) => path).filter((path) => path !== '/user');
  console.log(`  one review: ${tally(asked)}`);
  await stage.close();
  return { what: 'requests for a review of 10 files', value: asked.length, unit: '', bound: 'at most', limit: 25 };
}

/** The hour begins with a restart, straight after the reviews, so it includes a first look at everything. */
async function idleHour(cli: string, layout: string, pathOf: (index: number) => string): Promise<Target> {
  const stage = await Stage.start(cli);
  const reviewing = await stage.serve('reviewing', 'both', QUICK_REVIEWS);
  const paths = Array.from({ length: MERGE_REQUESTS }, (_, index) => pathOf(index));
  const mrs = [...new Set(paths)].flatMap((path) => {
    const project = stage.addProject(path);
    project.addHook({ url: `${reviewing.url}/webhook`, token: stage.hookSecret });
    const change = { author: stage.developer, title: 'A change', files: { 'a.js': defectiveModule(THREADS) } };
    return paths.filter((each) => each === path).map(() => project.openMergeRequest(change));
  });
  await reviewsOf(mrs, reviewing);
  if (mrs.some(({ discussions }) => discussions.length !== THREADS + 1))
    throw new Error(`Not every merge request has ${THREADS} threads and a summary.`);
  await reviewing.stop('SIGTERM');

  stage.forgetTraffic();
  const idle = await stage.run('idle', ['--import', FAST_CLOCK, cli, 'serve']);
  await waitFor('the hour to pass', () => !idle.isReady, PATIENCE_MS);
  if (!idle.crashes[0]?.endsWith('code 0')) throw new Error(`Before the hour was over, ${idle.crashes[0]}.`);
  const asked = stage.gitlab.requests.map(({ path }) => path);
  if (asked.filter((path) => path === '/projects').length < SWEEPS_AN_HOUR)
    throw new Error(`The hour had too few sweeps to count: ${tally(asked)}.`);
  await stage.close();
  console.log(`  ${layout}: ${tally(asked)}`);
  return { what: `requests in an idle hour, ${layout}`, value: asked.length, unit: '', bound: 'at most', limit: 299 };
}

/** By the last word in each path. */
export function tally(paths: string[]): string {
  const kinds = paths.map((path) => path.replace(/.*\/(?=\D)/, '').replace(/\d+/, ':id'));
  return [...new Set(kinds)].map((kind) => `${kinds.filter((each) => each === kind).length} ${kind}`).join(', ');
}

export async function reviewsOf(mrs: MergeRequest[], server: ServeProcess): Promise<void> {
  for (const mr of mrs) await waitFor(`the review of ${mr.url}`, () => isReviewed(mr), PATIENCE_MS);
  await waitFor('the jobs to end', async () =>
    (await (await fetch(`${server.url}/metrics`)).text()).includes('nitless_queue_jobs{state="active"} 0'),
  );
}
