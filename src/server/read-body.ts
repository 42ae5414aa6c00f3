import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal.js';

/** GitLab sends no event over 25 MB. */
const MAX_BODY_MB = 26;
export const MAX_BODY_BYTES = MAX_BODY_MB * 1024 * 1024;

/** The raw bytes. Express's own readers take in all of an oversized body before they refuse it. */
export function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => reject(new Refusal(413, `The body is over the limit of ${MAX_BODY_MB} MB.`));
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return refuse();

    let chunks: Buffer[] = [];
    let size = 0;
    request.on('data', function collect(chunk: Buffer): void {
      chunks.push(chunk);
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) return;
      // The rest flows by unread. Cutting the connection could keep the sender from seeing the answer.
      request.off('data', collect);
      chunks = [];
      refuse();
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', () => reject(new Refusal(400, 'The connection ended before the body did.')));
  });
}
