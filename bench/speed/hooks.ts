import { fileURLToPath } from 'node:url';
import autocannon from 'autocannon';
import { mergeRequestPayload } from '../../src/stand-in/hook-payloads.js';
import { startOwnRedis } from '../support/lifetime.js';
import { median } from '../support/numbers.js';
import type { ServeProcess } from '../support/serve-process.js';
import { Stage } from '../support/stage.js';
import { waitFor } from '../support/wait.js';
import type { Part, Target } from './part.js';
import { ReviewStream } from './review-stream.js';
import { openSample, sampleProject } from './sample-code.js';
import { slowModelDown } from './slow-model.js';

const CONNECTIONS = 10;
const ROUNDS = 3;
const MERGE_REQUESTS_PER_CONNECTION = 20;
/** That of a real merge request event. */
const BODY_BYTES = 4500;
const MODEL_CALL_MS = 50;

interface Load {
  perSecond: number;
  p99: number;
}

export const hooks: Part = async ({ cli, seconds }) => {
  const stage = await Stage.start(cli);
  const redis = await startOwnRedis();
  slowModelDown(stage, MODEL_CALL_MS);
  const bareRoute = fileURLToPath(new URL('bare-route.ts', import.meta.url));
  // One process that both receives and reviews: the harder case, as the two share a thread.
  const [bare, bot] = await Promise.all([
    stage.run('bare', ['--import', import.meta.resolve('tsx'), bareRoute]),
    stage.serve('serve', 'both', { REDIS_URL: redis.url, SWEEP_INTERVAL_SECONDS: '0' }),
  ]);
  const bodies = pushEvents(stage);
  const load = (server: ServeProcess): Promise<Load> => flood(server, stage.hookSecret, bodies, seconds);
  await load(bare);
  await load(bot);

  const reviewed = stage.addProject('team/reviewed', sampleProject(3));
  reviewed.addHook({ url: `${bot.url}/webhook`, token: stage.hookSecret });
  const stream = new ReviewStream(stage, reviewed, { backlog: 12, files: 3 });

  // In turns, so that a change in the machine's load meets both sides.
  const rounds: { bare: Load; idle: Load }[] = [];
  for (let round = 0; round < ROUNDS; round += 1) {
    await jobsRunOut(stage);
    rounds.push({ bare: await load(bare), idle: await load(bot) });
  }
  await jobsRunOut(stage);

  let isOver = false;
  const reviewing = stream.runUntil(() => isOver);
  await waitFor('the first review', () => stream.done > 0);
  const doneBefore = stream.done;
  const busy: Load[] = [];
  for (let round = 0; round < ROUNDS; round += 1) busy.push(await load(bot));
  isOver = true;
  await reviewing;
  await stage.close();
  await redis.stop();

  const baseline = summarize(
    'bare Express',
    rounds.map((round) => round.bare),
  );
  const idle = summarize(
    'nitless, idle',
    rounds.map((round) => round.idle),
  );
  const loaded = summarize(`nitless, finishing ${stream.done - doneBefore} reviews`, busy);
  return [...targetsFor('idle', idle, baseline, 70), ...targetsFor('while reviews run', loaded, baseline, 50)];
};

/** A flood leaves jobs behind, which fall due when it ends and would slow the next measurement. */
async function jobsRunOut({ gitlab }: Stage): Promise<void> {
  let [seen, changedAt] = [gitlab.requests.length, performance.now()];
  await waitFor('the worker to go idle', () => {
    if (gitlab.requests.length !== seen) [seen, changedAt] = [gitlab.requests.length, performance.now()];
    return performance.now() - changedAt > 3500;
  });
}

/** Each stores a job. They are for drafts, so that those jobs cost little when they run. */
function pushEvents(stage: Stage): string[] {
  const project = stage.addProject('team/flooded');
  return Array.from({ length: CONNECTIONS * MERGE_REQUESTS_PER_CONNECTION }, () => {
    const mr = openSample(stage, project, 1);
    mr.setDraft(true);
    const event = (): string => JSON.stringify(mergeRequestPayload(mr, { action: 'update', oldrev: mr.headSha }));
    mr.description = 'x'.repeat(Math.max(0, BODY_BYTES - event().length));
    return event();
  });
}

async function flood({ url, name }: ServeProcess, secret: string, bodies: string[], duration: number): Promise<Load> {
  const headers = { 'content-type': 'application/json', 'x-gitlab-token': secret };
  let connections = 0;
  const result = await autocannon({
    url,
    duration,
    connections: CONNECTIONS,
    // Merge requests of its own for each connection, so that no two hooks in flight are alike.
    setupClient(client) {
      const first = connections++ * MERGE_REQUESTS_PER_CONNECTION;
      const own = bodies.slice(first, first + MERGE_REQUESTS_PER_CONNECTION);
      client.setRequests(own.map((body) => ({ method: 'POST', path: '/webhook', headers, body })));
    },
  });
  const accepted = result.statusCodeStats?.['202']?.count ?? 0;
  const others = result.errors + result.non2xx + result['2xx'] - accepted;
  if (others > 0) throw new Error(`${name} did not answer ${others} hooks with 202.`);
  return { perSecond: accepted / result.duration, p99: result.latency.p99 };
}

function summarize(label: string, loads: readonly Load[]): Load {
  const rates = loads.map(({ perSecond }) => Math.round(perSecond));
  const p99s = loads.map(({ p99 }) => p99);
  console.log(`  ${label}: ${rates.join(', ')} hooks a second; p99 ${p99s.join(', ')} ms`);
  return { perSecond: median(rates), p99: median(p99s) };
}

function targetsFor(when: string, { perSecond, p99 }: Load, bare: Load, percent: number): Target[] {
  const value = (100 * perSecond) / bare.perSecond;
  return [
    { what: `throughput against bare Express, ${when}`, value, unit: '%', bound: 'at least', limit: percent },
    { what: `p99 at ${CONNECTIONS} connections, ${when}`, value: p99, unit: ' ms', bound: 'at most', limit: 25 },
  ];
}
