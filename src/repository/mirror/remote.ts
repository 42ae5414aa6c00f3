import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../config/logger.js';
import { authoritiesWith, type Network } from '../../config/network.js';
import { proxyFor } from '../../config/proxy.js';
import { sealedGit } from './sealed-git.js';

export interface Remote {
  /** Of the GitLab. Addresses in its answers are never used, so the token goes nowhere else. */
  url: string;
  token: string;
  network?: Network;
}

const FETCH_CONFIG = {
  'protocol.version': '2',
  // Git would send the token's header to wherever a redirect leads.
  'http.followRedirects': 'false',
  // As for the API.
  'http.proxyAuthMethod': 'basic',
  'http.lowSpeedLimit': '1',
  'http.lowSpeedTime': '60',
  // Even one object stays in a pack, which can be moved as a whole.
  'fetch.unpackLimit': '1',
  'gc.auto': '0',
  'maintenance.auto': 'false',
};

/** Runs a command of git's that talks to a project. `scratch` is a bare repository that nobody else uses. */
export async function askRemote(
  { url, token, network = {} }: Remote,
  projectPath: string,
  scratch: string,
  argsFor: (address: string) => string[],
  signal: AbortSignal,
): Promise<void> {
  const address = `${url}/${projectPath.split('/').map(encodeURIComponent).join('/')}.git`;
  const credentials = Buffer.from(`nitless:${token}`).toString('base64');
  const proxy = proxyFor(new URL(url), network)?.url;
  const config: Record<string, string> = { ...FETCH_CONFIG, 'http.extraHeader': `Authorization: Basic ${credentials}` };
  // With no port, git would take 1080.
  if (proxy) config['http.proxy'] = withPort(proxy);
  const bundle = join(scratch, 'authorities.pem');
  if (network.NODE_EXTRA_CA_CERTS && [new URL(url), proxy].some((hop) => hop?.protocol === 'https:')) {
    await writeFile(bundle, authoritiesWith(network.NODE_EXTRA_CA_CERTS).join('\n'));
    Object.assign(config, { 'http.sslCAInfo': bundle, 'http.proxySSLCAInfo': bundle });
  }
  try {
    await sealedGit(scratch, argsFor(address), { config, signal });
  } catch (error) {
    signal.throwIfAborted();
    // Git prints what the server says, and an error page may quote the request.
    const said = messageOf(error).replaceAll(credentials, '…').replaceAll(token, '…');
    throw new Error(said.replace(/\/\/[^/\s]*@/g, '//').slice(-500));
  } finally {
    await rm(bundle, { force: true });
  }
}

function withPort({ protocol, username, password, hostname, port }: URL): string {
  const user = username ? `${username}:${password}@` : '';
  return `${protocol}//${user}${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
}
