import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { z } from 'zod';

export type MarkerKind = 'summary' | 'finding' | 'fixed' | 'reopened' | 'reply';

const VERSION = 1;
// Only the last line counts: quoted code further up may look like a marker.
const MARKER = /(?:^|\n)<!-- nitless:([a-z]+):v(\d+) ([A-Za-z0-9+/=]*) -->\s*$/;
const MAX_DATA_BYTES = 32 * 1024 * 1024;

/** A hidden last line for a note. Anyone can type one, so it counts only in a note by the bot's user. */
export function writeMarker(kind: MarkerKind, data: unknown): string {
  return `<!-- nitless:${kind}:v${VERSION} ${deflateRawSync(JSON.stringify(data)).toString('base64')} -->`;
}

export function hasMarker(body: string, kind?: MarkerKind): boolean {
  const found = MARKER.exec(body)?.[1];
  return found !== undefined && (kind === undefined || found === kind);
}

/** Undefined for a marker that is absent, damaged or of a later version: what it held is worked out again. */
export function readMarker<T>(body: string, kind: MarkerKind, schema: z.ZodType<T>): T | undefined {
  const [, found, version, data = ''] = MARKER.exec(body) ?? [];
  if (found !== kind || Number(version) !== VERSION) return undefined;
  try {
    const json = inflateRawSync(Buffer.from(data, 'base64'), { maxOutputLength: MAX_DATA_BYTES }).toString();
    return schema.safeParse(JSON.parse(json)).data;
  } catch {
    return undefined;
  }
}

export function withoutMarker(body: string): string {
  return body.replace(MARKER, '').trimEnd();
}
