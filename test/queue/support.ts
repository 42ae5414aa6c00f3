import { fork } from 'node:child_process';
import { once } from 'node:events';
import { pino } from 'pino';
import { expect, onTestFinished, vi } from 'vitest';
import type { Job } from '../../src/queue/jobs.js';
import type { JobContext, JobHandler } from '../../src/queue/queue.js';

export const timings = { debounceMs: 20, backoffMs: 10, pollMs: 100, stopGraceMs: 300 };

export const review = (iid, mode = 'automatic') => ({ version: 1, kind: 'review', projectId: 7, iid, mode }) as Job;
export const command = (iid, noteId) => ({ version: 1, kind: 'command', projectId: 7, iid, noteId }) as Job;

export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

export function recordingLogger() {
  const lines: string[] = [];
  return { logger: pino({ level: 'debug' }, { write: (line) => lines.push(line) }), logged: () => lines.join('') };
}

/** A handler whose runs last until the test ends them, or their signal fires. */
export function heldHandler() {
  const runs: (JobContext & { job: Job; finish(): void; fail(error: Error): void })[] = [];
  const handler: JobHandler = (job, context) =>
    new Promise((finish, fail) => {
      context.signal.addEventListener('abort', () => fail(context.signal.reason));
      runs.push({ ...context, job, finish, fail });
    });
  let taken = 0;
  async function next() {
    await eventually(() => expect(runs.length).toBeGreaterThan(taken));
    return runs[taken++];
  }
  return { handler, next, runs };
}

/** Starts a job in another process, and returns the means to kill that process outright. */
export async function runInOtherProcess(settings, job) {
  const script = new URL('./stuck-worker.ts', import.meta.url);
  const child = fork(script, [JSON.stringify({ settings, job })], { execArgv: ['--import', 'tsx'] });
  const exited = once(child, 'exit');
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  onTestFinished(kill);
  expect(await Promise.race([once(child, 'message'), exited])).toContain('running');
  return kill;
}
