// A schema does not say who serves it: a client keeps a copy too.
import type { LocalFinding } from '../../../shared/inventory/local.js';
import { wordsOf, wordSet } from '../../../shared/taxonomy/words.js';
import type { ApiFact } from '../../formats/schemas/fact.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';

const CONSUMED =
  /(?:^|[/._-])(?:clients?|sdks?|externals?|third[-_]?party|upstreams?|downstream|consumed?|integrations?|connected[ _]services)[/._-]/i;
const GRAPHQL_CLIENT =
  /@apollo\/client|apollo-(?:client|boost|angular|runtime)|urql|relay|graphql-(?:request|client)|genqlient|^gql$|StrawberryShake/i;
const GRAPHQL_SERVER =
  /@apollo\/(?:server|subgraph)|apollo-server|graphql-(?:yoga|http|java|go|php|dgs|kotlin|ruby)|express-graphql|mercurius|@nestjs\/graphql|type-graphql|pothos|gqlgen|graphene|ariadne|strawberry-graphql|starter-graphql|lighthouse|HotChocolate|async-graphql|juniper|sangria/i;
const FILLERS = wordSet('api rest openapi swagger spec service svc server the v yaml yml json');
/** With fewer routes in its code, a service may be generated from its schema and add only a health check. */
const MIN_CODE_ROUTES = 4;

const nameKey = (name: string): string =>
  wordsOf(name)
    .filter((word) => !FILLERS.has(word))
    .join('');
const segmentsOf = (path: string): (string | null)[] =>
  path
    .split('/')
    .filter(Boolean)
    .map((segment) => (/[{*]/.test(segment) ? null : segment));

/** The services that serve an OpenAPI or GraphQL schema. `earlier` holds the routes found in code. */
export function serversOf(
  { file, fact }: Located<ApiFact>,
  context: Context,
  earlier: readonly LocalFinding[],
): readonly Service[] {
  const { services, catalog } = context;
  const owners = services.ownersOf(file).filter(({ folder }) => folder !== undefined);
  const isInside = ({ folder }: Service): boolean => folder === '' || file.startsWith(`${folder}/`);
  const isConsumed = (service: Service): boolean =>
    CONSUMED.test(isInside(service) ? file.slice(service.folder?.length) : file);
  if (fact.protocol === 'graphql') {
    const uses = (service: Service, pattern: RegExp): boolean =>
      service.dependencies.some((dependency) => pattern.test(dependency.fact.name));
    const serving = owners.filter((service) => uses(service, GRAPHQL_SERVER) && !isConsumed(service));
    return serving.length > 0 || owners.length > 1
      ? serving
      : owners.filter((service) => !uses(service, GRAPHQL_CLIENT) && !isConsumed(service));
  }

  const hosts = fact.hosts ?? [];
  const names = [fact.name, ...file.split('/').slice(-1)].map(nameKey).filter(Boolean);
  const named = services.services.filter(
    (service) =>
      service.role === 'service' &&
      (names.includes(nameKey(service.name)) || hosts.some((host) => service.hosts.includes(host))),
  );
  if (named.length > 0) return named;
  // A vendor in the catalog may be the one who is scanning.
  const vendor = hosts.map((host) => catalog.byHost(host)?.product).find(Boolean);
  if (
    vendor?.kind === 'third_party' &&
    vendor.category !== 'cloud' &&
    !nameKey(context.repository.name).includes(nameKey(vendor.name))
  )
    return [];

  const described = new Set(fact.operations.map(({ path }) => segmentsOf(path).findLast(Boolean)));
  const endsOf = (service: Service): (string | null | undefined)[] =>
    earlier.flatMap((finding) =>
      finding.kind === 'route' && finding.reason === 'declared-route' && finding.component === service.name
        ? [finding.path.findLast(Boolean)]
        : [],
    );
  return owners.filter((service) => {
    const ends = endsOf(service);
    const shared = new Set(ends.filter((end) => described.has(end))).size;
    if (owners.length > 1 || isConsumed(service)) return shared * 2 > described.size;
    return shared > 0 || ends.length < MIN_CODE_ROUTES;
  });
}

/** The routes that OpenAPI and GraphQL schemas declare. A gRPC service's routes come from the code that implements it. */
export function schemaRoutes(context: Context, earlier: readonly LocalFinding[]): LocalFinding[] {
  return context.repository
    .all('api')
    .filter(({ fact }) => fact.protocol !== 'grpc')
    .flatMap((api) =>
      serversOf(api, context, earlier).flatMap((service) =>
        api.fact.operations.map(({ method, path, line }): LocalFinding => ({
          kind: 'route',
          component: service.name,
          method,
          path: segmentsOf(path),
          reason: 'api-schema',
          place: { file: api.file, line },
        })),
      ),
    );
}
