// A config server's common file, an `.env` or a ConfigMap gives every service the same settings. Each uses only some.
import { groupBy } from '../../../shared/group-by.js';
import { variableName } from '../../catalog/catalog.js';
import type { Service } from '../../resolve/service-map.js';
import type { Setting } from '../../resolve/settings.js';
import type { Context } from '../../scan/context.js';

/** Spring's settings do nothing without the library that reads them. */
const READ_BY: [key: RegExp, library: RegExp][] = [
  [/^SPRING_RABBITMQ_/, /rabbit|amqp/],
  [/^SPRING_(?:CLOUD_STREAM_)?KAFKA_/, /kafka/],
  [/^SPRING_(?:DATASOURCE|JPA|R2DBC)_/, /jdbc|jpa|r2dbc|mybatis|jooq|batch|sql|mariadb|druid|hibernate/],
  [/^SPRING_(?:DATA_)?REDIS_/, /redis|jedis|lettuce/],
  [/^SPRING_DATA_MONGODB_/, /mongo/],
  [/^SPRING_(?:DATA_)?ELASTICSEARCH_/, /elasticsearch/],
  [/^SPRING_(?:DATA_)?CASSANDRA_/, /cassandra/],
  [/^SPRING_(?:DATA_)?NEO4J_|^SPRING_(?:DATA_)?NEO4_J_/, /neo4j/],
  [/^SPRING_MAIL_/, /mail/],
  [/^(?:SPRING|MANAGEMENT)_ZIPKIN_/, /zipkin/],
  [/^SPRING_BOOT_ADMIN_/, /boot-admin/],
  [/^(?:SPRING_)?SECURITY_OAUTH2_/, /oauth|cloud-(?:starter-)?security/],
  [/^EUREKA_/, /eureka|turbine/],
  [/^SPRING_CLOUD_CONSUL_/, /consul/],
];

/** Gives the settings of a service, without those that it only gets along with others and has no use for. */
export function usedSettings(context: Context): (service: Service) => readonly Setting[] {
  const { services, settings } = context;
  const given = services.services.flatMap((service) => settings(service).all.map((setting) => ({ service, setting })));
  const readersOf = readersIn(context);
  const unused = new Set<Setting>();
  for (const sharers of groupBy(given, ({ setting }) => `${setting.file} ${setting.line} ${setting.key}`).values()) {
    const key = sharers[0]?.setting.key;
    const isShared = sharers.some(
      ({ service, setting }) => service !== sharers[0]?.service || setting.source === 'shared',
    );
    if (key === undefined || !isShared) continue;
    const name = variableName(key);
    const library = READ_BY.find(([pattern]) => pattern.test(name))?.[1];
    const readers = library ? undefined : readersOf(key);
    const uses = (service: Service): boolean =>
      library
        ? service.folder === undefined || service.dependencies.some(({ fact }) => library.test(fact.name))
        : readers?.has(service) === true;
    // Where no reader shows, a framework may read the setting for any of them.
    if (!library && !sharers.some(({ service }) => uses(service))) continue;
    for (const { service, setting } of sharers) if (!uses(service)) unused.add(setting);
  }
  return (service) => settings(service).all.filter((setting) => !unused.has(setting));
}

/** Gives the services whose code names an environment variable, or that read a variable or key. */
function readersIn({ services, repository, mentioning }: Context): (key: string) => Set<Service> {
  const references = repository
    .all('setting')
    .flatMap(({ file, fact }) =>
      fact.value.flatMap((part) =>
        typeof part === 'object' && part.kind === 'variable' ? { file, key: part.name } : [],
      ),
    );
  const byKey = groupBy(
    [...references, ...repository.all('key').map(({ file, fact }) => ({ file, key: fact.key }))],
    ({ key }) => key,
  );
  return (key) => {
    const files = [
      ...(/^[A-Z][A-Z\d_]*$/.test(key) ? mentioning(key) : []),
      ...(byKey.get(key) ?? []).map(({ file }) => file),
    ];
    return new Set(files.flatMap((file) => services.ownersOf(file)));
  };
}
