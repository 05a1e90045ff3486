import { BlockList, isIP } from 'node:net';
import { PortolanError } from '../../shared/errors.js';
import { isLoopbackHost } from '../../shared/loopback.js';

/** The host as sockets want it: an IPv6 address without its brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

function isLoopback(url: URL): boolean {
  return isLoopbackHost(hostOf(url));
}

/** Errors never quote the address, as it may hold a password. */
export function parseAggregatorUrl(text: string, allowHttp: boolean): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new PortolanError('--aggregator is not an address such as https://portolan.example.com.');
  }
  if (url.username || url.password || url.search || url.hash) {
    throw new PortolanError('--aggregator may not hold credentials or a query.', 'Put the token in PORTOLAN_TOKEN.');
  }
  if (url.protocol === 'http:' && !isLoopback(url) && !allowHttp) {
    throw new PortolanError(
      `Plain HTTP to ${url.host} would send the token unencrypted.`,
      'Use https://, or pass --allow-http if you trust the network.',
    );
  }
  return url;
}

/** The proxy that the environment names for this address. */
export function proxyFor(url: URL, env: NodeJS.ProcessEnv): URL | undefined {
  const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const text = env[name.toLowerCase()] || env[name];
  const exceptions = (env.no_proxy || env.NO_PROXY || '').toLowerCase().split(/[\s,]+/);
  if (!text || exceptions.some((exception) => covers(exception, url))) return undefined;
  const full = text.includes('://') ? text : `http://${text}`;
  const proxy = URL.canParse(full) ? new URL(full) : undefined;
  if (proxy?.protocol !== 'https:' && proxy?.protocol !== 'http:') {
    if (isLoopback(url)) return undefined;
    throw new PortolanError(
      `${name} is not an http:// or https:// address.`,
      'Write it as http://USER:PASSWORD@HOST:PORT, with special characters in the password percent-encoded.',
    );
  }
  // To a proxy on another machine, loopback would mean that machine.
  return isLoopback(url) && !isLoopback(proxy) ? undefined : proxy;
}

/** An entry of NO_PROXY is `*`, a domain with its subdomains, an address or a range, with an optional port. */
function covers(entry: string, url: URL): boolean {
  const host = hostOf(url);
  if (entry === '*' || entry === host) return true;
  const [, network = '', bits] = /^(.+)\/(\d{1,3})$/.exec(entry) ?? [];
  if (isIP(network)) {
    const family = isIP(network) === 4 ? 'ipv4' : 'ipv6';
    if (isIP(host) !== isIP(network) || Number(bits) > (family === 'ipv4' ? 32 : 128)) return false;
    const range = new BlockList();
    range.addSubnet(network, Number(bits), family);
    return range.check(host, family);
  }
  const [, name, port] = /^\*?\.?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
  if (!name || (port && Number(port) !== portOf(url))) return false;
  return url.hostname === name || (!isIP(host) && host.endsWith(`.${name}`));
}
