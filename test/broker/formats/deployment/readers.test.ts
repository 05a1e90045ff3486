import t from 'tap';
import { DEPLOYMENT_READERS } from '../../../../broker/formats/deployment/readers.js';
import { MalformedFile } from '../../../../broker/formats/reader.js';
import { compose, yaml } from '../../../support/systems.js';

async function read(path: string, text: string) {
  const facts = [];
  for (const reader of DEPLOYMENT_READERS) if (reader.matches(path)) facts.push(...(await reader.read({ path, text })));
  return facts;
}

await t.test('a Dockerfile is read to its last stage', async (t) => {
  const text = `ARG BASE=nginx:1\nFROM node AS build\nCOPY web/ .\nEXPOSE 3000\n\nFROM \${BASE}\nCOPY --from=build /out /www\nENV A=1 \\\n  # why\n  B="two words"\nexpose 80/tcp\nCMD ["run", "--port=80"]`;
  t.strictSame(await read('Dockerfile', text), [
    {
      kind: 'dockerfile',
      line: 6,
      base: 'nginx:1',
      ports: ['80/tcp'],
      command: 'run --port=80',
      environment: [
        { kind: 'setting', line: 8, key: 'A', value: ['1'] },
        { kind: 'setting', line: 8, key: 'B', value: ['two words'] },
        { kind: 'setting', line: 6, key: 'port', value: ['80'] },
      ],
      copies: ['web/'],
    },
  ]);
});

await t.test('Compose anchors, and the first file format', async (t) => {
  const images = async (text: string) =>
    (await read('docker-compose.yml', text)).map((fact) => fact.kind === 'container' && `${fact.name} ${fact.image}`);
  t.strictSame(await images('x-app: &app\n  image: shop\nservices:\n  web:\n    <<: *app\n  worker: *app'), [
    'web shop',
    'worker shop',
  ]);
  t.strictSame(await images('db:\n  image: postgres\nvolumes:\n  data: {}'), ['db postgres']);
});

await t.test('other files with the same keys are no deployments', async (t) => {
  t.strictSame(await read('config/services.yaml', 'services:\n  mailer:\n    class: Mailer'), []);
  t.strictSame(await read('app.conf', 'backend = file\nlisten 80;'), []);
});

await t.test('a broken file is an error', async (t) => {
  const failure = (path: string, text: string) =>
    read(path, text).catch((error: unknown) => error instanceof MalformedFile && error.message);
  t.equal(await failure('compose.yaml', 'services:\n  web: [a\n'), 'line 3: not valid YAML (deficient indentation)');
  t.equal(await failure('main.tf', 'resource "a" {{{'), 'not valid HCL');
});

await t.test('no secret is kept, since facts are cached on disk', async (t) => {
  const facts = [
    await read(
      'compose.yaml',
      compose({
        db: {
          image: 'redis',
          command: 'serve --requirepass CANARY --db.password=CANARY -pCANARY --url postgres://me:CANARY@db/x',
          environment: {
            DB_PASSWORD: 'CANARY',
            DB_URL: 'postgres://me:CANARY@db/x',
            JAVA_OPTS: '-Ddb.password=CANARY',
          },
          labels: { 'traefik.http.middlewares.a.basicauth.users': 'me:CANARY' },
          build: { args: { APP_TOKEN: 'CANARY' } },
          logging: { options: { 'loki-url': 'https://me:CANARY@logs/push' } },
        },
      }),
    ),
    await read(
      'secret.yaml',
      yaml({
        kind: 'Secret',
        metadata: { name: 's' },
        stringData: { licence: 'CANARY', url: 'amqp://me:CANARY@mq' },
        data: { x: btoa('CANARY') },
      }),
    ),
    await read('Dockerfile', 'FROM x\nENV API_TOKEN=CANARY'),
    await read('values.yaml', 'auth:\n  password: CANARY\nenv:\n  SECRET_KEY: CANARY'),
    await read(
      'prometheus.yml',
      yaml({ scrape_configs: [], remote_write: [{ url: 'https://me:CANARY@metrics/push?key=CANARY' }] }),
    ),
    await read('site.conf', 'location / { proxy_pass http://me:CANARY@app/?token=CANARY; }'),
  ];
  t.strictSame(
    facts.map((list) => list.length),
    [1, 1, 1, 1, 1, 1],
  );
  t.strictSame(JSON.stringify(facts).match(/.{0,40}CANARY/g), null);
});

await t.test('log shippers and collectors name where they send to', async (t) => {
  const targets = async (path: string, text: string) =>
    (await read(path, text)).map((fact) => fact.kind === 'endpoint' && `${fact.by} ${fact.target}`);
  t.strictSame(
    await targets('pipeline.conf', 'output {\n # hosts => "old"\n elasticsearch { hosts => ["a:9200", "b:9200"] } }'),
    ['logstash a:9200', 'logstash b:9200'],
  );
  t.strictSame(await targets('fluent.conf', '<match **>\n  host search\n</match>'), ['fluentd search']);
  t.strictSame(await targets('filebeat.yml', 'output:\n  logstash:\n    hosts: ["logs:5044"]'), ['beats logs:5044']);
  t.strictSame(
    await targets(
      'collector.yml',
      'exporters:\n  otlp:\n    endpoint: jaeger:4317\n  prometheus:\n    endpoint: 0.0.0.0:8889',
    ),
    ['otel-collector jaeger:4317'],
  );
});
