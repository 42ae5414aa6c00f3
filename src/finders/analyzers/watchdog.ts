// A thread in the analyzer's process, whose main thread may be too busy to notice anything.

import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { type Limits, OUT_OF_MEMORY } from './limits.js';

const INTERVAL_MS = 50;

const { megabytes, parent } = workerData as Limits & { parent: number };

setInterval(() => {
  const isOrphan = process.ppid !== parent;
  if (!isOrphan && process.memoryUsage.rss() <= megabytes * 2 ** 20) return;
  try {
    if (!isOrphan) writeSync(2, `${OUT_OF_MEMORY}\n`);
  } finally {
    process.kill(process.pid, 'SIGKILL');
  }
}, INTERVAL_MS);
