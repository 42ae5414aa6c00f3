import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { takeLease } from '../../src/queue/lease.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const take = (renew) =>
  takeLease({ leases: { acquire: async () => true, renew, release: async () => {} }, report: () => {} }, 'key', 9_000);

it('holds a lease for as long as it is renewed, through a failed renewal', async () => {
  const lease = await take(vi.fn().mockRejectedValueOnce(new Error('timeout')).mockResolvedValue(true));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(lease.lost.aborted).toBe(false);
  await lease.release();
  expect(vi.getTimerCount()).toBe(0);
});

it('gives a lease up before it runs out when the store is silent', async () => {
  const lease = await take(() => new Promise(() => {}));
  await vi.advanceTimersByTimeAsync(8_000);
  expect(lease.lost.aborted).toBe(true);
});
