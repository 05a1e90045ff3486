// Signs of a connection that other signs of the same service show to be idle.
import type { Product } from '../../../shared/catalog/product.js';
import { groupBy } from '../../../shared/group-by.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { Instances } from '../products/instances.js';
import { dismissed, type Judged } from '../verdict.js';

const EMBEDDED = ['h2', 'hsqldb', 'derby'];
const SERVERS = ['mysql', 'mariadb', 'postgresql', 'sqlserver', 'oracle', 'db2'];

export function withoutIdle(judged: Judged[], context: Context): Judged[] {
  const instances = new Instances(context, judged);
  const productOf = ({ verdict }: Judged): Product | undefined =>
    verdict.kind === 'product'
      ? verdict.product
      : verdict.kind === 'target'
        ? instances.productOf(verdict.target)
        : undefined;
  const spare = new Set(
    [...groupBy(judged, ({ service }) => service)].flatMap(([service, own]) =>
      spareDrivers(service, own, productOf, context),
    ),
  );
  return judged.map((each) => (spare.has(each) ? { ...each, verdict: dismissed('spare-driver') } : each));
}

/** Spring Boot opens one database: the one that it has a URL for, or else the embedded one. */
function spareDrivers(
  service: Service,
  own: Judged[],
  productOf: (judged: Judged) => Product | undefined,
  { services }: Context,
): Judged[] {
  if (!service.dependencies.some(({ fact }) => fact.name.startsWith('org.springframework.boot:'))) return [];
  const signs = groupBy(own, (each) => productOf(each)?.id ?? '');
  const isDriverOnly = (id: string): boolean =>
    signs.get(id)?.every(({ place }) => /(?:pom\.xml|\.gradle(?:\.kts)?)$/.test(place.file)) ?? true;
  const hasAddressed = SERVERS.some((id) => !isDriverOnly(id));
  const isDeployed = (id: string): boolean => services.services.some(({ serves }) => serves.includes(id));
  const hasEmbedded = EMBEDDED.some((id) => signs.has(id));
  return SERVERS.filter((id) => isDriverOnly(id) && (hasAddressed || (hasEmbedded && !isDeployed(id)))).flatMap(
    (id) => signs.get(id) ?? [],
  );
}
