import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { startRedis, type TestRedis } from '../../test/support/redis.js';

const cleanUps: (() => void)[] = [];

process.on('exit', () => {
  for (const cleanUp of cleanUps.toReversed()) cleanUp();
});
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

/** Runs however the script ends, last in first out. Only what it does synchronously takes effect. */
export function atExit(cleanUp: () => void): void {
  cleanUps.push(cleanUp);
}

export function giveUpAfter(seconds: number): void {
  setTimeout(() => {
    console.error(`Gave up: the run took more than ${Math.round(seconds)} s.`);
    process.exit(1);
  }, seconds * 1000).unref();
}

/** It holds the logs, and so is kept after a run that failed, or with KEEP_LOGS set. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'nitless-bench-'));
  atExit(() => {
    if (process.exitCode || process.env.KEEP_LOGS) console.error(`The logs are in ${folder}`);
    else rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  return folder;
}

/** A redis-server with an append-only file, which does not outlive the script. */
export async function startOwnRedis(options?: Parameters<typeof startRedis>[0]): Promise<TestRedis> {
  const redis = await startRedis(options);
  atExit(() => void redis.kill());
  return redis;
}
