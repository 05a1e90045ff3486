import { at, entriesAt, itemsAt, leavesOf, textAt, type Tree } from '../documents/tree.js';
import { parseYaml } from '../documents/yaml.js';
import { MalformedFile } from '../reader.js';
import { container, type ContainerFact, type DeploymentFact, type Variable } from './facts.js';
import { ingressRoutes } from './ingress.js';
import { serverFacts } from './servers.js';
import { settingsOf, startUp } from './start-up.js';
import { pairsIn, textsAt, variablesIn } from './trees.js';

const TEMPLATE = ['spec', 'template'];
/** Where each kind of workload keeps its pod. */
const PODS = new Map<string, string[]>([
  ['Deployment', TEMPLATE],
  ['DeploymentConfig', TEMPLATE],
  ['StatefulSet', TEMPLATE],
  ['DaemonSet', TEMPLATE],
  ['ReplicaSet', TEMPLATE],
  ['ReplicationController', TEMPLATE],
  ['Rollout', TEMPLATE],
  ['Job', TEMPLATE],
  // A Knative Service has a template; a plain one has none.
  ['Service', TEMPLATE],
  ['CronJob', ['spec', 'jobTemplate', ...TEMPLATE]],
  ['Pod', []],
]);
const SIDECAR = /(?:proxy|exporter|agent|sidecar|reloader?)$|^(?:envoy|filebeat|fluent)/;

/** The facts of a Kubernetes object, a kustomization or a Skaffold file; none for any other document. */
export function kubernetesFacts(path: string, object: Tree): DeploymentFact[] {
  if (/(?:^|\/)kustomization\.ya?ml$/.test(path)) return kustomizationFacts(object);
  if (textAt(object, 'apiVersion')?.startsWith('skaffold/')) return skaffoldFacts(object);
  const kind = textAt(object, 'kind') ?? '';
  if (kind === 'List' || kind === 'Template')
    return [...itemsAt(object, 'items'), ...itemsAt(object, 'objects')].flatMap((item) => kubernetesFacts(path, item));
  const name = textAt(object, 'metadata', 'name') ?? '';
  const podPath = PODS.get(kind);
  const pod = podPath && at(object, ...podPath);
  if (pod) return workloadFacts(name, kind, object, pod);
  if (kind === 'ConfigMap' || kind === 'Secret') return configMapFacts(name, kind, object);
  if (kind !== 'Service') return ingressRoutes(kind, object);
  const ports = itemsAt(object, 'spec', 'ports').flatMap((port) => textsAt(port, 'port'));
  return [{ kind: 'cluster-name', line: object.line, name, selector: pairsIn(at(object, 'spec', 'selector')), ports }];
}

function workloadFacts(name: string, kind: string, object: Tree, pod: Tree): ContainerFact[] {
  const all = itemsAt(pod, 'spec', 'containers');
  const main =
    all.find((item) => textAt(item, 'name') === name) ??
    all.find((item) => !SIDECAR.test(textAt(item, 'name') ?? '')) ??
    all[0];
  if (!main) return [];
  const env = itemsAt(main, 'env');
  const whole = [
    ...itemsAt(main, 'envFrom').map(
      (item) => textAt(item, 'configMapRef', 'name') ?? textAt(item, 'secretRef', 'name'),
    ),
    ...itemsAt(pod, 'spec', 'volumes').map((volume) => textAt(volume, 'configMap', 'name')),
  ];
  const single = env.flatMap((item) => {
    const source = at(item, 'valueFrom', 'configMapKeyRef') ?? at(item, 'valueFrom', 'secretKeyRef');
    const from = textAt(source, 'name');
    return from === undefined ? [] : { name: from, key: textAt(source, 'key'), as: textAt(item, 'name') };
  });
  return [
    container({
      line: object.line,
      platform: 'kubernetes',
      name,
      image: textAt(main, 'image'),
      ports: itemsAt(main, 'ports').flatMap((port) => textsAt(port, 'containerPort')),
      ...startUp(
        [...textsAt(main, 'command'), ...textsAt(main, 'args')],
        variablesIn(at(main, 'env')).filter(({ text }) => text !== ''),
        main.line,
      ),
      configMaps: [...whole.flatMap((from) => (from === undefined ? [] : { name: from })), ...single],
      labels: pairsIn(at(pod, 'metadata', 'labels')),
      oneShot: kind === 'Job' || (kind === 'Pod' && textAt(pod, 'spec', 'restartPolicy') === 'Never') || undefined,
    }),
  ];
}

