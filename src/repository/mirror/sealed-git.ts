import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { messageOf } from '../../config/logger.js';
import { MirrorError } from './mirror-error.js';

export interface GitCall {
  input?: string;
  mayExitWith1?: boolean;
  /** These go through the environment, which unlike an argument list is hidden from other users. */
  config?: Record<string, string>;
  signal?: AbortSignal;
}

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;
/** The first that takes its configuration from the environment. */
const OLDEST_GIT = { major: 2, minor: 31 };
// Without HOME, git finds no configuration, credential helper or .netrc of the person's.
const INHERITED = /^(PATH|PATHEXT|SYSTEMROOT|TMPDIR|TEMP|TMP|SSL_CERT_(FILE|DIR)|GIT_EXEC_PATH|LD_LIBRARY_PATH)$/i;
const SEALED = {
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_ATTR_NOSYSTEM: '1',
  GIT_TERMINAL_PROMPT: '0',
  GIT_ALLOW_PROTOCOL: 'http:https',
  LC_ALL: 'C',
};

/** Runs git on a bare repository of our own, with nothing of the machine's or the person's set-up. */
export async function sealedGit(folder: string, args: string[], call: GitCall = {}): Promise<Buffer> {
  const config = Object.entries({ 'core.hooksPath': '/dev/null', ...call.config });
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
    ...SEALED,
    ...Object.fromEntries(config.map(([key], index) => [`GIT_CONFIG_KEY_${index}`, key])),
    ...Object.fromEntries(config.map(([, value], index) => [`GIT_CONFIG_VALUE_${index}`, value])),
    GIT_CONFIG_COUNT: String(config.length),
    GIT_DIR: folder,
  };
  try {
    const options = { env, signal: call.signal, maxBuffer: MAX_OUTPUT_BYTES, encoding: 'buffer' } as const;
    const run = promisify(execFile)('git', args, options);
    // If git has gone before it reads, its exit says why.
    run.child.stdin?.on('error', () => undefined).end(call.input);
    return (await run).stdout;
  } catch (error) {
    call.signal?.throwIfAborted();
    const { code, stdout, stderr } = error as { code?: number | string; stdout?: Buffer; stderr?: Buffer };
    if (call.mayExitWith1 && code === 1 && stdout && !stderr?.length) return stdout;
    throw new Error(stderr?.length ? String(stderr).trim() : messageOf(error));
  }
}

/** Such as `2.39.5`. Throws where git is missing or too old. */
export async function gitVersion(): Promise<string> {
  const said = await sealedGit('.', ['version']).catch((error: unknown) => {
    throw new MirrorError('noGit', messageOf(error));
  });
  const [version = 'unknown', major, minor] = /(\d+)\.(\d+)\S*/.exec(String(said)) ?? [];
  if ((Number(major) - OLDEST_GIT.major || Number(minor) - OLDEST_GIT.minor) >= 0) return version;
  throw new MirrorError('noGit', `Its version is ${version}.`);
}
