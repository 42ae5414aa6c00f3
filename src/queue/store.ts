import type { BackendFactory, IQueueBackend } from 'bullmq';
import type { UsageError } from '../config/usage-error.js';
import type { Records } from '../store/records.js';
import type { Shelves } from '../store/shelves.js';

export const QUEUE_NAME = 'nitless';

/** Named locks, each with one owner at a time. */
export interface Leases {
  acquire(key: string, owner: string, ttlMs: number): Promise<boolean>;
  /** False when the lease is no longer this owner's. */
  renew(key: string, owner: string, ttlMs: number): Promise<boolean>;
  release(key: string, owner: string): Promise<void>;
}

/** All that differs between Redis and the embedded database. */
export interface QueueStore {
  /** Brings its own connections, so the `connection` option that BullMQ demands stays empty. */
  backend: BackendFactory<IQueueBackend, object>;
  leases: Leases;
  records: Records;
  shelves: Shelves;
  ping(): Promise<void>;
  /** Settles when the store refuses this process for good, with the cause and the fix. */
  refused: Promise<UsageError>;
  /** The message of an error from this store, without credentials. */
  describe(error: unknown): string;
  /** Logs an error that has no caller to go to. */
  report(error: unknown): void;
  close(): Promise<void>;
}