function configMapFacts(name: string, kind: string, object: Tree): DeploymentFact[] {
  const entries: Variable[] = [];
  const served: DeploymentFact[] = [];
  for (const section of ['data', 'stringData']) {
    for (const [key, value] of entriesAt(object, section)) {
      const written = textAt(value) ?? '';
      const encoded = kind === 'Secret' && section === 'data' && /^[\w+/]+=*$/.test(written);
      const text = encoded ? Buffer.from(written, 'base64').toString() : written;
      if (!text.trim().includes('\n')) {
        entries.push({ name: key, text: text.trim(), line: value.line });
        continue;
      }
      const documents = /\.(?:conf|cfg|properties|sh|sql)$/.test(key) ? [] : embeddedYaml(text);
      const facts = serverFacts(key, text, documents);
      served.push(...facts.map((fact) => ({ ...fact, line: value.line + fact.line, configMap: name })));
      if (facts.length === 0 && /^(?:application|bootstrap|appsettings|config)\b/.test(key))
        for (const entry of settingsIn(text, documents)) entries.push({ ...entry, line: value.line + entry.line });
    }
  }
  return [
    {
      kind: 'config-map',
      line: object.line,
      name,
      entries: settingsOf(kind === 'Secret' ? entries.map(addressOnly) : entries),
      files: [],
    },
    ...served,
  ];
}

/** Whatever its key, a Secret's value is kept only if it is an address. */
function addressOnly(entry: Variable): Variable {
  return /(?:host|hosts|url|uri|addr|address|endpoint|servers?|brokers|dsn|connection_?string)$/i.test(entry.name)
    ? entry
    : { ...entry, text: '' };
}

/** A ConfigMap may hold any text, so one that is not YAML is no error. */
function embeddedYaml(text: string): Tree[] {
  try {
    return parseYaml(text).filter((document) => document.kind === 'map');
  } catch (error) {
    if (error instanceof MalformedFile) return [];
    throw error;
  }
}

function settingsIn(text: string, documents: Tree[]): Variable[] {
  if (documents.length > 0)
    return documents.flatMap((document) => leavesOf(document).map(([name, { text, line }]) => ({ name, text, line })));
  return text.split('\n').flatMap((line, index) => {
    const [, name, value = ''] = /^([\w.-]+) ?= ?(.*)/.exec(line.trim()) ?? [];
    return name === undefined ? [] : { name, text: value, line: index + 1 };
  });
}

function kustomizationFacts(document: Tree): DeploymentFact[] {
  const secrets = itemsAt(document, 'secretGenerator');
  const generators = [...itemsAt(document, 'configMapGenerator'), ...secrets];
  const maps = generators.map((generator): DeploymentFact => ({
    kind: 'config-map',
    line: generator.line,
    name: textAt(generator, 'name') ?? '',
    entries: settingsOf(
      variablesIn(at(generator, 'literals')).map((entry) => (secrets.includes(generator) ? addressOnly(entry) : entry)),
    ),
    files: [...textsAt(generator, 'envs'), ...textsAt(generator, 'files')].map((file) => file.split('=').at(-1) ?? ''),
  }));
  // A patch that is written in place is a partial object, which merges with its base by name.
  const patches = itemsAt(document, 'patches').flatMap((item) => {
    const line = at(item, 'patch')?.line ?? item.line;
    const text = '\n'.repeat(line) + (textAt(item, 'patch') ?? '');
    return embeddedYaml(text).flatMap((object) => kubernetesFacts('', object));
  });
  return [...maps, ...patches];
}

function skaffoldFacts(document: Tree): DeploymentFact[] {
  const sections = [document, ...itemsAt(document, 'profiles')];
  return sections
    .flatMap((section) => itemsAt(section, 'build', 'artifacts'))
    .flatMap((artifact) => {
      const image = textAt(artifact, 'image');
      const context = textAt(artifact, 'context');
      return image && context ? { kind: 'image-build', line: artifact.line, image, context } : [];
    });
}
