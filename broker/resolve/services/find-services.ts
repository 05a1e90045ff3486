// Splits a repository into its services, and merges the names that each has.
import { groupBy } from '../../../shared/group-by.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { SettingFact } from '../../extract/facts.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import type { Service, ServiceMap } from '../service-map.js';
import { answeringAmong } from './answering.js';
import { type Container, findContainers } from './containers.js';
import { type Deployed, sortContainers } from './deployed.js';
import { Images } from './images.js';
import { folderName, isHostName, stem } from './names.js';
import { findOwnership } from './owners.js';
import { textOf } from './placeholders.js';
import { programsAmong } from './programs.js';
import { findProjects } from './projects.js';
import { resourceStores, unconfigured } from './resources.js';
import { addRoles } from './roles.js';
import { emptySource, findSources, namesOf, type Source, WEB_SERVERS } from './sources.js';

export function findServices(repository: RepositoryFacts, catalog: Catalog): ServiceMap {
  const projects = findProjects(repository);
  const containers = findContainers(repository, catalog);
  const sources = findSources(repository, projects, containers, catalog);
  const images = new Images(sources, repository);
  for (const dockerfile of repository.all('dockerfile')) {
    const base = catalog.byImage(dockerfile.fact.base);
    if (!base || WEB_SERVERS.has(base.id)) images.packedBy(dockerfile)?.dockerfiles.push(dockerfile);
  }
  const others = sortContainers(containers, sources, images, catalog);
  const programs = programsAmong(sources, repository);
  if (programs.length === 0) programs.push(...wholeRepository(repository, sources, others));
  const built = new Map(programs.map((source) => [source, builtService(source, namesOf(source, repository))]));
  const deployed = new Map(others.map((each) => [deployedService(each, catalog), each]));
  const services = [
    ...built.values(),
    ...deployed.keys(),
    ...resourceStores(repository, catalog, [...deployed.keys()]),
  ];
  const scopes = new Map(
    [...deployed].flatMap(([service, { scope }]) => (scope === undefined ? [] : [[service, scope] as const])),
  );

  for (const [service, { containers: own }] of deployed) service.environment = environmentOf(own);
  for (const [source, service] of built) service.environment = environmentOf(source.containers, source.dockerfiles);
  addAliases(services, built);
  addServedPorts(repository, built);
  makeNamesUnique(services, scopes);
  const ownership = findOwnership(repository, projects, built);
  for (const service of built.values())
    service.dependencies = [...ownership.projectsOf(service)].flatMap(({ declared }) => declared);
  const map: ServiceMap = {
    services,
    ownersOf: (file) => ownership.ownersOf(file),
    answering: answeringAmong(services, scopes),
  };
  addRoles(repository, map, catalog);
  return map;
}

/** A repository that declares no program is one service, unless all that it does is deploy others. */
function wholeRepository(
  repository: RepositoryFacts,
  sources: ReadonlyMap<string, Source>,
  deployed: Deployed[],
): Source[] {
  const root = sources.get('');
  if (root) return [root];
  const [file] = repository.paths.filter((path) => repository.has(path)).sort();
  const isInfrastructure = deployed.length > 0 || repository.all('proxy-route').length > 0;
  return file === undefined || isInfrastructure ? [] : [emptySource('', { file, line: 1 })];
}

function builtService(source: Source, names: string[]): Service {
  const { folder, containers, applicationName, identity, dockerfiles, place } = source;
  const deployedNames = new Set(containers.map(({ fact }) => fact.name));
  const [deployedName] = folder !== '' && deployedNames.size === 1 ? deployedNames : [];

  const isDeclared = place.file === source.project?.manifests[0]?.file;
  return {
    name: applicationName ?? deployedName ?? names[0] ?? folder,
    role: 'service',
    folder,
    hosts: hostsOf(containers, names),
    ports: portsOf(containers, [...dockerfiles.flatMap(({ fact }) => fact.ports), ...identity.flatMap(portsIn)]),
    ...unconfigured(),
    containers: containers.map(({ file, fact }) => ({ file, fact })),
    reason: isDeclared ? 'manifest' : dockerfiles.length + containers.length > 0 ? 'deployment' : 'repository-root',
    place,
  };
}

function deployedService({ containers, product }: Deployed, catalog: Catalog): Service {
  const [{ file, fact }] = containers;
  return {
    name: fact.name,
    role: product?.kind === 'datastore' ? 'datastore' : 'service',
    ...(product && { product: catalog.entry(product) }),
    hosts: hostsOf(containers, []),
    ports: portsOf(
      containers,
      containers.flatMap(({ dockerfile }) => dockerfile?.fact.ports ?? []),
    ),
    ...unconfigured(),
    containers: containers.map((each) => ({ file: each.file, fact: each.fact })),
    reason: product ? 'catalog-image' : 'deployment',
    place: { file, line: fact.line },
  };
}

