import { eventToJob } from '../../src/server/event-to-job.js';
import { parseEvent } from '../../src/server/events.js';
import { handleJob } from '../../src/worker/handle-job.js';
import { Sweeper } from '../../src/worker/sweep.js';
import { startWorld } from '../support/world.js';
import { botIn } from './support.js';

const MAX_JOBS = 100;

/** A world whose hooks become jobs, which `settle` runs until none is left. */
export async function startServedWorld({ events, ...options } = {}) {
  const world = await startWorld(options);
  const worker = botIn(world);
  const { gitlab, project } = world;
  // The stand-in answers 404, and keeps what it sent.
  project.addHook({ url: `${gitlab.url}/hook`, events });
  async function settle() {
    for (let done = 0; done < MAX_JOBS; done++) {
      await gitlab.hooksDelivered();
      for (const { payload } of gitlab.deliveries.splice(0)) {
        const { job } = eventToJob(parseEvent(Buffer.from(payload)), world.bot);
        if (job) worker.jobs.push(job);
      }
      const job = worker.jobs.shift();
      if (!job) return;
      await handleJob(worker.bot, job, { signal: new AbortController().signal, jobId: '1' });
    }
    throw new Error('The jobs and hooks go round in a loop.');
  }
  await worker.bot.queue.records.setIfAbsent('v1:first-start', '0');
  const sweep = () => new Sweeper(worker.bot).sweep().then(settle);
  return { ...world, worker, settle, sweep };
}

export function statusOf(pipeline) {
  return pipeline.jobs.find(({ external }) => external)?.status;
}
