import { Redis } from 'ioredis';
import type { Journal } from './journal.js';

/** Makes Redis announce when a key is set, renewed or runs out. */
export const LEASE_EVENTS = ['--notify-keyspace-events', 'K$gx'];

const LEASES = '__keyspace@0__:nitless:lease:*';
const QUEUE = 'bull:nitless';

/** Looks into Redis to time takeovers and to tell when the work is done. The verdict does not rest on it. */
export class QueueWatch {
  /** From a worker's kill until another held its merge request, where Redis was up all the while. */
  readonly takeoversMs: number[] = [];
  private readonly kills: number[] = [];
  private readonly renewedAt = new Map<string, number>();
  private readonly orphanedAt = new Map<string, number>();
  private readonly client: Redis;
  private readonly subscriber: Redis;

  constructor(url: string, journal: Journal) {
    this.client = new Redis(url, { retryStrategy: () => 200, maxRetriesPerRequest: null });
    this.subscriber = this.client.duplicate();
    for (const connection of [this.client, this.subscriber])
      connection.on('error', (error: Error) => journal.note('the watcher cannot reach Redis', error.message));
    this.subscriber.on('pmessage', (_pattern: string, lease: string, event: string) => this.onLease(lease, event));
  }

  async start(): Promise<void> {
    await this.subscriber.psubscribe(LEASES);
  }

  workerKilled(): void {
    this.kills.push(performance.now());
  }

  redisInterrupted(): void {
    this.renewedAt.clear();
    this.orphanedAt.clear();
  }

  async unfinishedJobs(): Promise<number> {
    const lists = ['wait', 'active'].map((name) => this.client.llen(`${QUEUE}:${name}`));
    const sets = ['delayed', 'prioritized'].map((name) => this.client.zcard(`${QUEUE}:${name}`));
    return (await Promise.all([...lists, ...sets])).reduce((total, count) => total + count);
  }

  private onLease(lease: string, event: string): void {
    const now = performance.now();
    if (event === 'expire') this.renewedAt.set(lease, now);
    // A lease runs out only if its holder is gone: that is the first worker killed since it was last renewed.
    if (event === 'expired') {
      const killedAt = this.kills.find((time) => time >= (this.renewedAt.get(lease) ?? now));
      if (killedAt !== undefined) this.orphanedAt.set(lease, killedAt);
    }
    const orphanedAt = this.orphanedAt.get(lease);
    if (event === 'set' && orphanedAt !== undefined) {
      this.takeoversMs.push(now - orphanedAt);
      this.orphanedAt.delete(lease);
    }
  }
}
