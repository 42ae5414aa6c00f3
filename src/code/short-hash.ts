import { createHash } from 'node:crypto';

/** Markers hold these, so the way they are made must not change. */
export function shortHash(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 16);
}
