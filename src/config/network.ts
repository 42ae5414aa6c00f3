import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates } from 'node:tls';
import { Agent, Pool, ProxyAgent } from 'undici';
import { decodeText } from './decode-text.js';
import { messageOf } from './logger.js';
import type { Settings } from './options.js';
import { proxyFor } from './proxy.js';
import { UsageError } from './usage-error.js';

/** How to reach GitLab and the model server. Node's `fetch` reads no proxy settings, and nothing from `.env`. */
export type Network = Pick<Settings, 'HTTP_PROXY' | 'HTTPS_PROXY' | 'NO_PROXY' | 'NODE_EXTRA_CA_CERTS'>;

type Timeouts = Pick<Pool.Options, 'headersTimeout' | 'bodyTimeout' | 'connectTimeout'>;

export interface Route {
  dispatcher: RequestInit['dispatcher'];
  /** Such as ` through HTTPS_PROXY`, to follow the server's name in a message. Empty for a direct route. */
  via: string;
}

export function routeTo(url: string, network: Network = {}, timeouts: Timeouts = {}): Route {
  const target = new URL(url);
  const proxy = proxyFor(target, network);
  const authorities = [target, proxy?.url].some((hop) => hop?.protocol === 'https:') && network.NODE_EXTRA_CA_CERTS;
  const tls = authorities ? { secureContext: createSecureContext({ ca: authoritiesWith(authorities) }) } : undefined;
  const agent = proxy
    ? new ProxyAgent({
        uri: proxy.url.href,
        // Most proxies open tunnels to port 443 only, so plain HTTP is forwarded instead.
        proxyTunnel: false,
        proxyTls: tls,
        requestTls: tls,
        // Options given beside `uri` do not reach the pool that forwards.
        factory: (origin: string | URL, options: object) => new Pool(origin, { ...options, ...timeouts }),
      })
    : new Agent({ ...timeouts, connect: tls });
  // Node's typings describe its own, older copy of undici.
  return { dispatcher: agent as unknown as Route['dispatcher'], via: proxy ? ` through ${proxy.setting}` : '' };
}

/** Node's own authorities and those in a file, each as PEM. */
export function authoritiesWith(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    // Without a PEM block it may be DER, which Windows exports by default.
    const blocks = decodeText(bytes).match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [bytes];
    const extra = blocks.map((block) => new X509Certificate(block).toString());
    return [...rootCertificates, ...extra];
  } catch (error) {
    throw new UsageError(
      `Cannot read a certificate from ${file}: ${messageOf(error)}. Set NODE_EXTRA_CA_CERTS to your CA's PEM file.`,
    );
  }
}
