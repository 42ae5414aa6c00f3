import { z } from 'zod';
import { ModelError, type ModelFailure } from './model.js';
import { tooLong } from './tokens.js';

/** How messages speak of one server. */
export interface ServerLabel {
  /** Such as `Ollama at http://gpu:11434`. */
  title: string;
  urlSetting: string;
  modelSetting: string;
  credentialAdvice: string;
  isProxied: boolean;
  /** Taken out of whatever the server says. */
  secrets: string[];
}

/** The server was reached and said no. An error in mid-stream has no status. */
export class Refusal extends ModelError {
  constructor(
    failure: ModelFailure,
    message: string,
    readonly status: number | undefined,
    readonly reason: string,
  ) {
    super(failure, message);
  }
}

const ErrorBody = z.union([
  z.object({ error: z.string() }).transform((body) => body.error),
  z.object({ error: z.object({ message: z.string() }) }).transform((body) => body.error.message),
  z.object({ message: z.string() }).transform((body) => body.message),
]);

/** Empty for a body that is no API error, such as a proxy's HTML page. */
export function reasonIn(body: unknown): string {
  return ErrorBody.safeParse(body).data ?? '';
}

const CONTEXT_EXCEEDED = /exceed\w*.{0,40}context|context (length|size|window)|maximum model length/i;

export function refusal(server: ServerLabel, status: number | undefined, said: string): ModelError {
  const reason = quotable(said, server.secrets);
  const refuse = (failure: ModelFailure, advice: string, quoted: string = reason): Refusal => {
    const what = status === undefined ? 'ended in an error' : `got HTTP ${status}`;
    return new Refusal(
      failure,
      `The request to ${server.title} ${what}${quoted && ` (${quoted})`}. ${advice}`,
      status,
      reason,
    );
  };

  if (status === 413 || (status === 400 ? /context/i : CONTEXT_EXCEEDED).test(said)) return tooLong();
  if (status === undefined || status >= 500 || status === 408 || status === 429) {
    return refuse('unavailable', "Check the server's log, its load and its free memory.");
  }
  // What a server says about a wrong key often quotes part of it.
  if (status === 401 || status === 403) return refuse('misconfigured', server.credentialAdvice, '');
  if (status < 400) {
    return refuse('misconfigured', `Redirects are not followed: set ${server.urlSetting} to the final address.`, '');
  }
  return refuse('misconfigured', `Check ${server.urlSetting} and ${server.modelSetting}.`);
}

export function wrongKindOfServer(server: ServerLabel): ModelError {
  return new ModelError(
    'misconfigured',
    `The reply from ${server.title} is not part of its API. Check that ${server.urlSetting} points at the model server.`,
  );
}

const PROXY_ADVICE = "Check the proxy and its login, or add the server's host to NO_PROXY.";
const NetworkFailure = z.object({ cause: z.object({ code: z.string() }) });

/** Explains what was thrown while talking to the server. */
export function explain(server: ServerLabel, error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  if (error instanceof z.ZodError || error instanceof SyntaxError) return wrongKindOfServer(server);

  const code = NetworkFailure.safeParse(error).data?.cause.code;
  if (code && /CERT|SSL|TLS|SIGNATURE/.test(code)) {
    return new ModelError(
      'misconfigured',
      `The TLS handshake with ${server.title} failed (${code}). Check ${server.urlSetting}, or name your certificate authority in NODE_EXTRA_CA_CERTS.`,
    );
  }
  const cause = code ?? quotable(error instanceof Error ? error.message : String(error), server.secrets);
  const advice = server.isProxied ? PROXY_ADVICE : `Check that it is running, and that ${server.urlSetting} is right.`;
  return new ModelError('unavailable', `The connection to ${server.title} failed (${cause}). ${advice}`);
}

/** Messages reach merge requests. Servers echo a request as JSON or on further lines, so the quote ends there. */
function quotable(said: string, secrets: string[]): string {
  const scrubbed = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), said);
  const [opening = ''] = scrubbed.replace(/\/\/[^\s/]+@/g, '//').split(/[\n{[]/, 1);
  return opening.slice(0, 200).trim();
}
