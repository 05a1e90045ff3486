// Joins routes with the prefixes of the routers that they are mounted on, across files.
import type { Path } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { MountFact, Router } from '../../extract/routes/fact.js';
import { spellings, type Value } from '../../extract/value.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';

/** One way from a root down to a router. */
type Chain = Located<MountFact>[];

const MAX_CHAINS = 16;
const MAX_MOUNTS = 12;
const UNKNOWN = '\0';
const CONTEXT_PATHS = [
  'server.servlet.context-path',
  'server.context-path',
  'spring.webflux.base-path',
  'quarkus.http.root-path',
  'micronaut.server.context-path',
];

/** A route's path by segments. Parameters are `null`, however the framework writes them. */
export function routePath(text: string): Path<string> {
  // A parameter's pattern may hold slashes and braces: `{id:[^/]{3}}`.
  const plain = text.replace(/\{[^{}]*\}/g, '*').replace(/\{[^{}]*\}/g, '*');
  return (plain.split(/\?(?=\w+=)/)[0] ?? '')
    .split('/')
    .filter((segment) => segment !== '')
    .map((segment) => (/[*<[(\0]|^:|[.@-]:/.test(segment) ? null : segment));
}

class Mounts {
  private readonly names = new Set<string>();
  private readonly byChild = new Map<string, Located<MountFact>[]>();
  private readonly chains = new Map<string, Chain[]>();

  constructor(private readonly context: Context) {
    const { repository } = context;
    for (const { file, fact } of repository.all('route'))
      if (typeof fact.router === 'string') this.names.add(idOf(fact.router, file));
    for (const { file, fact } of repository.all('mount'))
      if (typeof fact.parent === 'string') this.names.add(idOf(fact.parent, file));
    for (const mount of repository.all('mount')) {
      const child = this.find(mount.fact.child, mount.file);
      // A router's own prefix hangs it below a `^` of itself, which is what others mount.
      const isOwn = typeof mount.fact.parent === 'string' && mount.fact.parent.endsWith('^');
      const id = !isOwn && this.names.has(`${child}^`) ? `${child}^` : child;
      if (id !== undefined) this.byChild.set(id, [...(this.byChild.get(id) ?? []), mount]);
    }
  }

  /** Every way in which a router is reached. One that nothing mounts is a root. */
  above(router: Router | undefined, file: string, depth = 0): Chain[] {
    const id = router === undefined ? undefined : this.find(router, file);
    if (id === undefined || depth > MAX_MOUNTS) return [[]];
    let chains = this.chains.get(id);
    if (!chains) {
      // A circle adds no way.
      this.chains.set(id, []);
      chains = (this.byChild.get(id) ?? []).flatMap((mount) =>
        this.above(mount.fact.parent, mount.file, depth + 1).map((chain) => [...chain, mount]),
      );
      // A name that a router is only exported under is no root beside the places that mount it.
      const mounted = chains.filter((chain) => chain.some(({ fact }) => fact.prefix.length > 0));
      chains = chains.length === 0 ? [[]] : (mounted.length > 0 ? mounted : chains).slice(0, MAX_CHAINS);
      this.chains.set(id, chains);
    }
    return chains;
  }

  private find(router: Router, from: string): string | undefined {
    if (typeof router === 'string') return idOf(router, from);
    for (const { file, path } of this.context.symbols.homesOf(router, from)) {
      const id = [path.at(-1) ?? 'default', path[0] ?? '', 'default']
        .map((name) => idOf(name, file))
        .find((one) => this.names.has(one));
      if (id !== undefined) return id;
    }
    return undefined;
  }
}

function idOf(name: string, file: string): string {
  return name.startsWith('*') ? name : `${file}\n${name}`;
}

/** The mounts whose prefixes count. */
function effective(chain: Chain): Chain {
  const replacing = chain.findLastIndex(({ fact }) => fact.replaces);
  const own = chain.findIndex(
    ({ fact }, at) => at > replacing && typeof fact.parent === 'string' && fact.parent.endsWith('^'),
  );
  return replacing >= 0 && own >= 0 ? chain.toSpliced(own, 1) : chain;
}

export async function routeFindings(context: Context): Promise<LocalFinding[]> {
  const { repository, services, values } = context;
  const routes = repository.all('route');
  await values.prepare([
    ...routes.map(({ file, fact }) => ({ file, value: fact.path })),
    ...repository.all('mount').map(({ file, fact }) => ({ file, value: fact.prefix })),
  ]);
  const mounts = new Mounts(context);
  const texts = (value: Value, file: string, service: Service): string[] =>
    spellings(values.resolve(value, file, service), UNKNOWN);
  const contextPath = (service: Service): string => {
    const setting = CONTEXT_PATHS.flatMap((key) => context.settings(service).setting(key))[0];
    return (setting && spellings(setting.value, '')[0]) ?? '';
  };

  return routes.flatMap(({ file, fact }) => {
    const chains = mounts.above(fact.router, file).map(effective);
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
              .slice(0, MAX_CHAINS),
          [contextPath(service)],
        ),
      );
      return paths.map((path): LocalFinding => ({
        kind: 'route',
        component: service.name,
        method: fact.method,
        path: routePath(path),
        reason: 'declared-route',
        place: { file, line: fact.line },
      }));
    });
  });
}
