import type { Redis } from 'ioredis';
import { checkPermissions } from './permissions.js';
import { isDenied, type RedisRefusal, refusalIn } from './redis-errors.js';

const FRESH_MS = 1_000;

export interface AccessWatch {
  /** Settles with the first answer that no retry changes. */
  refused: Promise<RedisRefusal>;
  /** Rejects unless Redis takes every command. An answer is reused for a moment. */
  verify(): Promise<void>;
  /** Hears of every error, on any connection. */
  notice(error: unknown): void;
}

/** Permissions can be withdrawn at any time, so they are checked again whenever a command is denied. */
export function watchAccess(client: () => Redis, report: (error: unknown) => void): AccessWatch {
  let refuse: (refusal: RedisRefusal) => void;
  const refused = new Promise<RedisRefusal>((resolve) => {
    refuse = resolve;
  });
  let latest: { result: Promise<void>; startedAt: number } | undefined;
  let isLookingIntoDenial = false;

  async function check(): Promise<void> {
    try {
      await checkPermissions(client());
    } catch (error) {
      const refusal = refusalIn(error);
      if (refusal) refuse(refusal);
      latest = undefined;
      throw refusal ?? error;
    }
  }

  function verify(): Promise<void> {
    const now = performance.now();
    if (!latest || now - latest.startedAt > FRESH_MS) latest = { result: check(), startedAt: now };
    return latest.result;
  }

  function notice(error: unknown): void {
    const refusal = refusalIn(error);
    if (refusal) refuse(refusal);
    if (refusal || !isDenied(error) || isLookingIntoDenial) return;
    isLookingIntoDenial = true;
    void check()
      .catch(report)
      .finally(() => {
        isLookingIntoDenial = false;
      });
  }

  return { refused, verify, notice };
}
