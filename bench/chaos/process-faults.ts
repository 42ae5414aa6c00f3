import { setTimeout as sleep } from 'node:timers/promises';
import type { ServeProcess } from '../support/serve-process.js';
import { becomesTrue } from '../support/wait.js';
import type { Cluster } from './cluster.js';
import type { Random } from './random.js';

export type Fault = (cluster: Cluster, random: Random) => Promise<void>;

const AIM_FOR_MS = 8000;
/** Most writes are edits of the summary. Aiming at each sort in turn reaches the rare ones too. */
const AIMS = [/^POST .*draft_notes$/, /bulk_publish$/, /\/statuses\//, /^POST .*(\/notes|award_emoji)$/, /./];

export const killWorker: Fault = async ({ workers, journal, watch }, random) => {
  const worker = random.pick(workers);
  if (!worker) return;
  journal.fault('worker: kill -9', worker.name);
  watch.workerKilled();
  await worker.stop();
  await worker.start();
};

export const killWorkerAfterWrite: Fault = async ({ workers, journal, watch, gitlabFaults }, random) => {
  const aim = random.pick(AIMS) ?? /./;
  let hit: { worker: ServeProcess; ended: Promise<unknown> } | undefined;
  gitlabFaults.afterWrite = (writer, request) => {
    const worker = workers.find(({ name, isReady }) => isReady && name === writer);
    if (hit || !worker || !aim.test(request)) return;
    journal.fault('worker: kill -9 right after a write', `${writer} ${request}`);
    watch.workerKilled();
    hit = { worker, ended: worker.stop() };
  };
  await becomesTrue(() => hit !== undefined || !gitlabFaults.isOn, AIM_FOR_MS);
  gitlabFaults.afterWrite = undefined;
  await hit?.ended;
  await hit?.worker.start();
};

export function terminate(role: 'worker' | 'receiver'): Fault {
  return async ({ workers, receivers, journal }, random) => {
    const target = random.pick(role === 'worker' ? workers : receivers);
    if (!target) return;
    journal.fault(`${role}: SIGTERM`, target.name);
    const sentAt = performance.now();
    const code = await target.stop('SIGTERM');
    journal.exitsMs.push(performance.now() - sentAt);
    if (code !== 0) journal.breach(`${target.name} did not exit with 0 on SIGTERM, but with ${code}`);
    await target.start();
  };
}

export const killReceiver: Fault = async ({ receivers, journal }, random) => {
  const receiver = random.pick(receivers);
  if (!receiver) return;
  journal.fault('receiver: kill -9', receiver.name);
  await receiver.stop();
  await sleep(random.between(0, 1000));
  await receiver.start();
};
