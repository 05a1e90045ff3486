import type { LocalFinding } from '../../../shared/inventory/local.js';
import { entryOf } from '../../../shared/taxonomy/taxonomy.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { serversOf } from '../calls/apis.js';
import { personalModelsOf, type PersonalModel } from './personal-models.js';

/** The types of personal data that each service's models declare. `earlier` holds its routes and connections. */
export async function dataFindings(context: Context, earlier: readonly LocalFinding[]): Promise<LocalFinding[]> {
  const { repository, services } = context;
  const speakers = grpcSpeakers(context, earlier);
  const servers = new Map(
    repository
      .all('api')
      .flatMap((api) => (api.fact.protocol === 'http' ? [[api.file, serversOf(api, context, earlier)] as const] : [])),
  );
  const holdersOf = ({ file, name, origin }: PersonalModel): readonly Service[] =>
    origin === 'schema'
      ? (servers.get(file) ?? speakers.get(`${file}\n${name.split('.')[0]}`) ?? services.ownersOf(file))
      : services.ownersOf(file);

  return (await personalModelsOf(context)).all.flatMap((model) =>
    holdersOf(model).flatMap((service) =>
      model.fields.map(({ type, subject, file, line }): LocalFinding => ({
        kind: 'data',
        component: service.name,
        type: entryOf(type),
        ...(subject && { subject }),
        reason: model.origin === 'code' || model.origin === 'entity' ? 'model-field' : 'schema-field',
        place: { file, line },
      })),
    ),
  );
}

/**
 * One `.proto` file often describes a whole system, and every service has it. A message then belongs to those that
 * serve or call a gRPC service that carries it. Keyed by file and message.
 */
function grpcSpeakers({ repository, services }: Context, earlier: readonly LocalFinding[]): Map<string, Service[]> {
  const serving = new Map<string, Set<string>>();
  const callers = new Map<string, Set<string>>();
  const add = (sets: Map<string, Set<string>>, key: string, name: string): unknown =>
    sets.set(key, (sets.get(key) ?? new Set<string>()).add(name));
  for (const finding of earlier) {
    if (finding.kind === 'route' && finding.method === 'GRPC')
      add(serving, finding.path[0]?.split('.').at(-1) ?? '', finding.component);
    if (finding.kind === 'connection' && finding.to.kind === 'component') add(callers, finding.to.name, finding.from);
  }

  const speakers = new Map<string, Service[]>();
  if (serving.size === 0) return speakers;
  for (const { file, fact } of repository.all('api').filter((api) => api.fact.protocol === 'grpc')) {
    const names = new Set(
      [...(serving.get(fact.name) ?? [])].flatMap((server) => [server, ...(callers.get(server) ?? [])]),
    );
    const owners = services.ownersOf(file);
    const speaking =
      names.size === 0
        ? owners
        : (owners.length > 0 ? owners : services.services).filter(({ name }) => names.has(name));
    const fieldTypes = new Map(
      repository.inFile(file, 'model').map(({ name, fields }) => [name, fields.map(({ type }) => type ?? '')]),
    );
    const carried = new Set(fact.operations.flatMap(({ types }) => types ?? []));
    for (const message of carried) {
      for (const type of fieldTypes.get(message) ?? []) carried.add(type);
      const key = `${file}\n${message}`;
      speakers.set(key, [...new Set([...(speakers.get(key) ?? []), ...speaking])]);
    }
  }
  return speakers;
}
