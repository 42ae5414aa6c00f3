import { unescape as decodePercents } from 'node:querystring';
import type { z } from 'zod';
import { routeTo } from '../config/network.js';
import type { ModelSettings } from './backend.js';
import { Refusal, reasonIn, refusal, type ServerLabel, wrongKindOfServer } from './server-errors.js';

export interface Connection {
  /** Without credentials or a final slash. */
  baseUrl: string;
  label: ServerLabel;
  /** Like `fetch`, but any status other than 2xx becomes a `ModelError`. */
  send(url: string | URL | Request, init: RequestInit): Promise<Response>;
}

/** By default fetch gives up after 300 s of silence, which a CPU can spend on reading one prompt. */
const TIMEOUTS = { headersTimeout: 0, bodyTimeout: 0, connectTimeout: 5000 };

export function connect(
  { url, apiKey, network }: Pick<ModelSettings, 'url' | 'apiKey' | 'network'>,
  naming: Omit<ServerLabel, 'secrets' | 'isProxied'>,
): Connection {
  // fetch refuses a URL with credentials, and shows them in its error.
  const { origin, pathname, username, password } = new URL(url);
  const baseUrl = origin + pathname.replace(/\/+$/, '');
  const login = username || password ? decodePercents(`${username}:${password}`) : '';
  const basic = Buffer.from(login).toString('base64');
  const authorization = apiKey ? `Bearer ${apiKey}` : basic && `Basic ${basic}`;
  const secret = password || username;
  const { dispatcher, via } = routeTo(baseUrl, network, TIMEOUTS);
  const label: ServerLabel = {
    ...naming,
    title: `${naming.title} at ${origin}${via}`,
    isProxied: via !== '',
    secrets: [apiKey ?? '', basic, secret, decodePercents(secret)].filter(Boolean),
  };

  async function send(target: string | URL | Request, init: RequestInit): Promise<Response> {
    const headers = new Headers(init.headers);
    if (authorization) headers.set('authorization', authorization);
    // Following a redirect would send code to a host that nobody configured.
    const response = await fetch(target, { ...init, headers, dispatcher, redirect: 'manual' });
    if (!response.ok) throw refusal(label, response.status, reasonIn(jsonOrText(await response.text())));
    if (response.headers.get('content-type')?.includes('text/html')) throw wrongKindOfServer(label);
    return response;
  }

  return { baseUrl, label, send };
}

export function isNotFound(error: unknown): error is Refusal {
  return error instanceof Refusal && error.status === 404;
}

/** Resolves to undefined on a 404. */
export async function ifFound<T>(request: Promise<unknown>, schema: z.ZodType<T>): Promise<T | undefined> {
  try {
    return schema.parse(await request);
  } catch (error) {
    if (isNotFound(error)) return undefined;
    throw error;
  }
}

function jsonOrText(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return body;
  }
}
