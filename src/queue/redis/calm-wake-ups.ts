import { setTimeout as sleep } from 'node:timers/promises';
import type { IQueueBackend } from 'bullmq';

const REST_MS = 20;

/**
 * Every delayed job that is added wakes an idle worker, only to tell it when the next one is due. With a rest after such
 * a wake-up, a flood of hooks costs a few of them instead of one each.
 */
export function calmWakeUps(backend: IQueueBackend): IQueueBackend {
  const waitForJob = backend.waitForJob.bind(backend);
  backend.waitForJob = async (...parameters) => {
    const marker = await waitForJob(...parameters);
    if (marker && marker.score > Date.now() + REST_MS) await sleep(REST_MS);
    return marker;
  };
  return backend;
}
