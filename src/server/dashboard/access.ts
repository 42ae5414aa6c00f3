import { createHmac } from 'node:crypto';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { matcherFor } from '../authenticate.js';
import { Refusal } from '../refusal.js';

const WRONG_PASSWORDS_PER_MINUTE = 20;

/** HTTP Basic, with any user name. It needs no session, so it works the same on any number of receivers. */
export function requirePassword(password: string): RequestHandler {
  const isPassword = matcherFor(Buffer.from(password));
  const wrongTries = new Map<string | undefined, number>();
  let countedSince = performance.now();

  return (request: Request, response: Response, next: NextFunction): void => {
    if (performance.now() - countedSince > 60_000) {
      wrongTries.clear();
      countedSince = performance.now();
    }
    const tries = wrongTries.get(request.ip) ?? 0;
    // The right password is refused too, or guessing could go on.
    if (tries >= WRONG_PASSWORDS_PER_MINUTE) {
      response.set('Retry-After', '60');
      throw new Refusal(429, 'Too many wrong passwords. Try again in a minute.');
    }
    const given = passwordIn(request);
    if (!given || !isPassword(given)) {
      if (given) wrongTries.set(request.ip, tries + 1);
      response.set('WWW-Authenticate', 'Basic realm="nitless", charset="UTF-8"');
      throw new Refusal(401, 'Sign in with any user name, and DASHBOARD_PASSWORD as the password.');
    }
    next();
  };
}

function passwordIn(request: Request): Buffer | undefined {
  const [, encoded = ''] = /^Basic +(\S+)$/i.exec(request.get('authorization') ?? '') ?? [];
  const login = Buffer.from(encoded, 'base64');
  return login.includes(':') ? login.subarray(login.indexOf(':') + 1) : undefined;
}

/** A browser sends the password along with another site's form too. That site cannot read this token off our page. */
export function formToken(password: string, action: 'retry' | 'unmute', key: string): string {
  return createHmac('sha256', password).update(`${action}:${key}`).digest('base64url');
}

export function isOwnForm(request: Request, expectedToken: string, givenToken: string): boolean {
  // Browsers send this header over HTTPS and to localhost only. `Origin` is no help: a proxy may change the host.
  const isFromHere = (request.get('sec-fetch-site') ?? 'same-origin') === 'same-origin';
  return isFromHere && matcherFor(Buffer.from(expectedToken))(Buffer.from(givenToken));
}
