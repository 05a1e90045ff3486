import type { Product } from '../../shared/catalog/product.js';

export interface HostMatch {
  product: Product;
  /** Whether the entry names an endpoint, and not a whole domain that also serves pages for people. */
  endpoint: boolean;
}

interface Pattern extends HostMatch {
  /** From the last label to the first. */
  labels: string[];
  path: string;
  rank: number;
}

const SECOND_LEVELS = new Set(['co', 'com', 'org', 'net', 'gov', 'ac']);

const lastTwo = (host: string): string => host.split('.').slice(-2).join('.');

function labelMatches(pattern: string, label: string | undefined): boolean {
  if (label === undefined) return false;
  if (pattern.endsWith('*')) return label.startsWith(pattern.slice(0, -1));
  return pattern.startsWith('*') ? label.endsWith(pattern.slice(1)) : pattern === label;
}

function pathMatches(pattern: string, path: string): boolean {
  return path.startsWith(pattern) && (pattern === '' || !/[a-z]/.test(path.charAt(pattern.length)));
}

/** Finds the product that serves a host and path. The most exact entry wins. */
export class HostTable {
  private readonly byDomain = new Map<string, Pattern[]>();

  add(entry: string, product: Product): void {
    const [host = '', ...segments] = entry.toLowerCase().split('/');
    const labels = host.split('.').reverse();
    const path = segments.length > 0 ? `/${segments.join('/')}` : '';
    const domainLabels = SECOND_LEVELS.has(labels[1] ?? '') ? 3 : 2;
    const endpoint = path !== '' || labels.length > domainLabels;
    const rank = path.length * 1000 + host.replaceAll('*', '').length;
    const patterns = this.byDomain.get(lastTwo(host)) ?? [];
    this.byDomain.set(lastTwo(host), [...patterns, { product, endpoint, labels, path, rank }]);
  }

  ownerOf(domain: string): Product | undefined {
    const labels = domain.split('.').reverse();
    const within = (this.byDomain.get(lastTwo(domain)) ?? []).filter((pattern) =>
      labels.every((label, at) => pattern.labels[at] === label),
    );
    const owner = within[0]?.product;
    return within.every(({ product }) => product === owner) ? owner : undefined;
  }

  get(host: string, path: string): HostMatch | undefined {
    const labels = host.split('.').reverse();
    let best: Pattern | undefined;
    for (const pattern of this.byDomain.get(lastTwo(host)) ?? []) {
      if (pattern.rank <= (best?.rank ?? -1) || !pathMatches(pattern.path, path.toLowerCase())) continue;
      if (pattern.labels.every((label, at) => labelMatches(label, labels[at]))) best = pattern;
    }
    return best;
  }
}
