// Which service an address leads to.
import { groupBy } from '../../../shared/group-by.js';
import type { Service, ServiceMap } from '../service-map.js';
import { closestTo } from './folders.js';
import { NameIndex } from './names.js';

/**
 * The developer's own machine, or the virtual machine that runs their containers. Only the port tells who answers there.
 * A name such as `api.localhost` is not among these, as it can be a container's alias.
 */
const LOOPBACK =
  /^(?:localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\]|host\.docker\.internal|192\.168\.[\d.]+|172\.17\.0\.1)$/;
const CLUSTER_NAME = /^([\w-]+)\.(?:[\w*-]+\.){0,2}(?:svc(?:\..*)?|consul|local|internal)$|^([\w-]+)\.(?:default|\*)$/;

/** One pod of a StatefulSet: `db-0.db`. */
const POD_NAME = /^[\w-]+-\d+\.([\w-]+)(?:\.[\w-]+)?(?:\.svc(?:\..*)?)?$/;

/** `scopes` holds the folder of the one service that a store is deployed for. */
export function answeringAmong(
  services: readonly Service[],
  scopes: ReadonlyMap<Service, string>,
): ServiceMap['answering'] {
  const index = <Key>(keysOf: (service: Service) => Key[]): Map<Key, { service: Service }[]> =>
    groupBy(
      services.flatMap((service) => keysOf(service).map((key) => ({ key, service }))),
      ({ key }) => key,
    );
  const byHost = index(({ hosts }) => hosts);
  const byPort = index(({ ports }) => ports);
  const spellings = new NameIndex<Service>();
  for (const service of services) spellings.add(service, service.hosts);

  /** The first test that exactly one service passes decides. */
  const pick = (
    found: { service: Service }[] | undefined,
    tests: ((service: Service) => boolean)[],
  ): Service | undefined => {
    let left = (found ?? []).map(({ service }) => service);
    for (const test of tests) if (left.length > 1 && left.some(test)) left = left.filter(test);
    return left.length === 1 ? left[0] : undefined;
  };

  return (written, port, from) => {
    const host = written.toLowerCase();
    const isOwn = (service: Service): boolean => scopes.has(service) && scopes.get(service) === from?.folder;
    const isNeeded = ({ hosts }: Service): boolean =>
      (from?.containers ?? []).some(({ fact }) => fact.dependsOn.some(({ name }) => hosts.includes(name)));
    // A page calls the host that it came from, on a port that a container publishes.
    if (LOOPBACK.test(host) || host === '*') {
      if (port === undefined) return undefined;
      const publishes = ({ containers }: Service): boolean =>
        containers.some(({ fact }) => fact.published.includes(String(port)));
      // What is deployed for one service is not another's, even on the same port.
      const isInReach = (service: Service): boolean =>
        isOwn(service) ||
        (scopes.has(service)
          ? service.role === 'service' && service.product !== undefined
          : service.folder !== undefined || service.product !== undefined || publishes(service));
      const listening = byPort.get(port)?.filter(({ service }) => isInReach(service));
      if (host === '*')
        return pick(
          listening?.filter(({ service }) => port > 1024 && service.folder !== undefined && publishes(service)),
          [],
        );
      return pick(listening, [isOwn, (service) => service === from, isNeeded, publishes]);
    }
    const match = CLUSTER_NAME.exec(host);
    const pod = POD_NAME.exec(host)?.[1];
    const name = byHost.has(host)
      ? host
      : ((pod !== undefined && host.startsWith(pod.replace(/-headless$/, '')) ? pod : undefined) ??
        match?.[1] ??
        match?.[2] ??
        host);
    const isDeployedAs = ({ containers }: Service): boolean =>
      containers.some(({ fact }) => fact.name === name || fact.aliases.includes(name));
    const listens = ({ ports }: Service): boolean => port !== undefined && ports.includes(port);
    const namesakes = byHost.get(name);
    if (namesakes) {
      const closest = from
        ? closestTo(
            from,
            namesakes.map(({ service }) => service),
          )
        : [];
      return pick(namesakes, [
        isOwn,
        (service) => service !== from,
        (service) => closest.includes(service),
        isDeployedAs,
        listens,
        (service) => service.name === name,
      ]);
    }
    return /^[\w-]+$/.test(name) ? spellings.exact(name) : undefined;
  };
}
