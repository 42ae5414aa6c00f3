import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf } from '../../config/logger.js';
import { UsageError } from '../../config/usage-error.js';

const SOCKET_NAME = /^lock-[\da-f]{8}\.sock$/;
/** macOS allows a socket's path 103 bytes and Linux 107, and Node cuts a longer one without a word. */
const MAX_SOCKET_PATH_BYTES = 100;

export interface FolderLock {
  release(): Promise<void>;
}

/**
 * The lock is a listening socket in the folder. The kernel stops it answering the moment its owner dies,
 * whereas a stored pid looks alive again when a container restarts.
 */
export async function lockFolder(folder: string): Promise<FolderLock> {
  const path = await realpath(folder);
  const lock = await (process.platform === 'win32' ? lockWithPipe(path) : lockWithSocket(path)).catch(
    (error: unknown) => {
      throw new UsageError(`Cannot lock ${folder} (${messageOf(error)}). Put DATA_DIR on a writable local disk.`);
    },
  );
  if (lock) return lock;
  throw new UsageError(
    `Another nitless process is using ${folder}. Stop it, choose another DATA_DIR, or set REDIS_URL to share a queue.`,
  );
}

/** Each contender listens under its own name before it looks for others, so two can never both win. */
async function lockWithSocket(folder: string): Promise<FolderLock | undefined> {
  const ownName = `lock-${randomBytes(4).toString('hex')}.sock`;
  return withShortPath(folder, ownName, async (shortPath: string) => {
    const server = await listen(join(shortPath, ownName));
    const release = async (): Promise<void> => {
      server.close();
      await rm(join(folder, ownName), { force: true });
    };
    let isOurs = false;
    try {
      const others = (await readdir(folder)).filter((name) => SOCKET_NAME.test(name) && name !== ownName);
      for (const name of others) {
        if (await answers(join(shortPath, name))) return undefined;
        await rm(join(folder, name), { force: true });
      }
      isOurs = true;
      return { release };
    } finally {
      if (!isOurs) await release();
    }
  });
}

/** Windows has named pipes instead, which leave no file behind. */
async function lockWithPipe(folder: string): Promise<FolderLock | undefined> {
  try {
    const server = await listen(`\\\\.\\pipe\\nitless-${createHash('sha256').update(folder).digest('hex')}`);
    return { release: async () => void server.close() };
  } catch (error) {
    if (hasCode(error, ['EADDRINUSE'])) return undefined;
    throw error;
  }
}

async function withShortPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(join(folder, name)) <= MAX_SOCKET_PATH_BYTES) return use(folder);
  const scratch = await mkdtemp(join(tmpdir(), 'nitless-'));
  try {
    await symlink(folder, join(scratch, 'data'));
    return await use(join(scratch, 'data'));
  } finally {
    await rm(scratch, { recursive: true });
  }
}

async function listen(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen(path);
  await once(server, 'listening');
  return server.unref();
}

async function answers(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    if (hasCode(error, ['ECONNREFUSED', 'ECONNRESET', 'ENOENT'])) return false;
    throw error;
  } finally {
    socket.destroy();
  }
}

function hasCode(error: unknown, codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}
