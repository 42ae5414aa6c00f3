import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { UsageError } from '../src/config/usage-error.js';
import { COMPOSE_PROJECT, type Compose } from './compose.js';

const POLL_MS = 15_000;
const LIMIT_MINUTES = 30;

/** Tells the time and the newest line of GitLab's log until it serves pages. */
export async function waitForBoot(
  url: string,
  compose: Compose,
  say: (line: string) => void,
  pollMs: number = POLL_MS,
): Promise<void> {
  const startedAt = Date.now();
  while (!(await servesPages(url))) {
    const waitedMs = Date.now() - startedAt;
    const hasStopped = !compose
      .read(['ps', '--services', '--filter', 'status=running'])
      .split(/\s+/)
      .includes('gitlab');
    if (hasStopped || waitedMs > LIMIT_MINUTES * 60_000) {
      throw new UsageError(
        `GitLab ${hasStopped ? 'has stopped' : `is not up after ${LIMIT_MINUTES} minutes`}. Check that Docker has ` +
          `enough memory, and see \`docker compose -p ${COMPOSE_PROJECT} logs gitlab\`.`,
      );
    }
    const newest = stripVTControlCharacters(compose.read(['logs', '--tail', '1', '--no-log-prefix', 'gitlab']));
    say(`  ${new Date(waitedMs).toISOString().slice(14, 19)}  ${newest.trim().slice(0, 100)}`);
    await sleep(pollMs);
  }
}

/** GitLab's health routes answer only inside its container. */
async function servesPages(url: string): Promise<boolean> {
  try {
    const response = await fetch(`${url}/users/sign_in`, { redirect: 'manual', signal: AbortSignal.timeout(POLL_MS) });
    await response.body?.cancel();
    return response.status < 500;
  } catch {
    // The port refuses or drops connections for most of a boot.
    return false;
  }
}
