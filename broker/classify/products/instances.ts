// Decides which instance of a product a service uses, where a driver or a key names only the product.
import type { Product } from '../../../shared/catalog/product.js';
import { addToGroup } from '../../../shared/group-by.js';
import type { Target } from '../../../shared/inventory/findings.js';

import { entryId } from '../../../shared/link/ends.js';
import { wordsOf } from '../../../shared/taxonomy/words.js';
import type { Service } from '../../resolve/service-map.js';
import { closestTo } from '../../resolve/services/folders.js';
import type { Context } from '../../scan/context.js';
import type { Judged } from '../verdict.js';

/** Products that speak another's protocol, so that its driver reaches them. */
const SPEAKS: Record<string, string> = {
  mariadb: 'mysql',
  tidb: 'mysql',
  timescaledb: 'postgresql',
  cockroachdb: 'postgresql',
  valkey: 'redis',
  scylladb: 'cassandra',
  opensearch: 'elasticsearch',
};

export const protocolOf = (id: string): string => (Object.hasOwn(SPEAKS, id) ? (SPEAKS[id] ?? id) : id);

export class Instances {
  /** The stores and tools that each service's addresses lead to. */
  private readonly addressed = new Map<Service, { id: string; target: Target<string> }[]>();
  private readonly deployed = new Map<string, Service | undefined>();
  /** Services that reach a store through the same code of a library, and have no address for it, share the store. */
  private readonly openedByLibrary = new Set<string>();
  private readonly undeployed = new Map<string, Product>();

  constructor(
    private readonly context: Context,
    judged: readonly Judged[],
  ) {
    const seen = new Set<string>();
    for (const { service, verdict, place } of judged) {
      if (
        verdict.kind === 'product' &&
        verdict.reason === 'catalog-package' &&
        context.repository.inFile(place.file, 'import').length > 0 &&
        context.services.ownersOf(place.file).length > 1
      ) {
        this.openedByLibrary.add(`${verdict.product.id} ${service.name}`);
      }
      if (verdict.kind !== 'target') continue;
      const target = verdict.target.kind === 'component' ? { ...verdict.target, path: [] } : verdict.target;
      const id = target.kind === 'vendor' ? undefined : this.productOf(target)?.id;
      const key = JSON.stringify([service.name, target]);
      if (id === undefined || seen.has(key)) continue;
      seen.add(key);
      addToGroup(this.addressed, service, { id, target });
    }
  }

  /** The product that a target is, where that is known. */
  productOf(target: Target<string>): Product | undefined {
    const { services, catalog } = this.context;
    if (target.kind === 'vendor' || target.kind === 'store') return catalog.byEntry(target.product);
    if (target.kind !== 'component') return undefined;
    const entry = services.services.find(({ name }) => name === target.name)?.product;
    return entry ? catalog.byEntry(entry) : this.undeployed.get(target.name);
  }

  /** The instances that the service has an address of, else one that its repository deploys, else its own. */
  of(product: Product, service: Service): Target<string>[] {
    const entry = this.context.catalog.entry(product);
    if (product.hosted) {
      return [{ kind: 'vendor', product: entry, role: product.kind === 'datastore' ? 'datastore' : 'third_party' }];
    }
    const fits = (id: string): boolean => protocolOf(id) === protocolOf(product.id);
    const addressed = (this.addressed.get(service) ?? []).filter(({ id }) => fits(id));
    const exact = addressed.filter(({ id }) => id === product.id);
    if (addressed.length > 0) return (exact.length > 0 ? exact : addressed).map(({ target }) => target);

    const key = `${product.id} ${service.name}`;
    if (!this.deployed.has(key)) this.deployed.set(key, deployedFor(service, product, this.context.services.services));
    const nearest = this.deployed.get(key);
    if (nearest) return [{ kind: 'component', name: nearest.name }];
    // Services talk to each other through a queue, so those of one repository share it, as they share a tool.
    if (product.kind !== 'service' && product.category !== 'queue' && !this.openedByLibrary.has(key))
      return [{ kind: 'store', product: entry, shared: false }];
    const name = product.kind === 'service' ? product.id : product.name;
    this.undeployed.set(name, product);
    return [{ kind: 'component', name }];
  }
}

function deployedFor(service: Service, product: Product, services: readonly Service[]): Service | undefined {
  const all = services.filter(({ serves }) => serves.some((id) => protocolOf(id) === protocolOf(product.id)));
  const needed = all.filter((other) => dependsOn(service, other));
  // A database that only a bought-in tool depends on is that tool's own.
  const isTaken = (store: Service): boolean => {
    const users = product.category === 'database' ? services.filter((other) => dependsOn(other, store)) : [];
    return users.length > 0 && users.every((user) => user.folder === undefined && user.serves.length > 0);
  };
  const deployed = needed.length > 0 ? needed : all.filter((other) => !isTaken(other));
  const exact = deployed.filter(({ serves }) => serves.includes(product.id));
  return (
    nearestTo(service, deployed) ??
    nearestTo(service, exact) ??
    onlyOne(product.kind === 'service' ? closestTo(service, deployed) : [])
  );
}

const onlyOne = ([first, second]: Service[]): Service | undefined => (second ? undefined : first);

function dependsOn({ containers }: Service, { hosts }: Service): boolean {
  return containers.some(({ fact }) => fact.dependsOn.some(({ name }) => hosts.includes(name)));
}

/** The only instance, or the one that is named after the service. */
function nearestTo(service: Service, instances: Service[]): Service | undefined {
  if (instances.length <= 1) return instances[0];
  const words = wordsOf(service.name);
  const shared = instances.map((instance) => wordsOf(instance.name).filter((word) => words.includes(word)).length);
  const most = Math.max(...shared);
  if (shared.filter((count) => count === most).length === 1) return instances[shared.indexOf(most)];
  // The nodes of a cluster, or a primary and its replica: the shortest name is the way in.
  const [first] = instances.toSorted((a, b) => a.name.length - b.name.length);
  const stem = first?.name.replace(/[-_]?\d+$/, '') ?? '';
  return instances.every(({ name }) => name.startsWith(stem)) ? first : undefined;
}

/** Settings keep the name of the product whose protocol is spoken. A package of the other product alone corrects them. */
export function withExactProducts(judged: Judged[], { catalog }: Context): Judged[] {
  const packaged = new Map<string, Set<Product>>();
  for (const { service, verdict } of judged) {
    if (verdict.kind !== 'product' || verdict.reason !== 'catalog-package') continue;
    const key = `${service.name} ${protocolOf(verdict.product.id)}`;
    packaged.set(key, (packaged.get(key) ?? new Set<Product>()).add(verdict.product));
  }
  const exactFor = (id: string, service: Service): Product | undefined => {
    const products = [...(packaged.get(`${service.name} ${id}`) ?? [])];
    return products.length === 1 ? products[0] : undefined;
  };
  return judged.map((each): Judged => {
    const { service, verdict } = each;
    if (verdict.kind === 'product') {
      return { ...each, verdict: { ...verdict, product: exactFor(verdict.product.id, service) ?? verdict.product } };
    }
    if (verdict.kind !== 'target' || verdict.target.kind !== 'store' || verdict.reason !== 'configured-host')
      return each;
    const exact = exactFor(entryId(verdict.target.product), service);
    return exact
      ? { ...each, verdict: { ...verdict, target: { ...verdict.target, product: catalog.entry(exact) } } }
      : each;
  });
}
