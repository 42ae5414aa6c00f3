import { Worker } from 'node:worker_threads';

/** The child's side of `runInChild`. */
export function serveParent<Input>(analyze: (input: Input) => object | Promise<object>): void {
  const workerData: unknown = JSON.parse(process.argv[2] ?? '{}');
  new Worker(new URL('./watchdog.js', import.meta.url), { workerData }).unref();
  process.on('message', async (input) => process.send?.(await analyze(input as Input)));
}
