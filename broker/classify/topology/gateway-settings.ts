// Routes that a gateway takes from its settings: Spring Cloud Gateway, Zuul, Ocelot and YARP.
import { groupBy } from '../../../shared/group-by.js';
import type { SourcePlace } from '../../../shared/inventory/local.js';
import { literalPrefix, segmentCount } from '../../formats/deployment/trees.js';
import { textOf } from '../../resolve/services/placeholders.js';
import type { ServiceSettings, Setting } from '../../resolve/settings.js';

export interface GatewayRoute {
  host?: string;
  prefix: string;
  strip: number;
  /** A URL, a host, or a name in the registry. */
  target: string;
  place: SourcePlace;
}

/** The settings under one key, such as a route. Their own keys are in lower case, without dashes. */
class Section {
  constructor(
    readonly name: string,
    private readonly fields: { key: string; setting: Setting }[],
  ) {}

  all(key: RegExp): Setting[] {
    return this.fields.filter((field) => key.test(field.key)).map(({ setting }) => setting);
  }

  texts(key: RegExp): string[] {
    return this.all(key).map(({ value }) => textOf(value));
  }
}

/** `pattern` captures a section's name. With `by`, lists of different files and profiles are kept apart. */
function sectionsOf(settings: ServiceSettings, pattern: RegExp, by?: 'file'): Section[] {
  const fields = settings.all.flatMap((setting) => {
    const key = setting.key.replace(/__|:/g, '.').replace(/\[(\d+)\]/g, '.$1');
    const match = pattern.exec(key);
    const name = match?.[1] ?? '';
    const group = by ? `${setting.file} ${setting.profile ?? ''} ${name}` : name;
    return match ? { name, group, key: key.slice(match[0].length).toLowerCase().replace(/[-_]/g, ''), setting } : [];
  });
  return [...groupBy(fields, ({ group }) => group).values()].map((group) => new Section(group[0]?.name ?? '', group));
}

export function routesInSettings(settings: ServiceSettings): GatewayRoute[] {
  return [springRoutes, zuulRoutes, ocelotRoutes, yarpRoutes].flatMap((read) => read(settings));
}

function springRoutes(settings: ServiceSettings): GatewayRoute[] {
  return sectionsOf(
    settings,
    /^spring\.cloud\.gateway\.(?:server\.web(?:flux|mvc)\.|mvc\.)?routes\.(\d+)\./,
    'file',
  ).flatMap((route) => {
    const shortcut = (list: RegExp, name: string): string[] =>
      route.all(list).flatMap(({ written }) => {
        const text = textOf(written);
        return text.startsWith(`${name}=`)
          ? text
              .slice(name.length + 1)
              .split(',')
              .map((part) => part.trim())
          : [];
      });
    const paths = [...shortcut(/^predicates/, 'Path'), ...route.texts(/^predicates\.\d+\.args\.patterns?/)].filter(
      (path) => path.startsWith('/'),
    );
    const [count] = [...shortcut(/^filters/, 'StripPrefix'), ...route.texts(/^filters\.\d+\.args\.parts$/)];
    const [rewritten, replacement = ''] = shortcut(/^filters/, 'RewritePath');
    const strip = rewritten === undefined ? Number(count) || 0 : segmentCount(literalPrefix(rewritten));
    const added = shortcut(/^filters/, 'PrefixPath')[0] ?? literalPrefix(replacement);
    const host = shortcut(/^predicates/, 'Host').find((name) => /^[\w.-]+$/.test(name));
    // The gateway ignores the path of a route's URI.
    return route.all(/^uri$/).flatMap((uri) => {
      const origin = /^[\w:]+\/\/[^/]+/.exec(textOf(uri.value))?.[0];
      return origin === undefined
        ? []
        : (paths.length > 0 ? paths : ['/']).map((prefix) => ({
            host,
            prefix,
            strip,
            target: origin + added,
            place: uri,
          }));
    });
  });
}

