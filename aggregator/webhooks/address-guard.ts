// An organization's administrator chooses a webhook's address, and must not reach the operator's network through it.
import { lookup } from 'node:dns';
import { BlockList, isIP, type LookupFunction } from 'node:net';
import { PortolanError } from '../../shared/errors.js';
import { RequestError } from '../store/errors.js';

const PRIVATE_IPV4 = [
  ...['0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12', '192.0.0.0/24'],
  ...['192.0.2.0/24', '192.88.99.0/24', '192.168.0.0/16', '198.18.0.0/15', '198.51.100.0/24', '203.0.113.0/24'],
  '224.0.0.0/3',
];
/** Parts of the public range that are for documentation, or that carry an IPv4 address inside. */
const SPECIAL_IPV6 = ['2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20'];

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

function listOf(ranges: readonly string[]): BlockList {
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(range) ?? [];
    const width = isIP(address) === 6 ? 128 : 32;
    if (!isIP(address) || Number(bits) > width) {
      throw new PortolanError(`"${range}" is not an address or a range.`, 'Write it as 10.1.2.3 or 10.1.0.0/16.');
    }
    list.addSubnet(address, Number(bits ?? width), familyOf(address));
  }
  return list;
}

const reserved = listOf([...PRIVATE_IPV4, ...SPECIAL_IPV6]);
const publicIpv6 = listOf(['2000::/3']);

function refusal(host: string): RequestError {
  const advice = 'The operator can allow it with `serve --webhook-allow RANGE`.';
  return new RequestError(400, `Webhooks are not sent to private addresses, and ${host} is one.`, advice);
}

export class AddressGuard {
  private readonly allowed: BlockList;

  /** `allowed` lists the private addresses and ranges that the operator permits. */
  constructor(allowed: readonly string[]) {
    this.allowed = listOf(allowed);
  }

  permits(address: string): boolean {
    if (!isIP(address)) return false;
    const family = familyOf(address);
    if (this.allowed.check(address, family)) return true;
    return !reserved.check(address, family) && (family === 'ipv4' || publicIpv6.check(address, family));
  }

  /** Checks what can be known without DNS. A name is checked by `lookup`, at each connection. */
  checkUrl(text: string): void {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (!url || !['https:', 'http:'].includes(url.protocol) || url.username || url.password) {
      throw new RequestError(400, "A webhook's address must be an http or https URL with no user name or password.");
    }
    const host = url.hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) && !this.permits(host)) throw refusal(host);
  }

  /** The socket connects to the very addresses that were checked, so a name cannot change in between. */
  readonly lookup: LookupFunction = (host, options, done) => {
    lookup(host, { ...options, all: true }, (error, found) => {
      const permitted = error ? [] : found.filter(({ address }) => this.permits(address));
      const [first] = permitted;
      if (!first) done(error ?? refusal(host), []);
      else if (options.all) done(null, permitted);
      else done(null, first.address, first.family);
    });
  };
}
