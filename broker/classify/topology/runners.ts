// Which service runs a configuration file: the proxy that an `nginx.conf` is for, or the Prometheus of a scrape list.
import type { Tool } from '../../formats/deployment/facts.js';
import type { Service } from '../../resolve/service-map.js';
import { folderOf, isInside, pathFrom } from '../../resolve/services/folders.js';
import type { Context } from '../../scan/context.js';

const PRODUCT_IDS: Partial<Record<Tool, string>> = {
  apache: 'apache-httpd',
  beats: 'filebeat',
  'otel-collector': 'opentelemetry-collector',
};
/** A service's own image may hold one of these beside its code. */
const PROXIES: readonly Tool[] = ['nginx', 'apache', 'caddy', 'haproxy', 'envoy'];

export function runnersOf(
  file: string,
  { by, configMap }: { by: Tool; configMap?: string },
  { services }: Context,
): readonly Service[] {
  const id = PRODUCT_IDS[by] ?? by;
  const isTool = (service: Service): boolean =>
    service.serves.includes(id) || (service.product === undefined && service.name.includes(id));
  const mayRun = (service: Service): boolean =>
    isTool(service) || (service.product === undefined && PROXIES.includes(by));
  const isGiven = ({ containers }: Service): boolean =>
    containers.some(({ file: declaring, fact }) => {
      if (configMap !== undefined) return fact.configMaps.some(({ name }) => name === configMap);
      const paths = [
        ...fact.mounts,
        ...(fact.build ? [fact.build.context, folderOf(`${fact.build.context}/${fact.build.dockerfile ?? ''}`)] : []),
      ];
      return paths
        .map((path) => pathFrom(folderOf(declaring), path))
        .some((path) => path !== '' && isInside(file, path));
    });
  const given = services.services.filter((service) => mayRun(service) && isGiven(service));
  if (given.length > 0) return given.some(isTool) ? given.filter(isTool) : given;
  const owners = services.ownersOf(file).filter(mayRun);
  const tools = services.services.filter(isTool);
  if (owners.length === 1 && (owners[0]?.folder !== '' || tools.length === 0)) return owners;
  return tools.length === 1 ? tools : [];
}
