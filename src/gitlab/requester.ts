import { setTimeout as sleep } from 'node:timers/promises';
import {
  createRequesterFn,
  type FormattedResponse,
  type RequesterType,
  type RequestOptions,
  type ResourceOptions,
} from '@gitbeaker/requester-utils';
import { z } from 'zod';
import type { Route } from '../config/network.js';
import { GitLabError } from './gitlab-error.js';
import { RateLimit } from './rate-limit.js';
import { unreachable } from './unreachable.js';

const MAX_FILE_BYTES = 2_000_000;
/** GitLab gives a log only from its start, and its errors are at the end. */
const MAX_LOG_BYTES = 20_000_000;
const LOG_END_BYTES = 500_000;
const TIMEOUT_MS = 60_000;
const MAX_RETRY_AFTER_MS = 120_000;

const ADVICE: Record<number, string> = {
  401: 'GITLAB_TOKEN is wrong, expired or revoked: create a new one with the `api` scope.',
  403: 'The token needs the `api` scope, and its user the Developer role in the project.',
  404: "Check GITLAB_URL, and that the token's user is a member of the project.",
};

/**
 * Stands in for gitbeaker's own transport, which repeats POSTs, ignores `Retry-After`, and takes the token along
 * on a redirect to another host.
 */
export function createRequester(
  retryDelaysMs: readonly number[],
  route: Route,
  rateLimit: RateLimit = new RateLimit(),
): (resource: ResourceOptions) => RequesterType {
  return createRequesterFn(
    async (_resource, options) => options,
    async (endpoint: string, options: RequestOptions = {}): Promise<FormattedResponse> => {
      if (rateLimit.requestDelayMs > 0) await sleep(rateLimit.requestDelayMs);
      for (let attempt = 0; ; attempt += 1) {
        try {
          return await send(endpoint, options, route, rateLimit);
        } catch (error) {
          const delay = retryDelaysMs[attempt];
          if (delay === undefined || !(error instanceof GitLabError) || !error.isTransient) throw error;
          // A POST that failed may have taken effect all the same. Only a 429 is sure not to have.
          if (options.method === 'POST' && error.status !== 429) throw error;
          if ((error.retryAfterMs ?? 0) > MAX_RETRY_AFTER_MS) throw error;
          await sleep(error.retryAfterMs ?? delay);
        }
      }
    },
  );
}

async function send(
  endpoint: string,
  options: RequestOptions,
  { dispatcher, via }: Route,
  rateLimit: RateLimit,
): Promise<FormattedResponse> {
  const url = new URL(endpoint, options.prefixUrl?.replace(/\/?$/, '/'));
  url.search = options.searchParams ?? '';
  const { method, headers, body } = options;
  let response: Response;
  let bytes: Buffer | undefined;
  const isFile = url.pathname.endsWith('/raw');
  const isLog = /\/jobs\/\d+\/trace$/.test(url.pathname);
  const maxBytes = isFile ? MAX_FILE_BYTES : isLog ? MAX_LOG_BYTES : undefined;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    response = await fetch(url, { method, headers, body, dispatcher, redirect: 'manual', signal });
    bytes = await readUpTo(response, maxBytes && response.ok ? maxBytes : Number.POSITIVE_INFINITY);
  } catch (error) {
    throw unreachable(url, via, error);
  }
  rateLimit.observe(response.headers);
  const request = `${method} ${url.pathname}`;
  if (!response.ok) throw refusal(request + via, response, String(bytes));
  const answer = { status: response.status, headers: Object.fromEntries(response.headers) };
  if (!bytes) return { ...answer, body: null };
  if (isFile) return { ...answer, body: new Blob([new Uint8Array(bytes)]) };
  if (isLog) return { ...answer, body: endOf(bytes) };
  try {
    return { ...answer, body: bytes.length === 0 ? null : JSON.parse(bytes.toString()) };
  } catch {
    throw new GitLabError(response.status, `The answer to ${request} is not JSON. Check that GITLAB_URL is a GitLab.`);
  }
}

/** Undefined for a longer body, which is not read to its end. */
async function readUpTo({ body }: Response, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Less the line that the cut goes through, and the rest of a key that it may have begun: neither would be masked. */
function endOf(log: Buffer): string {
  if (log.length <= LOG_END_BYTES) return log.toString();
  return log
    .subarray(-LOG_END_BYTES)
    .toString()
    .replace(/^[^\n]*\n?(?:[^\n]{0,60}[A-Za-z0-9+/=]{40}[^\n]{0,60}\n){0,100}/, '');
}

function refusal(request: string, response: Response, text: string): GitLabError {
  const { status, headers } = response;
  const detail = headers.get('content-type')?.includes('json') ? ` ${text.slice(0, 300)}` : '';
  const retryAfter = Number(headers.get('retry-after') ?? Number.NaN);
  return new GitLabError(
    status,
    `GitLab answered ${request} with ${status}${detail}. ${adviceOn(status, text)}`.trim(),
    Number.isFinite(retryAfter) ? retryAfter * 1000 : undefined,
    reasonIn(text),
  );
}

function adviceOn(status: number, text: string): string {
  if (status < 400) return 'Redirects are not followed: set GITLAB_URL to the final address.';
  if (text.includes('insufficient_granular_scope')) return 'Add that permission to the fine-grained token.';
  return ADVICE[status] ?? '';
}

function reasonIn(text: string): string {
  try {
    const { message, error } = z.object({ message: z.unknown(), error: z.unknown() }).partial().parse(JSON.parse(text));
    const said = message ?? error ?? '';
    return (typeof said === 'string' ? said : JSON.stringify(said)).slice(0, 300);
  } catch {
    // A page from a proxy or load balancer holds nothing worth quoting.
    return '';
  }
}
