/** Small values that outlive a merge request, kept beside the queue. Keys carry the version of their format. */
export interface Records {
  get(key: string): Promise<string | undefined>;
  /** False when the key is taken. Without `ttlMs` the value is kept for good. */
  setIfAbsent(key: string, value: string, ttlMs?: number): Promise<boolean>;
  /** Gives the new count. It starts again from 0 when `ttlMs` have passed since the first. */
  increment(key: string, ttlMs: number): Promise<number>;
}
