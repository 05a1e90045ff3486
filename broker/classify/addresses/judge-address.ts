// Gives one address its verdict. It knows no language: only the address, its use and the names around it.
import type { Product } from '../../../shared/catalog/product.js';
import type { Path } from '../../../shared/inventory/findings.js';
import type { Reason } from '../../../shared/inventory/reasons.js';
import type { Use } from '../../extract/addresses/fact.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { protocolOf } from '../products/instances.js';
import { dismissed, type Verdict } from '../verdict.js';
import type { Address } from './address.js';
import { hostKind, isOwnDomain, looksLikeHost, type HostKind } from './host.js';
import { namesHost, purposeOf, shapeOf, type Purpose } from './signs.js';

export interface Usage {
  service: Service;
  use: Use | 'setting';
  /** The names that it is kept under, innermost first. */
  names: readonly string[];
  /** The product that the receiving client, or the setting's key, belongs to. */
  product?: Product;
  /** Whether its file sends requests anywhere. */
  nearCalls?: boolean;
}

interface Case extends Usage {
  address: Address;
  host: HostKind;
  purpose: Purpose;
}

const NETWORK_SCHEMES = /^(?:https?|wss?|grpcs?|tcp|udp|tls|ssl|lb|dns|h2c|plaintext|failover|sql|https?\+https?)$/;
const LOW_PORTS = new Set([21, 22, 25, 80, 389, 443, 465, 587, 636, 993]);
const MAX_SEGMENTS = 8;

/** A URL's path by segments. One that is unknown, a parameter or a number matches any. */
export function pathOf(text: string): Path<string> {
  const segments = text.split('/').filter(Boolean).slice(0, MAX_SEGMENTS);
  return segments.map((segment) => (/[*{}%<$]|^:|^\d+$/.test(segment) ? null : segment));
}

export function judgeAddress(address: Address, usage: Usage, context: Context): Verdict {
  const host = hostKind(address.host, context.config.internalDomains);
  const seen: Case = { ...usage, address, host, purpose: purposeOf(usage.names) };
  const { scheme } = address;
  const isSent = usage.use === 'call' || usage.use === 'load';

  if (host.kind === 'namespace' && !context.catalog.byHost(address.host)) return dismissed('namespace');
  if (usage.use === 'link') return dismissed('link');
  if (usage.use === 'name') return dismissed('compared');
  const named = scheme === undefined ? undefined : context.catalog.byScheme(scheme);
  if (named) return judgeConnectionString(seen, named, context);
  if (scheme !== undefined && !NETWORK_SCHEMES.test(scheme)) return dismissed('other-scheme');
  if (!isSent && seen.purpose === 'name') return dismissed('compared');
  if (scheme === undefined && !isUsedAsAddress(seen)) return dismissed('not-an-address');
  if (host.kind === 'machine') return dismissed('own-machine');

  const answering = context.services.answering(address.host, address.port, usage.service);
  if (answering === usage.service) return dismissed('itself');
  const isShown = usage.use === 'image' || (!isSent && seen.purpose === 'link');
  if (answering) {
    if (isShown) return dismissed('link');
    const target = { kind: 'component', name: answering.name, path: pathOf(address.path) } as const;
    return { kind: 'target', target, reason: usage.use === 'setting' ? 'configured-host' : 'internal-host' };
  }

  const listed = judgeListedHost(seen, isShown, context);
  if (listed) return listed;
  if (isShown) return dismissed('link');
  if (isOtherName(seen)) return dismissed('not-a-host');
  const instance = instanceBehind(seen, context);
  return instance ? judgeInstance(seen, instance, 'configured-host', context) : judgeUnlistedHost(seen, context);
}

function isUsedAsAddress({ use, purpose, address, host, names }: Case): boolean {
  const isWord = host.kind === 'internal' && !host.shared;
  if (isWord && use !== 'call') {
    // `max:500` is a rule and `node:20` an image.
    if (address.port !== undefined && address.port < 1000 && !LOW_PORTS.has(address.port)) return false;
    if (address.port === undefined && !namesHost(names[0] ?? '')) return false;
  }
  if (use === 'call' || purpose === 'host' || purpose === 'endpoint') return true;
  return (purpose === 'url' || use === 'setting') && purpose !== 'link' && address.port !== undefined;
}

