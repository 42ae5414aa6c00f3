import { messageOf } from '../config/logger.js';
import { GitLabError } from './gitlab-error.js';

const FIXES: [symptom: RegExp, fix: string][] = [
  [/altnames/i, 'Use a name in GITLAB_URL that the certificate lists.'],
  [/certificate (has expired|is not yet valid)/i, "Renew the certificate, or set this machine's clock."],
  [/certificate/i, "Name your CA's file in NODE_EXTRA_CA_CERTS."],
  [/wrong version number|packet length too long/i, 'That port speaks no TLS: begin GITLAB_URL with http://.'],
];

/** For a request that got no answer. `via` names the proxy, if one was used. */
export function unreachable(url: URL, via: string, error: unknown): GitLabError {
  const cause = messageOf(rootCause(error)).trim() || 'connection refused';
  const otherwise = via ? `Check the proxy and its login, or add ${url.hostname} to NO_PROXY.` : 'Check GITLAB_URL.';
  const fix = FIXES.find(([symptom]) => symptom.test(cause))?.[1] ?? otherwise;
  return new GitLabError(undefined, `Cannot reach GitLab at ${url.origin}${via}: ${cause}. ${fix}`);
}

function rootCause(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootCause(error.cause) : error;
}
