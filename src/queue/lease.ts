import { randomUUID } from 'node:crypto';
import type { QueueStore } from './store.js';

export interface HeldLease {
  /** Fires when someone else holds the lease, or soon could. */
  lost: AbortSignal;
  /** Stops renewing, and leaves the lease to run out. */
  abandon(): void;
  release(): Promise<void>;
}

/** The holder gives up this far into an unrenewed lease, which leaves it time to stop before the next one starts. */
const TRUSTED_SHARE = 0.85;
const RENEWALS_PER_LEASE = 6;

/** Takes a lease and keeps it renewed. Undefined when it is someone else's. */
export async function takeLease(
  store: Pick<QueueStore, 'leases' | 'report'>,
  key: string,
  ttlMs: number,
): Promise<HeldLease | undefined> {
  const owner = randomUUID();
  const firstAskedAt = performance.now();
  if (!(await store.leases.acquire(key, owner, ttlMs))) return undefined;

  const lost = new AbortController();
  const renewals = setInterval(() => renew().catch(store.report), ttlMs / RENEWALS_PER_LEASE);
  let expiry = expireFrom(firstAskedAt);
  let isHeld = true;

  // Counted from the question, since the store's clock started before its answer arrived.
  function expireFrom(askedAt: number): NodeJS.Timeout {
    return setTimeout(lose, Math.max(0, askedAt + ttlMs * TRUSTED_SHARE - performance.now()));
  }

  async function renew(): Promise<void> {
    const askedAt = performance.now();
    const isRenewed = await store.leases.renew(key, owner, ttlMs);
    if (!isHeld) return;
    if (!isRenewed) return lose();
    clearTimeout(expiry);
    expiry = expireFrom(askedAt);
  }

  function lose(): void {
    abandon();
    lost.abort(new Error('the lease was lost'));
  }

  function abandon(): void {
    isHeld = false;
    clearInterval(renewals);
    clearTimeout(expiry);
  }

  async function release(): Promise<void> {
    abandon();
    // The job's outcome stands either way: a lease that is not released runs out.
    await store.leases.release(key, owner).catch(store.report);
  }

  return { lost: lost.signal, abandon, release };
}