/** What Zuul puts before every route, and how much of that it removes. */
export function zuulPrefix(settings: ServiceSettings): { prefix: string; strip: number } {
  const [prefix = ''] = settings.setting('zuul.prefix').map(({ value }) => textOf(value));
  const keeps = settings.setting('zuul.strip-prefix').some(({ value }) => textOf(value) === 'false');
  return { prefix, strip: keeps ? 0 : segmentCount(prefix) };
}

function zuulRoutes(settings: ServiceSettings): GatewayRoute[] {
  const common = zuulPrefix(settings);
  return sectionsOf(settings, /^zuul\.routes\.([^.]+)\.?/).flatMap((route) => {
    const [path = `/${route.name}`] = route.texts(/^(?:path)?$/);
    const strip = common.strip + (route.texts(/^stripprefix$/).includes('false') ? 0 : segmentCount(path));
    const given = route.all(/^(?:url|serviceid|location)$/).map((place) => ({ name: textOf(place.value), place }));
    const targets =
      given.length > 0
        ? given
        : route
            .all(/^/)
            .slice(0, 1)
            .map((place) => ({ name: route.name, place }));
    return targets.flatMap(({ name, place }) => {
      const servers = settings.setting(`${name}.ribbon.listOfServers`).flatMap(({ value }) => textOf(value).split(','));
      return name.startsWith('forward:')
        ? []
        : (servers.length > 0 ? servers : [name]).map((target) => ({
            prefix: common.prefix + path,
            strip,
            target: target.trim(),
            place,
          }));
    });
  });
}

/** The part of a .NET route template before its first parameter. */
const beforeParameters = (template: string): string => template.replace(/\{.*/, '');

function ocelotRoutes(settings: ServiceSettings): GatewayRoute[] {
  return sectionsOf(settings, /^(?:Re)?Routes\.(\d+)\./, 'file').flatMap((route) => {
    const [upstream] = route.texts(/^upstreampathtemplate$/);
    if (upstream === undefined) return [];
    const prefix = beforeParameters(upstream);
    const path = beforeParameters(route.texts(/^downstreampathtemplate$/)[0] ?? '');
    const ports = route.texts(/^downstream(?:hostandports\.\d+\.)?port$/);
    return route.all(/^downstream(?:hostandports\.\d+\.)?host$|^servicename$/).map((place, index) => {
      const port = ports[index] === undefined ? '' : `:${ports[index]}`;
      return {
        host: route.texts(/^upstreamhost$/)[0],
        prefix,
        strip: segmentCount(prefix),
        target: textOf(place.value) + port + path,
        place,
      };
    });
  });
}

function yarpRoutes(settings: ServiceSettings): GatewayRoute[] {
  const clusters = sectionsOf(settings, /^(?:ReverseProxy|Yarp)\.Clusters\.([^.]+)\./i);
  return sectionsOf(settings, /^(?:ReverseProxy|Yarp)\.Routes\.([^.]+)\./i).flatMap((route) => {
    const prefix = beforeParameters(route.texts(/^match\.path$/)[0] ?? '/');
    const [pattern] = route.texts(/^transforms\.\d+\.path(?:pattern|set)$/);
    const strip = segmentCount(
      pattern === undefined ? (route.texts(/^transforms\.\d+\.pathremoveprefix$/)[0] ?? '') : prefix,
    );
    const added = beforeParameters(pattern ?? route.texts(/^transforms\.\d+\.pathprefix$/)[0] ?? '');
    const [host] = route.texts(/^match\.hosts\.\d+$/);
    return clusters
      .filter(({ name }) => route.texts(/^clusterid$/).includes(name))
      .flatMap((cluster) => cluster.all(/\.address$/))
      .map((place) => ({ host, prefix, strip, target: textOf(place.value).replace(/\/$/, '') + added, place }));
  });
}
