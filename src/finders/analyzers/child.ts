import { fork } from 'node:child_process';
import type { z } from 'zod';

export interface ChildJob<T> {
  /** A module that calls `serveParent`. */
  entry: URL;
  /** All that the analyzer may see, the files' text included. */
  input: object;
  output: z.ZodType<T>;
  signal?: AbortSignal;
}

const MAX_MILLISECONDS = 60_000;
const MAX_HEAP_MB = 1200;

/** Runs an analyzer apart from us, under a cap on time and memory and with none of our environment. */
export function runInChild<T>({ entry, input, output, signal }: ChildJob<T>): Promise<T> {
  // The tests run from src/, and the child from the build.
  const built = new URL(entry.href.replace(/\/src\/(?!.*\/(src|dist)\/)/, '/dist/'));
  const execArgv = [`--max-old-space-size=${MAX_HEAP_MB}`];
  const child = fork(built, { env: {}, execArgv, signal, timeout: MAX_MILLISECONDS, killSignal: 'SIGKILL' });
  child.send(input);
  return new Promise<unknown>((resolve, reject) => {
    child.once('message', resolve).once('error', reject);
    child.once('close', (code, killedBy) => reject(new Error(`The analyzer ended with ${killedBy ?? code}.`)));
  })
    .then((answer) => output.parse(answer))
    .finally(() => child.kill('SIGKILL'));
}
