import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { decodeText } from '../config/decode-text.js';
import { messageOf } from '../config/logger.js';
import { UsageError } from '../config/usage-error.js';

const MAX_OUTPUT_BYTES = 500 * 1024 * 1024;

// The person's configuration is overridden and not dropped: it also holds safe.directory, filters and credentials.
const PLAIN_CONFIG = [
  'core.quotePath=true',
  'core.attributesFile=/dev/null',
  'diff.suppressBlankEmpty=false',
  'diff.autoRefreshIndex=true',
].flatMap((setting) => ['-c', setting]);
const CHANGES_OUTPUT = /^GIT_(DIFF_OPTS|EXTERNAL_DIFF|ATTR_SOURCE|\w+_PATHSPECS)$/;
const CHOOSES_CLONE = /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|CEILING_DIRECTORIES)$/;

/** `git diff` as it is with no configuration. */
export const PLAIN_DIFF = [
  'diff',
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
  '--src-prefix=a/',
  '--dst-prefix=b/',
  '--submodule=short',
  '--ignore-submodules=dirty',
  '--find-renames',
  '-l1000',
  '--unified=3',
  '--inter-hunk-context=0',
  '--diff-algorithm=myers',
  '--indent-heuristic',
  '-O/dev/null',
];

/** The top of the clone that holds a folder. It is found without git, which may be missing or refuse the folder. */
export function cloneAround(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : cloneAround(dirname(folder));
}

/** `problem` opens the error's message. Some commands answer with exit code 1, which `mayExitWith1` accepts. */
export async function git(
  cwd: string,
  args: string[],
  problem: string,
  mayExitWith1: boolean = false,
): Promise<string> {
  return decodeText(await gitBytes(cwd, args, problem, mayExitWith1));
}

export async function gitBytes(
  cwd: string,
  args: string[],
  problem: string,
  mayExitWith1: boolean = false,
  { input, index }: { input?: string; index?: string } = {},
): Promise<Buffer> {
  const isInClone = cloneAround(cwd) !== undefined;
  const kept = Object.entries(process.env).filter(
    ([name]) => !CHANGES_OUTPUT.test(name) && !(isInClone && CHOOSES_CLONE.test(name)),
  );
  const env = { ...Object.fromEntries(kept), GIT_ATTR_NOSYSTEM: '1', ...(index && { GIT_INDEX_FILE: index }) };
  try {
    const options = { cwd, env, maxBuffer: MAX_OUTPUT_BYTES, encoding: 'buffer' } as const;
    const run = promisify(execFile)('git', [...PLAIN_CONFIG, ...args], options);
    // If git has gone before it reads, its exit says why.
    run.child.stdin?.on('error', () => undefined).end(input);
    return (await run).stdout;
  } catch (error) {
    const { code, stdout, stderr } = error as { code?: number | string; stdout?: Buffer; stderr?: Buffer };
    if (mayExitWith1 && code === 1 && stdout) return stdout;
    const cause = typeof code === 'number' ? String(stderr) : messageOf(error);
    throw new UsageError(`${problem}.\n${cause}`.trim());
  }
}

/** For a question that git may be unable to answer, where the caller has another way. */
export function askGit(cwd: string, args: string[], mayExitWith1: boolean = false): Promise<string | undefined> {
  return git(cwd, args, 'git failed', mayExitWith1).catch(() => undefined);
}

export async function readBlob(cwd: string, hash: string | undefined): Promise<Buffer | undefined> {
  // With a full hash, a partial clone would ask its remote.
  return hash ? gitBytes(cwd, ['cat-file', 'blob', hash.slice(0, 20)], 'no blob').catch(() => undefined) : undefined;
}
