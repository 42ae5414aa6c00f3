import { setTimeout as sleep } from 'node:timers/promises';
import type { Failure } from '../../test/support/scripted-ollama.js';
import type { ServeProcess } from '../support/serve-process.js';
import { becomesTrue } from '../support/wait.js';
import type { Cluster } from './cluster.js';
import type { Fault } from './process-faults.js';
import { forward } from './relay.js';

const RECOVERY_MS = 30_000;

export function redisOutage(kind: 'kill -9' | 'frozen', longestMs: number): Fault {
  return async (cluster, random) => {
    const { redis, receivers, journal, watch } = cluster;
    journal.fault(`Redis: ${kind}`);
    watch.redisInterrupted();
    await (kind === 'frozen' ? redis.freeze() : redis.kill());
    await Promise.all([
      sleep(random.between(longestMs / 4, longestMs)),
      ...receivers.filter(({ isReady }) => isReady).map((receiver) => expectRefusals(cluster, receiver)),
    ]);
    await (kind === 'frozen' ? redis.thaw() : redis.restart());
    journal.note('Redis is back');
    for (const receiver of receivers) {
      const hasRecovered = async (): Promise<boolean> =>
        (await readiness(receiver)) === 200 && (await sendHook(cluster, receiver)) === 202;
      if (!(await becomesTrue(hasRecovered, RECOVERY_MS)))
        journal.breach(`${receiver.name} did not recover with Redis`);
    }
  };
}

async function expectRefusals(cluster: Cluster, receiver: ServeProcess): Promise<void> {
  const { journal } = cluster;
  const { pid } = receiver;
  const sentAt = performance.now();
  const statuses = await Promise.all([sendHook(cluster, receiver), readiness(receiver)]);
  const wasKilledMeanwhile = !receiver.isReady || receiver.pid !== pid;
  if (wasKilledMeanwhile) return;
  journal.refusalsMs.push(performance.now() - sentAt);
  if (statuses.some((status) => status !== 503))
    journal.breach(`without Redis, ${receiver.name} answered a hook and /readyz with ${statuses.join(' and ')}`);
}

async function readiness({ url }: ServeProcess): Promise<number> {
  return (await forward(url, { method: 'GET', path: '/readyz', headers: {}, body: Buffer.alloc(0) })).status;
}

/** For a merge request that does not exist, so that it makes up for no lost hook. */
async function sendHook({ stage }: Cluster, { url }: ServeProcess): Promise<number> {
  const event = { object_kind: 'merge_request', project: { id: 1 }, object_attributes: { iid: 1, action: 'open' } };
  const headers = { 'x-gitlab-token': stage.hookSecret };
  return (await forward(url, { method: 'POST', path: '/webhook', headers, body: Buffer.from(JSON.stringify(event)) }))
    .status;
}

export function gitlabOutage(longestMs: number): Fault {
  return async ({ gitlabFaults, journal }, random) => {
    journal.fault('GitLab: down');
    gitlabFaults.isDown = true;
    await sleep(random.between(longestMs / 4, longestMs));
    gitlabFaults.isDown = false;
  };
}

const MODEL_FAILURES: Record<string, Failure> = {
  down: { status: 503 },
  hanging: 'hang',
  'stalled in mid-stream': 'stall',
  'cut in mid-stream': 'cut',
  looping: 'loop',
};

export function modelOutages(longestMs: number): Fault[] {
  return Object.entries(MODEL_FAILURES).map(([kind, failure]) => async ({ stage: { model }, journal }, random) => {
    const requestsBefore = model.requests.length;
    model.failure = failure;
    await sleep(random.between(longestMs / 4, longestMs));
    model.failure = undefined;
    // An outage that no request ran into proves nothing.
    if (model.requests.length > requestsBefore) journal.fault(`model: ${kind}`);
  });
}
