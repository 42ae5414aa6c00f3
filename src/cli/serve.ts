import { setFlagsFromString } from 'node:v8';
import { createLogger } from '../config/logger.js';
import { loadSettings, readSources } from '../config/settings.js';
import { UsageError } from '../config/usage-error.js';
import { type Role, startService } from './service.js';

export interface ServeFlags {
  role?: Role;
}

export async function serve({ role }: ServeFlags): Promise<void> {
  const secret = role === 'worker' ? [] : (['GITLAB_WEBHOOK_SECRET'] as const);
  const { environment, files } = readSources();
  const settings = loadSettings(environment, ['GITLAB_URL', 'GITLAB_TOKEN', ...secret]);
  if (role && !settings.REDIS_URL) {
    throw new UsageError(
      '--role needs REDIS_URL, since only one process can open the embedded store. Set it, or drop --role.',
    );
  }
  // On a large machine V8 lets the heap grow fourfold between collections, and syntax trees are only freed by one.
  setFlagsFromString('--heap-growing-percent=30');
  const logger = createLogger(settings.LOG_LEVEL);
  if (files.length > 0) logger.info({ files: files.map(({ path }) => path) }, 'Read the settings');
  const stopSignal = new Promise<string>((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve));
  try {
    const service = await startService(settings, logger, role);
    const cause = await Promise.race([stopSignal, service.refused]);
    if (cause instanceof UsageError) logger.error({ reason: cause.message }, 'Stopping');
    else logger.info({ signal: cause }, 'Stopping');
    await service.close();
    if (cause instanceof UsageError) throw cause;
  } finally {
    // A request to a GitLab that hangs would keep the process alive, though its job has been handed back.
    // The timer lets an error be printed first, and set the exit code.
    setTimeout(() => process.exit()).unref();
  }
}
