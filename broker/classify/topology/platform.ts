// Registries, config servers, tracing, monitoring and authorization servers. Their clients connect by being present,
// and often get the address from a config server whose files are not in the repository.
import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding, SourcePlace } from '../../../shared/inventory/local.js';
import type { Service } from '../../resolve/service-map.js';
import { textOf } from '../../resolve/services/placeholders.js';
import type { Setting } from '../../resolve/settings.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { componentOf, connections, placeOf, targetsOf } from './links.js';

interface Client {
  /** The catalog's id of what it connects to. */
  server: string;
  packages?: RegExp;
  features?: string[];
  /** Settings that turn it off when they are false. */
  switches?: string[];
  /** It cannot work without the server, so the server exists even if nothing else in the repository shows it. */
  required?: true;
}

const REGISTRY_CLIENTS: Client[] = [
  {
    server: 'eureka',
    packages: /[:-]eureka(?:-client(?:-\w+)?)?$|^Steeltoe\.Discovery\.Eureka|^eureka-js-client$|^py-eureka-client$/,
    features: ['EnableEurekaClient', 'EnableSidecar'],
    switches: ['eureka.client.enabled', 'spring.cloud.discovery.enabled'],
    required: true,
  },
  {
    server: 'consul',
    packages: /-consul(?:-all|-discovery|-config|-bus)?$|^Steeltoe\.Discovery\.Consul|^Ocelot\.Provider\.Consul/,
    switches: ['spring.cloud.consul.enabled'],
    required: true,
  },
  { server: 'nacos', packages: /nacos-(?:discovery|config|client)|registry-nacos$/, required: true },
  {
    server: 'zookeeper',
    packages: /-starter-zookeeper(?:-\w+)?$/,
    switches: ['spring.cloud.zookeeper.enabled'],
    required: true,
  },
];

const CONFIG_CLIENT: Client = {
  server: 'spring-cloud-config',
  packages: /:spring-cloud-(?:starter-config|config-client)$|^Steeltoe\..*ConfigServer|^cloud-config-client$/,
  switches: ['spring.cloud.config.enabled'],
};

const CLIENTS: Client[] = [
  ...REGISTRY_CLIENTS,
  CONFIG_CLIENT,
  {
    server: 'zipkin',
    packages:
      /(?:starter|sleuth|exporter)-zipkin$|zipkin-(?:reporter|sender-(?:okhttp|urlconnection))|brave-spancollector-http|Exporter\.Zipkin$|^zipkin-transport-http$|\/zipkin-go$/,
    switches: ['spring.zipkin.enabled', 'spring.sleuth.enabled', 'management.tracing.enabled'],
  },
  {
    server: 'jaeger',
    packages:
      /jaeger-(?:client|\w+-starter)|exporter-jaeger|jaeger-client-go|exporters\/jaeger|Exporter\.Jaeger$|^Jaeger$/,
    switches: ['opentracing.jaeger.enabled'],
  },
  { server: 'skywalking', packages: /^org\.apache\.skywalking:/ },
  {
    server: 'spring-boot-admin',
    packages: /:spring-boot-admin-(?:starter-)?client$/,
    switches: ['spring.boot.admin.client.enabled'],
  },
  { server: 'turbine', features: ['EnableHystrixDashboard'] },
  { server: 'sentinel-dashboard', packages: /starter-alibaba-sentinel$/, switches: ['spring.cloud.sentinel.enabled'] },
  { server: 'seata', packages: /seata(?:-spring-boot-starter|-all)?$/, switches: ['seata.enabled'] },
  { server: 'rabbitmq', packages: /:spring-cloud-[\w-]+-(?:amqp|rabbit)$/, required: true },
  { server: 'kafka', packages: /:spring-cloud-[\w-]+-kafka(?:-streams)?$/, required: true },
];

/** They ask the authorization server about each token, or send users to it. */
const AUTHORIZATION_CLIENT: Client = {
  server: 'authorization-server',
  packages: /-oauth2-(?:resource-server|client)$/,
  features: ['EnableResourceServer', 'EnableOAuth2Resource', 'EnableOAuth2Sso'],
};

