// A stub of a gRPC service connects to whichever service implements that.
import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { GrpcFact } from '../../extract/calls/fact.js';
import type { ApiFact } from '../../formats/schemas/fact.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { componentOf, placeOf } from '../topology/links.js';

/** Every server offers these. */
const BUILT_IN = /^(?:Health|ServerReflection|Channelz)$/i;
/** Schemas that are copied in from other people's products. */
const FOREIGN = /^(?:google|grpc|opentelemetry|envoy|jaeger|zipkin|etcd|k8s|io\.)/;

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z\d]|service|svc|grpc|api/g, '');

/** Repositories meet at a service's full name as they do at a host: the server forwards it to itself. */
function meetingHost(schema: ApiFact | undefined): string | undefined {
  return schema?.package && !FOREIGN.test(schema.package)
    ? `${schema.package}.${schema.name}`.toLowerCase()
    : undefined;
}

function schemasOf({ repository }: Context): Map<string, ApiFact> {
  const schemas = new Map<string, ApiFact>();
  for (const { fact } of repository.all('api')) {
    // Of the copies of one schema, the fullest.
    const isFuller = fact.operations.length >= (schemas.get(fact.name)?.operations.length ?? 0);
    if (fact.protocol === 'grpc' && isFuller) schemas.set(fact.name, fact);
  }
  return schemas;
}

function served(server: Located<GrpcFact>, service: Service, schema: ApiFact | undefined): LocalFinding[] {
  const evidence = { reason: 'declared-route', place: placeOf(server) } as const;
  const paths = schema?.operations.map(({ path }) => path.split('/').filter(Boolean)) ?? [[server.fact.service, null]];
  const routes = paths.map((path): LocalFinding => ({
    kind: 'route',
    component: service.name,
    method: 'GRPC',
    path,
    ...evidence,
  }));
  const host = meetingHost(schema);
  return host
    ? [...routes, { kind: 'forward', host, prefix: [], strip: 1, to: componentOf(service), ...evidence }]
    : routes;
}

export function grpcFindings(context: Context, { judged }: Classification): LocalFinding[] {
  const { repository, services } = context;
  const schemas = schemasOf(context);
  const facts = repository.all('grpc').filter(({ fact }) => !BUILT_IN.test(fact.service));
  const findings: LocalFinding[] = [];
  const servers = new Map<string, Set<Service>>();

  for (const server of facts.filter(({ fact }) => fact.role === 'server')) {
    const name = server.fact.service;
    const importsGrpc = repository
      .inFile(server.file, 'import')
      .some(({ module }) => /grpc|tonic|connectrpc/i.test(module));
    // C# names the implementing class as well, which only a schema tells from the service.
    if (!schemas.has(name) && (!importsGrpc || server.file.endsWith('.cs'))) continue;
    for (const service of services.ownersOf(server.file)) {
      servers.set(name, (servers.get(name) ?? new Set<Service>()).add(service));
      findings.push(...served(server, service, schemas.get(name)));
    }
  }

  const targetsOf = (name: string, caller: Service): Target<string>[] => {
    const found = [...(servers.get(name) ?? [])];
    if (found.length === 1) return found.map(componentOf);
    // Where several implement it, or none that was found, only a name can tell.
    const candidates = found.length > 0 || !schemas.has(name) ? found : services.services;
    const named = candidates.filter((one) => one.role === 'service' && keyOf(one.name) === keyOf(name));
    const host = found.length + named.length === 0 ? meetingHost(schemas.get(name)) : undefined;
    if (!host) return named.map(componentOf);
    const hasAddress = judged.some(
      ({ service, subject, verdict }) =>
        service === caller &&
        verdict.kind === 'target' &&
        subject.split('.').some((label) => keyOf(label) === keyOf(name)),
    );
    return hasAddress ? [] : [{ kind: 'host', host, shared: true, path: [name] }];
  };
  for (const client of facts.filter(({ fact }) => fact.role === 'client')) {
    for (const service of services.ownersOf(client.file)) {
      for (const to of targetsOf(client.fact.service, service)) {
        if (to.kind === 'component' && to.name === service.name) continue;
        findings.push({
          kind: 'connection',
          from: service.name,
          to,
          reason: 'declared-client',
          place: placeOf(client),
        });
      }
    }
  }
  return findings;
}