function hostsOf(containers: Container[], names: string[]): string[] {
  const all = [...containers.flatMap(({ fact }) => [fact.name, ...fact.aliases]), ...names];
  return [...new Set(all.map((name) => name.toLowerCase()))]
    .filter((name) => isHostName(name) && !/^(?:localhost|[\d.]+)$/.test(name))
    .sort();
}

function portsIn({ key, value }: SettingFact): string[] {
  const text = textOf(value);
  return key.endsWith('Url') ? (text.match(/(?<=:)\d+/g) ?? []) : /port$/i.test(key) ? [text] : [];
}

function portsOf(containers: Container[], others: string[]): number[] {
  const written = [...containers.flatMap(({ fact }) => [...fact.ports, ...fact.published]), ...others];
  return [...new Set(written.map((text) => Number.parseInt(text)))].filter((port) => port > 0).sort((a, b) => a - b);
}

/** A container's variables override its image's. */
function environmentOf(containers: Container[], dockerfiles: Source['dockerfiles'] = []): Located<SettingFact>[] {
  // Many containers of one service read the same files.
  const places = containers
    .flatMap(({ environment }) => environment)
    .map((each) => [`${each.file} ${each.fact.line} ${each.fact.key}`, each] as const);
  const given = [...new Map(places).values()];
  const keys = new Set(given.map(({ fact }) => fact.key));
  const images = new Map(
    [...dockerfiles, ...containers.flatMap(({ dockerfile }) => dockerfile ?? [])].map(({ file, fact }) => [file, fact]),
  );
  const defaults = [...images].flatMap(([file, { environment }]) => environment.map((fact) => ({ file, fact })));
  return [...given, ...defaults.filter(({ fact }) => !keys.has(fact.key))];
}

/** Further names, where they are free: `links: [db:database]`, and the name under which a service registers. */
function addAliases(services: Service[], built: ReadonlyMap<Source, Service>): void {
  const taken = new Set(services.flatMap(({ hosts }) => hosts));
  const add = (service: Service, aliases: string[]): void => {
    service.hosts = hostsOf([], [...service.hosts, ...aliases.filter((alias) => !taken.has(alias.toLowerCase()))]);
  };
  const links = services.flatMap(({ containers }) =>
    containers.flatMap(({ fact }) => fact.dependsOn.filter(({ alias }) => alias)),
  );
  for (const service of services)
    add(
      service,
      links.flatMap(({ name, alias = name }) => (service.hosts.includes(name) ? alias : [])),
    );
  for (const [{ identity }, service] of built)
    add(
      service,
      identity.filter(({ key }) => key.startsWith('eureka.')).map(({ value }) => textOf(value)),
    );
}

/** A config server's file for an application gives that application's port. */
function addServedPorts(repository: RepositoryFacts, built: ReadonlyMap<Source, Service>): void {
  const named = new Map([...built].map(([{ applicationName }, service]) => [applicationName, service]));
  for (const { file, fact } of repository.all('setting')) {
    if (fact.key !== 'server.port') continue;
    const name = /([^/]+)\.\w+$/.exec(file)?.[1]?.toLowerCase() ?? '';
    const service = named.get(name) ?? named.get(name.replace(/-[^-]+$/, ''));
    if (service) service.ports = portsOf([], [...service.ports.map(String), ...portsIn(fact)]);
  }
}

function makeNamesUnique(services: Service[], scopes: ReadonlyMap<Service, string>): void {
  const choices = [
    (service: Service): string | undefined => folderName(service.folder ?? ''),
    (service: Service): string | undefined => {
      const owner = folderName(scopes.get(service) ?? '');
      return owner === undefined || stem(service.name).startsWith(stem(owner)) ? undefined : `${owner}-${service.name}`;
    },
    ({ name, product, folder }: Service): string | undefined =>
      product && 'builtin' in product ? `${name}-${product.builtin}` : folder || undefined,
    (service: Service, index: number): string | undefined => (index === 0 ? undefined : `${service.name}-${index + 1}`),
  ];
  for (const choose of choices) {
    for (const namesakes of groupBy(services, ({ name }) => name).values()) {
      const names = namesakes.map((service, index) => choose(service, index) ?? service.name);
      if (new Set(names).size > 1)
        for (const [index, service] of namesakes.entries()) service.name = names[index] ?? service.name;
    }
  }
}
