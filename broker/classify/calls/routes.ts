// Joins routes with the prefixes of the routers that they are mounted on.
import type { Path } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { RouteFact } from '../../extract/routes/fact.js';
import { spellings, type Value } from '../../extract/value.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import { MountGraph } from './mounts.js';

const MAX_SPELLINGS = 16;
const UNKNOWN = '\0';
const CONTEXT_PATHS = [
  'server.servlet.context-path',
  'server.context-path',
  'spring.webflux.base-path',
  'quarkus.http.root-path',
  'micronaut.server.context-path',
];

/** A route's path by segments. Parameters are `null`, however the framework writes them. */
function routePath(text: string): Path<string> {
  // A parameter's pattern may hold slashes and braces: `{id:[^/]{3}}`.
  const plain = text.replace(/\{[^{}]*\}/g, '*').replace(/\{[^{}]*\}/g, '*');
  return (plain.split(/\?(?=\w+=)/)[0] ?? '')
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => (/[*<[(\0]|^:|[.@-]:/.test(segment) ? null : segment));
}

/** An action that no attribute gives a path is where ASP.NET's usual convention puts it. */
function withAction(path: string, { action, path: own }: RouteFact): string {
  if (!action) return path;
  return (own.length === 0 && /^\/*$/.test(path) ? '[controller]/[action]' : path)
    .replace(/\[controller\]/gi, () => action.controller)
    .replace(/\[action\]/gi, () => action.name);
}

export async function routeFindings(context: Context): Promise<LocalFinding[]> {
  const { repository, services, values } = context;
  const routes = repository.all('route');
  await values.prepare([
    ...routes.map(({ file, fact }) => ({ file, value: fact.path })),
    ...repository.all('mount').map(({ file, fact }) => ({ file, value: fact.prefix })),
  ]);
  const mounts = await MountGraph.of(context);
  const texts = (value: Value, file: string, service: Service): string[] =>
    spellings(values.resolve(value, file, service), UNKNOWN);
  const contextPath = (service: Service): string => {
    const setting = CONTEXT_PATHS.flatMap((key) => context.settings(service).setting(key))[0];
    return (setting && spellings(setting.value, '')[0]) ?? '';
  };

  return routes.flatMap(({ file, fact }) => {
    const chains = mounts.chainsOf(fact.router, file);
    return services.ownersOf(file).flatMap((service) => {
      const own = chains.filter((chain) => chain.every((mount) => services.ownersOf(mount.file).includes(service)));
      const served = fact.abstract ? own.filter((chain) => chain.length > 0) : own.length > 0 ? own : [[]];
      const paths = served.flatMap((chain) =>
        [
          ...chain.map((mount) => texts(mount.fact.prefix, mount.file, service)),
          texts(fact.path, file, service),
        ].reduce(
          // An unknown start is a configurable base path, which is empty unless someone sets it.
          (starts, ends) =>
            starts
              .flatMap((start) => ends.map((end) => `${start}/${end.replace(/^\0(?=\/)/, '')}`))
              .slice(0, MAX_SPELLINGS),
          [contextPath(service)],
        ),
      );
      return paths.map((path): LocalFinding => ({
        kind: 'route',
        component: service.name,
        method: fact.method,
        path: routePath(withAction(path, fact)),
        reason: 'declared-route',
        place: { file, line: fact.line },
      }));
    });
  });
}
