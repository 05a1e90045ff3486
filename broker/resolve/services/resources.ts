// Databases, caches and brokers that Terraform creates.
import type { Product } from '../../../shared/catalog/product.js';
import { groupBy } from '../../../shared/group-by.js';
import { entryId } from '../../../shared/link/ends.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { ResourceFact } from '../../formats/deployment/facts.js';
import type { RepositoryFacts } from '../repository-facts.js';
import type { Service } from '../service-map.js';

/** Resource names that say nothing. */
const FILLER = /^(?:this|main|default|primary|example)$/;

function storeOf({ type, engine }: ResourceFact, catalog: Catalog): Product | undefined {
  const isInstance =
    /(?:db_instance|database_instance|cluster|replication_group|broker|rds|rds_aurora|elasticache|database|cache)$/.test(
      type,
    );
  const name =
    engine
      ?.toLowerCase()
      .replace(/^aurora$/, 'mysql')
      .replace(/^aurora-/, '')
      .split(/[-_]/, 1)[0] ?? '';
  const product =
    (isInstance ? (catalog.byScheme(name) ?? catalog.byImage(name)) : undefined) ?? catalog.byResource(type);
  return product?.kind === 'datastore' && !product.hosted ? product : undefined;
}

/** Those that no container stands for already, as Compose's `postgres` does for the one database in the cloud. */
export function resourceStores(repository: RepositoryFacts, catalog: Catalog, deployed: readonly Service[]): Service[] {
  const byProduct = groupBy(repository.all('resource'), ({ fact }) => storeOf(fact, catalog));
  return [...byProduct].flatMap(([product, resources]) => {
    if (!product) return [];
    const named = groupBy(resources, ({ fact }) => (FILLER.test(fact.name) ? product.id : fact.name.toLowerCase()));
    const containers = deployed.filter((service) => service.product && entryId(service.product) === product.id);
    if (named.size <= containers.length) return [];
    return [...named].flatMap(([name, [first]]): Service | [] => {
      if (!first || containers.some(({ hosts }) => hosts.includes(name))) return [];
      const place = { file: first.file, line: first.fact.line };
      return {
        ...unconfigured(),
        name,
        role: 'datastore',
        product: catalog.entry(product),
        hosts: [name],
        ports: [],
        reason: 'catalog-resource',
        place,
      };
    });
  });
}

/** The parts of a service that are filled in once all services are known. */
export function unconfigured(): Pick<Service, 'environment' | 'dependencies' | 'containers' | 'features' | 'serves'> {
  return { environment: [], dependencies: [], containers: [], features: [], serves: [] };
}