/** Whether dotted text with no scheme or port is a file, package or key, as `ldap.host` is. */
function isOtherName({ address, host }: Case): boolean {
  if (address.scheme !== undefined || address.port !== undefined) return false;
  return host.kind === 'public' && !looksLikeHost(address.host);
}

function judgeConnectionString(seen: Case, product: Product, context: Context): Verdict {
  const { address, host, purpose, use } = seen;
  if (purpose === 'name' || purpose === 'link') return dismissed(purpose === 'link' ? 'link' : 'compared');
  // Code often holds a scheme alone, to build a URL or to recognize one.
  const isBareScheme = !/[\p{L}\d]/u.test(address.host + address.path) && address.port === undefined;
  if (isBareScheme && use !== 'setting' && use !== 'call' && address.host === '') return dismissed('unknown-host');
  // The "host" of `s3://` is a bucket, and `ftp://` is mostly a download link.
  if (product.id === 'ftp' && host.kind !== 'internal' && use !== 'setting' && use !== 'call') return dismissed('link');
  if (product.hosted && product.kind === 'datastore') return { kind: 'product', product, reason: 'connection-string' };
  const answering = context.services.answering(address.host, address.port, seen.service);
  if (answering && answering !== seen.service && (answering.role === 'datastore' || answering.folder === undefined)) {
    return { kind: 'target', target: { kind: 'component', name: answering.name }, reason: 'connection-string' };
  }
  const namesake = answering ? undefined : namesakeSpeaking(address.host, product, context);
  if (namesake)
    return { kind: 'target', target: { kind: 'component', name: namesake.name }, reason: 'connection-string' };
  return judgeInstance(seen, product, 'connection-string', context);
}

/** Where alternative deployments give different stores one name, the protocol tells which is meant. */
function namesakeSpeaking(host: string, product: Product, { services }: Context): Service | undefined {
  const namesakes = services.services.filter(({ hosts }) => hosts.includes(host));
  const speaking = namesakes.filter(({ serves }) => serves.some((id) => protocolOf(id) === protocolOf(product.id)));
  return namesakes.length > 1 && speaking.length === 1 ? speaking[0] : undefined;
}

/** A store, tool or mail server that a private address leads to, going by its client, its key or its port. */
function instanceBehind({ product, address, host }: Case, context: Context): Product | undefined {
  const isPrivate = host.kind === 'internal' || host.kind === 'loopback' || host.kind === 'unlisted';
  const byPort = address.port === undefined || !isPrivate ? undefined : context.catalog.byPort(address.port);
  const isWeb = address.scheme?.startsWith('http') === true;
  // A key such as `redis.dashboard-url` can be named after a store and lead elsewhere.
  if (product && (!isWeb || product.schemes.length === 0 || product.category === 'search' || product.hosted)) {
    return product;
  }
  return byPort;
}

function judgeInstance(
  { address, host }: Case,
  product: Product,
  reason: Reason,
  { catalog, services }: Context,
): Verdict {
  const isKnown = ['internal', 'unlisted', 'public', 'public-ip', 'partial'].includes(host.kind);
  if (!isKnown || product.kind === 'service') return { kind: 'product', product, reason };
  if (product.hosted) {
    const vendor = host.kind === 'public' ? (catalog.byHost(address.host)?.product ?? product) : product;
    return host.kind === 'public'
      ? vendorAt(vendor, address.host, reason, catalog)
      : { kind: 'product', product, reason };
  }
  // A developer's address for the machine that runs the repository's containers.
  const isDeployed = services.services.some(({ serves }) => serves.includes(product.id));
  if (isDeployed && address.host.startsWith('192.168.')) return { kind: 'product', product, reason };
  const alias = 'alias' in host ? host.alias : undefined;
  const shared = host.kind !== 'internal' || host.shared;
  const target = { kind: 'store', product: catalog.entry(product), host: address.host, shared } as const;
  return { kind: 'target', target: alias === undefined ? target : { ...target, alias }, reason };
}

function vendorAt(product: Product, host: string, reason: Reason, catalog: Context['catalog']): Verdict {
  const role = product.kind === 'datastore' ? 'datastore' : 'third_party';
  return { kind: 'target', target: { kind: 'vendor', product: catalog.entry(product), role, host }, reason };
}

