// Connections that deployment files and the configuration of servers declare.
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { ContainerFact } from '../../formats/deployment/facts.js';
import { valueOfText } from '../../formats/documents/placeholders.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { componentOf, connections, placeOf, targetsOf, textsOf } from './links.js';
import { runnersOf } from './runners.js';

/** `db:5432` anywhere, or a name given to an option that takes a host. */
const HOST_IN_COMMAND =
  /(?<![\w.$-])(?:([a-z][\w.-]{0,99}):(\d{2,5})\b|-{1,2}(?:h|[\w.-]{0,40}(?:join|host|server|addr|master|slaveof|replicaof))[= ]([a-z][\w.-]{0,99})(?![\w.:-]))/g;

/** Where a log router sends to. */
const URL_IN_COMMAND = /\b(?:syslog|gelf|logstash)(?:\+\w+)?:\/\/[\w.:-]+/g;

const METRICS_LIBRARY =
  /registry-prometheus|simpleclient|^prom-client$|^prometheus[-_](?:client|net)|prometheus\/client_golang/;

/** Tools that are of no use without another, and find it by a default name. The first that is deployed counts. */
const NEEDS = new Map([
  ['kibana', ['elasticsearch', 'opensearch']],
  ['logstash', ['elasticsearch', 'opensearch']],
  ['fluentd', ['elasticsearch', 'opensearch', 'loki']],
  ['filebeat', ['logstash', 'elasticsearch']],
  ['grafana', ['prometheus', 'influxdb', 'loki']],
  ['kafka', ['zookeeper']],
  ['schema-registry', ['kafka']],
  ['kafka-connect', ['kafka']],
]);

export function deploymentFindings(context: Context, classification: Classification): LocalFinding[] {
  const declared = context.services.services.flatMap((service) =>
    service.containers.flatMap((container) => containerLinks(service, container, context, classification)),
  );
  const configured = context.repository.all('endpoint').flatMap((endpoint) =>
    runnersOf(endpoint.file, endpoint.fact, context).flatMap((runner) => {
      const place = placeOf(endpoint);
      const texts = textsOf(valueOfText(endpoint.fact.target), runner, context);
      return connections(
        runner,
        texts.flatMap((text) => targetsOf(text, runner, place, classification)),
        'configured-host',
        place,
      );
    }),
  );
  const found = [...declared, ...configured];
  return [
    ...found,
    ...context.services.services.flatMap((service) => [
      ...defaultLinks(service, found, context),
      ...scrapedServices(service, found, context),
    ]),
  ];
}

function containerLinks(
  service: Service,
  container: Located<ContainerFact>,
  { services }: Context,
  classification: Classification,
): LocalFinding[] {
  const { file, fact } = container;
  const answering = (host: string, port?: string): Service[] =>
    [services.answering(host, port === undefined ? undefined : Number(port), service) ?? []].flat();
  const needed = fact.dependsOn.flatMap(({ name, line }) =>
    connections(service, answering(name).map(componentOf), 'depends-on', { file, line }),
  );
  const named = [...fact.command.matchAll(HOST_IN_COMMAND)]
    .filter(([, host]) => host !== 'localhost')
    .flatMap(([, host, port, option]) => answering(host ?? option ?? '', port));
  const urls = service.folder === undefined ? (fact.command.match(URL_IN_COMMAND) ?? []) : [];
  const logPlace = { file, line: fact.logsTo?.line ?? fact.line };
  const logs = fact.logsTo ? targetsOf(fact.logsTo.text, service, logPlace, classification) : [];
  // Weave Scope's probe inspects every container on its machine.
  const watched = service.serves.includes('weave-scope')
    ? services.services.filter(({ containers }) => containers.some((other) => other.file === file))
    : [];
  return [
    ...needed,
    ...connections(service, named.map(componentOf), 'configured-host', placeOf(container)),
    ...connections(
      service,
      urls.flatMap((url) => targetsOf(url, service, placeOf(container), classification)),
      'configured-host',
      placeOf(container),
    ),
    ...connections(service, logs, 'configured-host', logPlace),
    ...connections(service, watched.map(componentOf), 'platform-client', placeOf(container)),
  ];
}

/** A Prometheus with no fixed list finds its targets by itself, among the services that expose metrics. */
function scrapedServices(service: Service, found: LocalFinding[], { services }: Context): LocalFinding[] {
  if (!service.serves.includes('prometheus')) return [];
  const owners = services.ownersOf(service.place.file);
  const exposing = (owners.length === 1 ? owners : services.services).flatMap((other) => {
    const library = other.dependencies.find(({ fact }) => METRICS_LIBRARY.test(fact.name));
    return library ? { other, library } : [];
  });
  if (exposing.some(({ other }) => isLinked(service, other, found))) return [];
  return exposing.flatMap(({ other, library }) =>
    connections(service, [componentOf(other)], 'platform-client', placeOf(library)),
  );
}

function isLinked(from: Service, to: Service, found: LocalFinding[]): boolean {
  return found.some(
    (each) =>
      each.kind === 'connection' && each.from === from.name && each.to.kind === 'component' && each.to.name === to.name,
  );
}

function defaultLinks(service: Service, found: LocalFinding[], { services }: Context): LocalFinding[] {
  const needs = service.serves.flatMap((id) => NEEDS.get(id) ?? []);
  const instances = needs.map((id) => services.services.filter(({ serves }) => serves.includes(id)));

  const first = instances.find((list) => list.length > 0);
  if (first?.length !== 1 || instances.flat().some((other) => isLinked(service, other, found))) return [];
  return connections(service, first.map(componentOf), 'platform-client', service.place);
}
