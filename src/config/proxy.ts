import { BlockList, isIP } from 'node:net';
import type { Settings } from './options.js';
import { UsageError } from './usage-error.js';

export interface Proxy {
  setting: 'HTTP_PROXY' | 'HTTPS_PROXY';
  /** May hold a password. */
  url: URL;
}

const THIS_MACHINE = ['localhost', '127.0.0.0/8', '::1'];

/** undici's own chooser sends loopback to the proxy, knows no address ranges, and does not tell what it chose. */
export function proxyFor(target: URL, settings: Pick<Settings, Proxy['setting'] | 'NO_PROXY'>): Proxy | undefined {
  const setting = target.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const address = settings[setting];
  const exceptions = [...THIS_MACHINE, ...(settings.NO_PROXY?.toLowerCase().match(/[^\s,]+/g) ?? [])];
  if (!address || exceptions.some((entry) => covers(entry, target))) return undefined;

  // Checked only here: a proxy that is meant for other programs must not stop a run that never uses it.
  const url = URL.parse(address.includes('://') ? address : `http://${address}`);
  if (!url || !/^https?:$/.test(url.protocol) || /%(?![\da-f]{2})/i.test(address)) {
    throw new UsageError(
      `${setting} must be a URL such as http://proxy.example.com:3128, with any password percent-encoded. ` +
        `To go without the proxy, add ${target.hostname} to NO_PROXY.`,
    );
  }
  return { setting, url };
}

/** An entry is `*`, a domain with all below it, an address or an address range, and may name a port. */
function covers(entry: string, target: URL): boolean {
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (target.port || (target.protocol === 'https:' ? '443' : '80'))) return false;
  if (name === '*') return true;
  const host = withoutBrackets(target.hostname);
  const pattern = withoutBrackets(name);
  return isIP(host) ? isInRange(host, pattern) : `.${host}`.endsWith(`.${pattern.replace(/^\*?\./, '')}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, size] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [, first = '', bits = size] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(first) !== isIP(address) || Number(bits) > size) return false;
  const subnet = new BlockList();
  subnet.addSubnet(first, Number(bits), family);
  return subnet.check(address, family);
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[|\]$/g, '');
}
