import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import { container, type ContainerFact, type Variable } from './facts.js';
import { startUp, withoutCredentials } from './start-up.js';
import { pairsIn, textsAt, variablesIn } from './trees.js';

const CONTAINER_KEYS = ['image', 'build', 'extends', 'ports', 'depends_on', 'links', 'container_name'];
const ROUTING_LABEL = /^traefik\..*(?:\.rule|stripprefix)/i;
/** Build arguments that say which program a shared Dockerfile builds. */
const PROGRAM_ARGUMENT = /(?:name|service|module|project|app|dir|path|file)$/i;
/** The first file format has no `services` key, and an override file may have no image, so the name decides. */
const COMPOSE_NAME = /(?:^|\/)(?:[^/]*compose[^/]*|fig\.yml)$/;

/** The containers of a Compose or Swarm file; none for any other document. */
export function composeFacts(path: string, document: Tree): ContainerFact[] {
  const named = COMPOSE_NAME.test(path);
  const section = at(document, 'services') ?? (named ? document : undefined);
  const services = entriesAt(section).filter(([name, service]) => service.kind === 'map' && !name.startsWith('x-'));
  const isContainer = ([, service]: [string, Tree]): boolean => CONTAINER_KEYS.some((key) => at(service, key));
  const hasImage = ([, service]: [string, Tree]): boolean => Boolean(textAt(service, 'image') ?? at(service, 'build'));
  if (!named && !services.some(hasImage)) return [];
  return (section === document ? services.filter(isContainer) : services).map(([name, service]) =>
    containerOf(name, service, document),
  );
}

function containerOf(name: string, service: Tree, document: Tree): ContainerFact {
  const ports = itemsAt(service, 'ports').map(portMapping);
  const extended = textAt(service, 'extends') ?? textAt(service, 'extends', 'service');
  const awaited = entriesAt(document, 'services').some(
    ([, other]) => textAt(other, 'depends_on', name, 'condition') === 'service_completed_successfully',
  );
  return container({
    line: service.line,
    platform: 'compose',
    name,
    image: textAt(service, 'image'),
    build: at(service, 'build') && {
      context: textAt(service, 'build') ?? textAt(service, 'build', 'context') ?? '.',
      dockerfile: textAt(service, 'build', 'dockerfile') ?? textAt(service, 'dockerfile'),
      hints: [
        ...textsAt(service, 'build', 'target'),
        ...variablesIn(at(service, 'build', 'args'))
          .filter(({ name }) => PROGRAM_ARGUMENT.test(name))
          .map(({ text }) => text),
      ],
    },
    aliases: [
      ...textsAt(service, 'container_name'),
      ...textsAt(service, 'hostname'),
      ...entriesAt(service, 'networks').flatMap(([, network]) => textsAt(network, 'aliases')),
    ],
    ports: [...ports.flatMap(({ inside }) => inside ?? []), ...textsAt(service, 'expose')],
    published: ports.flatMap(({ outside }) => outside ?? []),
    ...startUp(
      [...textsAt(service, 'entrypoint'), ...textsAt(service, 'command')],
      variablesIn(at(service, 'environment')),
      (at(service, 'command') ?? service).line,
    ),
    environmentFiles: itemsAt(service, 'env_file').flatMap((item) => textAt(item) ?? textAt(item, 'path') ?? []),
    mounts: mountsOf(service, document),
    dependsOn: dependenciesOf(service),
    labels: [...pairsIn(at(service, 'labels')), ...pairsIn(at(service, 'deploy', 'labels'))].filter(([name]) =>
      ROUTING_LABEL.test(name),
    ),
    logsTo: logAddress(service),
    extends: extended === undefined ? undefined : { name: extended, file: textAt(service, 'extends', 'file') },

    oneShot: awaited || undefined,
  });
}

/** Splits at the colons that are outside `${…}`. */
function fieldsOf(text: string): string[] {
  return text.match(/(?:\$\{[^{}]*\}|[^:])+/g) ?? [];
}

function portMapping(item: Tree): { inside?: string; outside?: string } {
  if (item.kind !== 'text') return { inside: textAt(item, 'target'), outside: textAt(item, 'published') };
  const fields = fieldsOf(item.text);
  return { inside: fields.at(-1), outside: fields.at(-2) };
}

function mountsOf(service: Tree, document: Tree): string[] {
  const volumes = itemsAt(service, 'volumes').flatMap((item) => {
    const fields = fieldsOf(textAt(item) ?? '');
    return (fields.length > 1 ? fields[0] : textAt(item, 'source')) ?? [];
  });
  const configs = itemsAt(service, 'configs').flatMap(
    (item) => textAt(document, 'configs', textAt(item) ?? textAt(item, 'source') ?? '', 'file') ?? [],
  );
  // A source without a slash or a dot is a named volume.
  return [...volumes.filter((source) => /[/.$]/.test(source)), ...configs];
}

function dependenciesOf(service: Tree): ContainerFact['dependsOn'] {
  const listed = [
    ...itemsAt(service, 'depends_on'),
    ...itemsAt(service, 'links'),
    ...itemsAt(service, 'external_links'),
  ].flatMap((item) => {
    const [name, alias] = textAt(item)?.split(':') ?? [];
    return name === undefined ? [] : { name, alias, line: item.line };
  });
  return [...listed, ...entriesAt(service, 'depends_on').map(([name, { line }]) => ({ name, line }))];
}

function logAddress(service: Tree): Variable | undefined {
  const options = variablesIn(at(service, 'logging', 'options') ?? at(service, 'log_opt'));
  const address = options.find(({ name }) => /-(?:address|url)$/.test(name));
  if (address) return { ...address, text: withoutCredentials(address.text) };
  if (textAt(service, 'logging', 'driver') !== 'fluentd') return undefined;
  return { name: 'fluentd-address', text: 'localhost:24224', line: at(service, 'logging')?.line ?? service.line };
}
