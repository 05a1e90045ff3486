import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { connections, placeOf } from './links.js';

/** Each service, with every place that declares it. */
export function componentFindings({ services }: Context): LocalFinding[] {
  return services.services.flatMap(({ name, role, folder, product, hosts, reason, place, containers }) => {
    const claim = {
      kind: 'component',
      name,
      role,
      built: folder !== undefined,
      ...(product && { product }),
      hosts,
    } as const;
    const deployments = containers.map(placeOf).filter(({ file, line }) => file !== place.file || line !== place.line);
    return [
      { ...claim, reason, place },
      ...deployments.map((other) => ({ ...claim, reason: 'deployment' as const, place: other })),
    ];
  });
}

/** Hosted products that Terraform creates. They belong to the services that use them, or else to the file's owner. */
export function resourceFindings(
  { repository, services, catalog }: Context,
  classification: Classification,
): LocalFinding[] {
  return repository.all('resource').flatMap((resource): LocalFinding[] => {
    const product = catalog.byResource(resource.fact.type);
    if (!product?.hosted) return [];
    const place = placeOf(resource);
    const users = services.services.filter((service) =>
      classification.productsOf(service).some((used) => used.product === product),
    );
    const owners = users.length > 0 ? users : services.ownersOf(resource.file);
    if (owners.length > 0)
      return owners.flatMap((owner) =>
        connections(owner, classification.instancesOf(product, owner), 'catalog-resource', place),
      );
    if (product.kind !== 'datastore') return [];
    const claim = {
      kind: 'component',
      name: product.name,
      role: 'datastore',
      built: false,
      product: catalog.entry(product),
    } as const;
    return [{ ...claim, hosts: [], reason: 'catalog-resource', place }];
  });
}
