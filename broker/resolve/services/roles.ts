// Platform servers that a repository builds itself, as a Spring application with one annotation.
import { entryId } from '../../../shared/link/ends.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { RepositoryFacts } from '../repository-facts.js';
import type { Service, ServiceMap } from '../service-map.js';
import { isInside } from './folders.js';

/** `whole` marks a role that is all that its service does, so that the service is that product. */
const ROLES: { id: string; features: RegExp; packages: RegExp; whole?: true }[] = [
  { id: 'eureka', features: /^EnableEurekaServer$/, packages: /-eureka-server$/, whole: true },
  {
    id: 'spring-cloud-config',
    features: /^EnableConfigServer$/,
    packages: /:spring-cloud-config-server$/,
    whole: true,
  },
  { id: 'zipkin', features: /^EnableZipkin(?:Stream)?Server$/, packages: /:zipkin-server$/, whole: true },
  {
    id: 'spring-boot-admin',
    features: /^EnableAdminServer$/,
    packages: /:spring-boot-admin-(?:starter-)?server$/,
    whole: true,
  },
  { id: 'turbine', features: /^EnableTurbine/, packages: /-turbine(?:-\w+)?$/ },
  { id: 'hystrix-dashboard', features: /^EnableHystrixDashboard$/, packages: /-hystrix-dashboard$/ },
  { id: 'authorization-server', features: /^EnableAuthorizationServer$/, packages: /-authorization-server$/ },
];

/** Images that hold several products. */
const BUNDLES: [RegExp, string[]][] = [
  [/jhipster-registry/, ['spring-cloud-config']],
  [/(?:^|\/)elk(?::|$)/, ['elasticsearch', 'logstash', 'kibana']],
];

/** Fills in each service's `features` and `serves`. */
export function addRoles(repository: RepositoryFacts, services: ServiceMap, catalog: Catalog): void {
  for (const feature of repository.all('feature'))
    for (const owner of services.ownersOf(feature.file)) owner.features.push(feature);
  for (const service of services.services) {
    if (service.product) service.serves.push(entryId(service.product));
    for (const [image, ids] of BUNDLES)
      if (service.containers.some(({ fact }) => image.test(fact.image ?? fact.name))) service.serves.push(...ids);
  }
  for (const { id, features, packages, whole } of ROLES) {
    const annotated = services.services.filter((service) =>
      service.features.some(({ fact }) => features.test(fact.name)),
    );
    // A parent manifest may hand the server's package to every module.
    const declares = ({ dependencies, folder }: Service): boolean =>
      dependencies.some(({ file, fact }) => packages.test(fact.name) && isInside(file, folder ?? ''));
    for (const server of annotated.length > 0 ? annotated : services.services.filter(declares)) {
      server.serves.push(id);
      const product = whole && catalog.byId(id);
      if (product) server.product ??= catalog.entry(product);
    }
  }
}
