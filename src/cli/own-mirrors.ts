import { randomUUID } from 'node:crypto';
import { accessSync, constants, mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cacheFolder } from '../config/cache-folder.js';
import { messageOf } from '../config/logger.js';
import type { Environment, SettingsWith } from '../config/settings.js';
import { gitlabOptions } from '../gitlab/gitlab.js';
import { Mirrors } from '../repository/mirror/mirrors.js';

/** The mirrors of a command, which runs in somebody's project and must leave nothing there. */
export async function withOwnMirrors<T>(
  settings: SettingsWith<'GITLAB_URL' | 'GITLAB_TOKEN'>,
  say: (message: string) => void,
  use: (mirrors: Mirrors) => Promise<T>,
): Promise<T> {
  const maxMegabytes = settings.REPOSITORY_CACHE_MB;
  const cache = lastingFolder(process.env);
  const isKept = cache !== undefined && (maxMegabytes === 0 || canWriteIn(cache));
  // The mirror makes it when it first needs it, and falls back to the API if it cannot.
  const folder = isKept ? cache : join(tmpdir(), `nitless-${randomUUID()}`);
  const mirrors = new Mirrors({ folder, maxMegabytes, remote: gitlabOptions(settings) });
  await mirrors.tidy().catch((error: unknown) => say(`Could not tidy ${folder}: ${messageOf(error)}`));
  try {
    return await use(mirrors);
  } finally {
    if (!isKept) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** None without a home, nor in a pipeline, where the runner's next job may be another project's. */
function lastingFolder(shell: Environment): string | undefined {
  const hasHome = shell.XDG_CACHE_HOME || shell.HOME || shell.USERPROFILE;
  return hasHome && !shell.GITLAB_CI ? cacheFolder(shell) : undefined;
}

function canWriteIn(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    // A container's home is often read-only.
    return false;
  }
}
