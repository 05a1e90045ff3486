// What a call's receiver is for one service. A flow only ends at something that the service connects to.
import type { Product } from '../../shared/catalog/product.js';
import type { Target } from '../../shared/inventory/findings.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import type { Classification, UsedProduct } from '../classify/classify.js';
import { endsOfSink } from '../classify/custom.js';
import type { CustomFact } from '../extract/custom/detector.js';
import type { Service } from '../resolve/service-map.js';
import type { Context } from '../scan/context.js';
import type { Foreign } from '../statements/summary/things.js';
import type { Connection } from './questions.js';
import type { StoreKind } from './sinks.js';

type End = Target<string> | { kind: 'log' };
type Naming = Pick<Foreign, 'names' | 'from'>;

/** Who gets the data, as far as the code alone can tell. */
export type Receiver =
  | { kind: 'log' }
  | { kind: 'product'; product: Product }
  | { kind: 'address'; connections: readonly Connection[] }
  | { kind: 'custom'; file: string; facts: CustomFact[] }
  | ({ kind: 'store'; store: StoreKind } & Naming);

/** The databases that an ORM or a query with no driver in sight can mean, the likeliest first. */
export const GENERAL_DATABASES =
  `postgresql mysql mariadb sqlserver oracle-database cockroachdb timescaledb tidb amazon-rds
  planetscale neon turso db2 sqlite h2 hsqldb derby mongodb cassandra couchbase neo4j`.split(/\s+/);

export class Ends {
  private readonly used = new Map<Service, UsedProduct[]>();

  constructor(
    private readonly context: Context,
    private readonly classification: Classification,
    private readonly earlier: readonly LocalFinding[],
  ) {}

  of(receiver: Receiver, service: Service): End[] {
    switch (receiver.kind) {
      case 'log':
        return [{ kind: 'log' }];
      case 'product':
        return this.instancesOf(receiver.product, service);
      case 'address':
        return receiver.connections.filter(({ from }) => from === service.name).map(({ to }) => to);
      case 'custom':
        return receiver.facts.flatMap((fact) =>
          endsOfSink(fact, receiver.file, service, this.context, this.classification),
        );
      case 'store':
        return this.storesOf(service, receiver.store, receiver);
    }
  }

  /** With the stores that only a deployment file joins it to. */
  private productsUsedBy(service: Service): UsedProduct[] {
    let used = this.used.get(service);
    if (used) return used;
    const { services, catalog } = this.context;
    this.used.set(service, (used = this.classification.productsOf(service)));
    const known = new Set(used.map(({ product }) => product.category));
    for (const finding of this.earlier) {
      if (finding.kind !== 'connection' || finding.from !== service.name || finding.to.kind !== 'component') continue;
      const { name } = finding.to;
      const entry = services.services.find((other) => other.name === name)?.product;
      const product = entry && catalog.byEntry(entry);
      if (product && !known.has(product.category)) used.push({ product, target: finding.to });
    }
    return used;
  }

  private instancesOf(product: Product, service: Service): End[] {
    const ends = this.productsUsedBy(service).filter((used) => used.product.id === product.id);
    // A driver also reaches the products that speak its protocol.
    return ends.length > 0 || product.hosted
      ? ends.map(({ target }) => target)
      : this.classification.instancesOf(product, service);
  }

  /** A service that can use several stores of a kind runs with one: that which the call names, or else the likeliest. */
  private storesOf(service: Service, kind: StoreKind, { names, from }: Naming): End[] {
    const all = this.productsUsedBy(service).filter(({ product }) => product.category === kind);
    const written = `${names.join(' ')} ${from?.module ?? ''}`.toLowerCase();
    const isNamed = ({ id }: Product): boolean => written.includes(id.replace(/(?:db|mq|search)$/, '').padEnd(4));
    const named = all.filter(({ product }) => isNamed(product));
    const general = all.filter(({ product: { id } }) =>
      kind === 'database' ? GENERAL_DATABASES.includes(id) : id === 'smtp' || (id !== 'imap' && all.length === 1),
    );
    const [best] = (named.length > 0 ? named : general).toSorted((a, b) => doubtOf(a) - doubtOf(b));
    return all.filter(({ product }) => product === best?.product).map(({ target }) => target);
  }
}

/** A database that is deployed or has an address is likelier than one that only has a driver. */
function doubtOf({ product, target }: UsedProduct): number {
  const place = GENERAL_DATABASES.indexOf(product.id);
  const isSql = place < GENERAL_DATABASES.indexOf('mongodb');
  return (isSql ? 0 : 1000) + (target.kind === 'component' ? 0 : 'host' in target && target.host ? 100 : 200) + place;
}
