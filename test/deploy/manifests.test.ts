// Holds the command lines in deploy/ to the programs' own help, and the manifests to what the docs promise.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { parse, parseAllDocuments } from 'yaml';
import { packagePath } from '../../shared/package-path.js';
import { runAggregator } from '../support/aggregator.js';
import { runPortolan } from '../support/portolan.js';

const read = (path: string) => readFileSync(packagePath('deploy', path), 'utf8');
const compose = parse(read('compose/compose.yaml'), { merge: true });
const objects = (name: string) => parseAllDocuments(read(`kubernetes/${name}.yaml`)).map((document) => document.toJS());
const workload = (name: string) => objects(name).find(({ spec }) => spec?.template).spec;

for (const name of ['broker', 'aggregator']) {
  t.test(`the ${name}`, async (t) => {
    const { stdout: help } = await (name === 'broker'
      ? runPortolan(t, ['broker', '--help'])
      : runAggregator('serve', '--help'));
    const pod = workload(name).template.spec;
    const [container] = pod.containers;
    const service = compose.services[name];
    const texts = {
      Kubernetes: JSON.stringify([container.args, container.env]),
      Compose: JSON.stringify([service.command, service.environment]),
      systemd: read(`systemd/portolan-${name}.service`),
      Dockerfile: read(`docker/${name}.Dockerfile`)
        .match(/^(ENV|CMD) .*/gm)!
        .join(),
    };
    for (const [file, text] of Object.entries(texts)) {
      const settings = text.replaceAll('_FILE', '').match(/--[a-z-]+|PORTOLAN_[A-Z_]+/g)!;
      t.strictSame(
        settings.filter((setting) => !new RegExp(`${setting}(?![\\w-])`).test(help)),
        [],
        file,
      );
    }

    t.equal(container.image, `portolan-${name}:${JSON.parse(read('../package.json')).version}`);
    t.strictSame(
      [pod.securityContext.runAsNonRoot, container.securityContext.readOnlyRootFilesystem, service.read_only],
      [true, true, true],
    );
    const writable = container.volumeMounts.filter(({ readOnly }) => !readOnly).map((mount) => mount.name);
    t.strictSame(writable, name === 'broker' ? ['state'] : []);
  });
}

t.test('every shard has a pod, and a broker can reach only the aggregator', async (t) => {
  const { replicas, template } = workload('broker');
  t.ok(template.spec.containers[0].args.includes(`--shard=$(POD_INDEX)/${replicas}`));

  const policy = objects('broker').find(({ kind }) => kind === 'NetworkPolicy').spec;
  const aggregator = workload('aggregator').template;
  t.strictSame(
    policy.egress.map(({ to, ports }) => [
      to.map(({ podSelector }) => podSelector.matchLabels),
      ports.map(({ port }) => port),
    ]),
    [
      [[aggregator.metadata.labels], [aggregator.spec.containers[0].ports[0].containerPort]],
      [[{ 'k8s-app': 'kube-dns' }], [53, 53]],
    ],
  );
  t.strictSame(
    compose.services.broker.networks.map((network) => compose.networks[network]),
    [{ internal: true }],
  );
});