function judgeListedHost(seen: Case, isShown: boolean, context: Context): Verdict | undefined {
  const { address, use, purpose } = seen;
  const match = context.catalog.byHost(address.host, address.path);
  if (!match) return undefined;
  const { product, endpoint } = match;
  const shape = shapeOf(address);
  if (use !== 'call' && use !== 'load') {
    if (shape === 'picture' || (shape === 'page' && !(endpoint && address.host.startsWith('api')))) {
      return dismissed('link');
    }
    // A tracking pixel, an avatar and a map tile are pictures, and still tell the vendor who is looking.
    const servesPictures = ['advertising', 'analytics', 'identity', 'maps'].includes(product.category);
    if (isShown && !(endpoint && (servesPictures || (shape === 'api' && use !== 'image')))) return dismissed('link');
    const isTenant = address.host.startsWith('*');
    const isMeant = shape === 'api' || isTenant || purpose === 'endpoint' || purpose === 'host';
    // Settings also hold links to an organization's pages on such sites.
    const hasProfiles = ['social', 'developer', 'media'].includes(product.category);
    const isConfigured = use === 'setting' && purpose === 'url' && address.path.length <= 1 && !hasProfiles;
    if (!endpoint && !isMeant && !isConfigured) {
      return purpose === 'none' ? dismissed('link') : { kind: 'candidate', host: address.host, reason: 'no-call-site' };
    }
  }
  if (!product.hosted) return judgeInstance(seen, product, 'catalog-host', context);
  return vendorAt(product, address.host, 'catalog-host', context.catalog);
}

function judgeUnlistedHost(seen: Case, context: Context): Verdict {
  const { address, host, use, purpose } = seen;
  const path = pathOf(address.path);
  const isBare = address.scheme === undefined;
  const uncertain = { kind: 'candidate', host: address.host, reason: 'no-call-site' } as const;
  switch (host.kind) {
    case 'loopback':
      return dismissed('own-machine');
    case 'example':
      return dismissed('example-host');
    case 'partial':
      return { ...uncertain, reason: 'unresolved-host' };
    case 'internal':
    case 'unlisted': {
      const isPrivateName = host.kind === 'internal' && host.shared;
      if (isBare && !isPrivateName && address.port === undefined) return dismissed('not-a-host');
      // No certificate is issued for a single word, so this is a stand-in.
      const isWord = host.kind === 'internal' && !host.shared && address.port === undefined;
      if (isWord && address.scheme === 'https' && use !== 'call' && use !== 'setting') return dismissed('example-host');
      if (use !== 'call' && purpose === 'none' && shapeOf(address) !== 'api') return uncertain;
      const shared = host.kind === 'unlisted' || host.shared;
      const target = {
        kind: 'host',
        host: address.host,
        ...(host.alias && { alias: host.alias }),
        shared,
        path,
      } as const;
      return { kind: 'target', target, reason: 'internal-host' };
    }
    case 'public':
    case 'public-ip': {
      const reason = reasonToReport(seen);
      if (!reason) return shapeOf(address) === 'page' || shapeOf(address) === 'picture' ? dismissed('link') : uncertain;
      const domain = host.kind === 'public' ? host.domain : address.host;
      const [label = ''] = domain.split('.', 1);
      const owner = context.catalog.byDomain(domain);
      if (owner?.hosted && owner.id.replaceAll('-', '') === label)
        return vendorAt(owner, address.host, reason, context.catalog);
      if (isOwnDomain(address.host, context.repository.name)) {
        if (use === 'load') return dismissed('itself');
        return { kind: 'target', target: { kind: 'host', host: address.host, shared: true, path }, reason };
      }
      return { kind: 'target', target: { kind: 'domain', domain, host: address.host, path }, reason };
    }
    default:
      return dismissed('unknown-host');
  }
}

/** A public host outside the catalog needs a call, or clear signs of one. */
function reasonToReport({ address, use, purpose, nearCalls }: Case): Reason | undefined {
  if (use === 'call') return 'called-host';
  if (use === 'load') return 'loaded-host';
  const shape = shapeOf(address);
  if (shape === 'page' || shape === 'picture') return undefined;
  const isMeant = shape === 'api' || purpose === 'endpoint';
  if (use === 'setting') return isMeant || purpose === 'host' ? 'configured-host' : undefined;
  if (use === 'passed') return isMeant || (purpose !== 'none' && nearCalls) ? 'called-host' : undefined;
  return isMeant && nearCalls ? 'called-host' : undefined;
}