export function platformFindings(context: Context, classification: Classification): LocalFinding[] {
  const { services } = context.services;
  const providers = (id: string): Service[] => services.filter(({ serves }) => serves.includes(id));
  const instances = ({ server, required }: Client, service: Service): Target<string>[] => {
    const product = context.catalog.byId(server);
    const isKnown =
      providers(server).length > 0 ||
      services.some((other) => classification.productsOf(other).some((used) => used.product === product));
    return product && (required ?? isKnown) ? classification.instancesOf(product, service) : [];
  };

  return services.flatMap((service) => {
    const link = (targets: Target<string>[], place: SourcePlace | undefined): LocalFinding[] =>
      place ? connections(service, targets, 'platform-client', place) : [];
    const findings = CLIENTS.flatMap((client) => {
      const place = signOf(client, service, context);
      return place && !service.serves.includes(client.server) && !tracesThroughQueue(client, service, context)
        ? link(instances(client, service), place)
        : [];
    });
    // This annotation works with whichever registry there is.
    const discovery = service.features.find(({ fact }) => fact.name === 'EnableDiscoveryClient');
    const [registry, second] = REGISTRY_CLIENTS.filter(
      ({ server }) => server !== 'zookeeper' && providers(server).length > 0,
    );
    const hasOwn = REGISTRY_CLIENTS.some((client) => declares(client, service));
    if (discovery && registry && !second && !hasOwn)
      findings.push(...link(instances(registry, service), placeOf(discovery)));
    const authorization = providers(AUTHORIZATION_CLIENT.server);
    if (authorization.length === 1 && hasUnseenSettings(service, context))
      findings.push(...link(authorization.map(componentOf), signOf(AUTHORIZATION_CLIENT, service, context)));
    return [...findings, ...namedServices(service, context), ...configurationStore(service, context, classification)];
  });
}

function declares({ packages, features }: Client, service: Service): SourcePlace | undefined {
  const found =
    service.dependencies.find(({ fact }) => packages?.test(fact.name)) ??
    service.features.find(({ fact }) => features?.includes(fact.name));
  return found && placeOf(found);
}

function signOf(client: Client, service: Service, context: Context): SourcePlace | undefined {
  const isOff = (key: string): boolean => {
    const values = context.settings(service).setting(key);
    return (
      values.some(({ profile }) => profile === undefined) && values.every(({ value }) => textOf(value) === 'false')
    );
  };
  const place = declares(client, service);
  return place && !client.switches?.some(isOff) ? place : undefined;
}

function tracesThroughQueue({ server }: Client, service: Service, context: Context): boolean {
  return (
    server === 'zipkin' &&
    context
      .settings(service)
      .setting('spring.zipkin.sender.type')
      .some(({ value }) => /rabbit|kafka|activemq/i.test(textOf(value)))
  );
}

/** Whether the service announces itself to a registry. */
export function isRegistered(service: Service, context: Context): boolean {
  return (
    REGISTRY_CLIENTS.some((client) => signOf(client, service, context)) ||
    service.features.some(({ fact }) => fact.name === 'EnableDiscoveryClient')
  );
}

/** Whether a config server gives the service settings that are kept outside the repository. */
export function hasUnseenSettings(service: Service, context: Context): boolean {
  return (
    signOf(CONFIG_CLIENT, service, context) !== undefined &&
    !context.settings(service).all.some(({ source }) => source === 'served' || source === 'shared')
  );
}

/** Settings that name other services by their registered names. */
function namedServices(service: Service, context: Context): LocalFinding[] {
  const settings = context.settings(service);
  const locator = settings
    .setting('spring.cloud.config.discovery.enabled')
    .some(({ value }) => textOf(value) === 'true');
  const keys = [
    'turbine.app-config',
    'security.oauth2.resource.service-id',
    ...(locator ? ['spring.cloud.config.discovery.service-id'] : []),
  ];
  return keys
    .flatMap((key) => settings.setting(key))
    .flatMap((setting) => {
      const named = textOf(setting.value)
        .split(',')
        .flatMap((name) => context.services.answering(name.trim(), undefined, service) ?? []);
      return connections(service, named.map(componentOf), 'platform-client', setting);
    });
}

/** The Git repository that a config server reads: on a host, or in a folder outside the scanned repository. */
function configurationStore(service: Service, context: Context, classification: Classification): LocalFinding[] {
  const settings = context
    .settings(service)
    .all.filter(({ key }) =>
      /^spring\.cloud\.config\.server\.(?:git|svn|composite\.\d+)\.(?:repos\.[^.]+\.)?uri$/i.test(
        key.replaceAll('_', '.'),
      ),
    );
  const urlOf = ({ value }: Setting): string => textOf(value).replace(/^(?:ssh:\/\/)?\w+@([\w.-]+)[:/]/, 'https://$1/');
  const remote = settings.filter((setting) => /^https?:/.test(urlOf(setting)));
  if (remote.length > 0)
    return remote.flatMap((setting) =>
      connections(service, targetsOf(urlOf(setting), service, setting, classification), 'configured-host', setting),
    );
  const [local] = settings;
  const name = local && urlOf(local).split(/[/\\]/).findLast(Boolean)?.toLowerCase();
  if (!local || !name || !/^\w[\w.-]*$/.test(name)) return [];
  const isHere =
    name === context.repository.name.toLowerCase() ||
    context.repository.paths.some((path) => `/${path}`.toLowerCase().includes(`/${name}/`));
  if (isHere || context.services.services.some((other) => other.name === name)) return [];
  const place = { file: local.file, line: local.line };
  return [
    { kind: 'component', name, role: 'datastore', built: false, hosts: [], reason: 'configured-host', place },
    ...connections(service, [{ kind: 'component', name }], 'configured-host', place),
  ];
}
