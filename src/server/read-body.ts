import type { IncomingMessage } from 'node:http';
import { Refusal } from './refusal.js';

/** GitLab sends no event over 25 MB. */
const MAX_BODY_MB = 26;
export const MAX_BODY_BYTES = MAX_BODY_MB * 1024 * 1024;

/** What all requests together may hold. A signed body has to be read before anyone knows who sent it. */
const MAX_HELD_BYTES = 4 * MAX_BODY_BYTES;
/** Nearly every real event is smaller, and must get through while large bodies fill the rest. */
const SMALL_BODY_BYTES = 64 * 1024;

export type BodyReader = (request: IncomingMessage) => Promise<Buffer>;

/** Gives the raw bytes. Express's own readers take in all of an oversized body before they refuse it. */
export function createBodyReader(): BodyReader {
  let held = 0;
  return (request) =>
    new Promise((resolve, reject) => {
      const tooLarge = (): Refusal => new Refusal(413, `The body is over the limit of ${MAX_BODY_MB} MB.`);
      if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return reject(tooLarge());

      let chunks: Buffer[] = [];
      let size = 0;
      function finish(refusal?: Refusal): void {
        // After a refusal the rest flows by unread. Cutting the connection could keep the sender from seeing the answer.
        request.off('data', collect);
        if (refusal) reject(refusal);
        else resolve(Buffer.concat(chunks));
        held -= size;
        [chunks, size] = [[], 0];
      }
      function collect(chunk: Buffer): void {
        chunks.push(chunk);
        size += chunk.length;
        held += chunk.length;
        if (size > MAX_BODY_BYTES) finish(tooLarge());
        else if (held > MAX_HELD_BYTES && size > SMALL_BODY_BYTES)
          finish(new Refusal(503, 'Too many large bodies at once. Resend this event.'));
      }
      request.on('data', collect).on('end', () => finish());
      request.on('error', () => finish(new Refusal(400, 'The connection ended before the body did.')));
    });
}
