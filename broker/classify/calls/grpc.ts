// A stub of a gRPC service connects to whichever service implements that.
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { ApiFact } from '../../formats/schemas/fact.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { componentOf, connections, placeOf } from '../topology/links.js';

/** Every server offers these. */
const BUILT_IN = /^(?:Health|ServerReflection|Channelz)$/i;

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]|service|svc|grpc|api/g, '');

export function grpcFindings({ repository, services }: Context): LocalFinding[] {
  const schemas = new Map<string, ApiFact>();
  for (const { fact } of repository.all('api')) {
    // Of the copies of one schema, the fullest.
    const isFuller = fact.operations.length >= (schemas.get(fact.name)?.operations.length ?? 0);
    if (fact.protocol === 'grpc' && isFuller) schemas.set(fact.name, fact);
  }
  const facts = repository.all('grpc').filter(({ fact }) => !BUILT_IN.test(fact.service));
  const findings: LocalFinding[] = [];
  const servers = new Map<string, Set<Service>>();

  for (const server of facts.filter(({ fact }) => fact.role === 'server')) {
    const name = server.fact.service;
    const schema = schemas.get(name);
    const importsGrpc = repository
      .inFile(server.file, 'import')
      .some(({ module }) => /grpc|tonic|connectrpc/i.test(module));
    if (!schema && (!importsGrpc || server.file.endsWith('.cs'))) continue;
    const paths = schema?.operations.map(({ path }) => path.split('/').filter(Boolean)) ?? [[name, null]];
    for (const service of services.ownersOf(server.file)) {
      servers.set(name, (servers.get(name) ?? new Set<Service>()).add(service));
      for (const path of paths) {
        findings.push({
          kind: 'route',
          component: service.name,
          method: 'GRPC',
          path,
          reason: 'declared-route',
          place: placeOf(server),
        });
      }
    }
  }

  for (const client of facts.filter(({ fact }) => fact.role === 'client')) {
    const name = client.fact.service;
    const candidates = [...(servers.get(name) ?? (schemas.has(name) ? services.services : []))];
    // Where several implement it, or none that was found, only a name can tell.
    const called =
      servers.get(name)?.size === 1
        ? candidates
        : candidates.filter((one) => one.role === 'service' && keyOf(one.name) === keyOf(name));
    for (const service of services.ownersOf(client.file)) {
      findings.push(...connections(service, called.map(componentOf), 'declared-client', placeOf(client)));
    }
  }
  return findings;
}
