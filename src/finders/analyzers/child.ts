import { fork } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import type { z } from 'zod';
import { CheckFailure } from '../check.js';
import { type Limits, OUT_OF_MEMORY } from './limits.js';

export interface ChildJob<T> {
  /** A module that calls `serveParent`. */
  entry: URL;
  /** All that the analyzer may see, the files' text included. */
  input: object;
  output: z.ZodType<T>;
  signal?: AbortSignal;
  /** The real path of a private folder that it may read and write, for an analyzer that takes no text from memory. */
  folder?: string;
  limits?: Limits;
}

const LIMITS: Limits = { seconds: 60, megabytes: 1400 };
const MAX_OUTPUT_KEPT = 4000;
const ROOT = new URL('../../../', import.meta.url);

/** Reviews that run side by side must not multiply the cap on memory. */
const turns = pLimit(2);

/** Runs an analyzer apart from us, under a cap on time and memory, with none of our environment and none of our files. */
export async function runInChild<T>(job: ChildJob<T>): Promise<T> {
  return job.output.parse(await turns(answerTo, job));
}

function answerTo({ entry, input, signal, folder, limits = LIMITS }: ChildJob<unknown>): Promise<unknown> {
  signal?.throwIfAborted();
  // The tests run from src/, and the child from the build.
  const built = fileURLToPath(entry.href.replace(`${ROOT}src/`, `${ROOT}dist/`));
  const child = fork(built, [JSON.stringify({ ...limits, parent: process.pid })], {
    cwd: dirname(built),
    env: {},
    execArgv: [`--max-old-space-size=${limits.megabytes}`, ...confinement(dirname(built), folder)],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    signal,
    killSignal: 'SIGKILL',
  });
  let output = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-MAX_OUTPUT_KEPT);
  });
  let timer: NodeJS.Timeout;
  return new Promise((resolve, reject) => {
    const fail = (what: string): void => reject(new CheckFailure(what, { cause: output.trim() }));
    timer = setTimeout(fail, limits.seconds * 1000, `ran out of time (${limits.seconds} s)`);
    child.once('message', resolve).on('error', reject);
    child.once('close', (code, killedBy) => {
      const isFull = output.includes(OUT_OF_MEMORY);
      fail(isFull ? `ran out of memory (${limits.megabytes} MB)` : `crashed (${killedBy ?? `exit code ${code}`})`);
    });
    // A child that dies before it has read this is reported by `close`, with the cause.
    child.send(input, () => undefined);
  }).finally(() => {
    clearTimeout(timer);
    child.kill('SIGKILL');
  });
}

/** Node's permission model: our code and packages can be read, only `scratch` written, and no program started. */
function confinement(entryFolder: string, scratch: string | undefined): string[] {
  const flag = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  if (!flag) return [];
  const root = fileURLToPath(ROOT);
  const folders = [join(root, 'dist'), join(root, 'data'), entryFolder, scratch ?? [], packageFolders(root)]
    .flat()
    .filter(existsSync)
    .flatMap((folder) => [folder, realpathSync(folder)]);
  const outermost = [...new Set(folders)].filter((folder) => !folders.some((other) => isInside(folder, other)));
  const readable = [...outermost, join(root, 'package.json')].map((path) => `--allow-fs-read=${path}`);
  const writable = scratch ? [`--allow-fs-write=${scratch}`] : [];
  // The watchdog is a thread, and the parsers are addons.
  return [flag, ...readable, ...writable, '--allow-worker', '--allow-addons', '--no-warnings'];
}

function isInside(folder: string, other: string): boolean {
  return folder.startsWith(join(other, '/'));
}

/** An install may hoist our packages to any folder above us. */
function packageFolders(folder: string): string[] {
  const above = dirname(folder);
  return [join(folder, 'node_modules'), ...(above === folder ? [] : packageFolders(above))];
}
