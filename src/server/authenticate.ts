import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import type { Request } from 'express';
import { UsageError } from '../config/usage-error.js';
import { createBodyReader } from './read-body.js';
import { Refusal } from './refusal.js';

/** The only shape that GitLab accepts for a signing token: a prefix, and 32 bytes in base64. */
const SIGNING_TOKEN = /^whsec_([A-Za-z\d+/]{43}=)$/;
const REPLAY_WINDOW_MINUTES = 5;

/** Gives the body of a request that comes from GitLab, and refuses any other. */
export type Authenticator = (request: Request) => Promise<Buffer>;

export function isSigningToken(secret: string): boolean {
  return SIGNING_TOKEN.test(secret);
}

export function createAuthenticator(secret: string): Authenticator {
  if (secret.trim() === '') {
    throw new UsageError('Set GITLAB_WEBHOOK_SECRET. Without it, anyone could send events to the webhook.');
  }
  const signingKey = SIGNING_TOKEN.exec(secret)?.[1];
  return signingKey ? bySignature(Buffer.from(signingKey, 'base64')) : byToken(secret);
}

function byToken(secret: string): Authenticator {
  const readBody = createBodyReader();
  const isSecret = matcherFor(Buffer.from(secret));
  return async (request: Request): Promise<Buffer> => {
    // Node decodes headers as Latin-1, so this gives back the bytes that were sent.
    if (!isSecret(Buffer.from(request.get('x-gitlab-token') ?? '', 'latin1'))) {
      throw new Refusal(
        401,
        "X-Gitlab-Token is missing or wrong. The hook's secret token must be GITLAB_WEBHOOK_SECRET.",
      );
    }
    return readBody(request);
  };
}

/** GitLab signs as the Standard Webhooks specification describes. */
function bySignature(key: Buffer): Authenticator {
  const readBody = createBodyReader();
  return async (request: Request): Promise<Buffer> => {
    const id = request.get('webhook-id');
    const timestamp = request.get('webhook-timestamp');
    const signatures = request.get('webhook-signature');
    if (!id || !timestamp || !signatures) {
      throw new Refusal(401, "The request is not signed. The hook's signing token must be GITLAB_WEBHOOK_SECRET.");
    }
    const isFresh = Math.abs(Date.now() / 1000 - Number(timestamp)) <= REPLAY_WINDOW_MINUTES * 60;
    if (!isFresh) {
      throw new Refusal(
        401,
        `webhook-timestamp is not within ${REPLAY_WINDOW_MINUTES} minutes of this server's clock.`,
      );
    }

    const body = await readBody(request);
    const mac = createHmac('sha256', key).update(`${id}.${timestamp}.`).update(body).digest('base64');
    const isExpected = matcherFor(Buffer.from(`v1,${mac}`));
    if (!signatures.split(' ').some((signature) => isExpected(Buffer.from(signature)))) {
      throw new Refusal(401, "The signature is wrong. The hook's signing token must be GITLAB_WEBHOOK_SECRET.");
    }
    return body;
  };
}

/** Compares digests, so that the time taken tells neither the expected bytes nor their number. */
export function matcherFor(expected: Buffer): (given: Buffer) => boolean {
  const digestOf = (bytes: Buffer): Buffer => hash('sha256', bytes, 'buffer');
  const expectedDigest = digestOf(expected);
  return (given: Buffer): boolean => timingSafeEqual(digestOf(given), expectedDigest);
}
