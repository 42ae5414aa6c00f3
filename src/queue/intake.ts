import { setTimeout as sleep } from 'node:timers/promises';
import type { IQueueBackend } from 'bullmq';
import type { QueueStore } from './store.js';

export interface Intake {
  backend: QueueStore['backend'];
  /** Whether the latest try to fetch a job, or to wait for one, ended in an error. */
  isFailing(): boolean;
}

/** Watches how a worker takes jobs, and rests after an error. BullMQ would ask again at once, for ever. */
export function watchIntake(store: QueueStore, restMs: number): Intake {
  const failing = new Set<string>();

  async function watched<T>(step: string, work: Promise<T>): Promise<T> {
    try {
      const result = await work;
      failing.delete(step);
      return result;
    } catch (error) {
      failing.add(step);
      await sleep(restMs, undefined, { ref: false });
      throw error;
    }
  }

  function watch(backend: IQueueBackend): IQueueBackend {
    const [moveToActive, waitForJob] = [backend.moveToActive.bind(backend), backend.waitForJob.bind(backend)];
    backend.moveToActive = (...parameters) => watched('fetch', moveToActive(...parameters));
    backend.waitForJob = (...parameters) => watched('wait', waitForJob(...parameters));
    return backend;
  }

  return { backend: (...parameters) => watch(store.backend(...parameters)), isFailing: () => failing.size > 0 };
}
