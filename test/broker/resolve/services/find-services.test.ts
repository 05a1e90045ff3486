import t from 'tap';
import { compose, type Files, node, serviceMapOf, spring, workload, yaml } from '../../../support/systems.js';

/** Each service as `name (folder or product): other hosts`. */
async function servicesOf(files: Files) {
  const { services } = await serviceMapOf(files);
  return services
    .map(({ name, folder, product, hosts }) => {
      const what = folder === undefined ? (product && 'builtin' in product ? product.builtin : 'image') : `/${folder}`;
      return [`${name} (${what})`, ...hosts.filter((host) => host !== name)].join(' ');
    })
    .sort();
}

const library = (folder: string) => ({
  [`${folder}/pom.xml`]: `<project><groupId>shop</groupId><artifactId>${folder}</artifactId>
    <dependencies><dependency><groupId>redis.clients</groupId><artifactId>jedis</artifactId></dependency></dependencies>
    <build><plugins><plugin><artifactId>spring-boot-maven-plugin</artifactId></plugin></plugins></build></project>`,
  [`${folder}/src/main/java/Money.java`]: 'class Money {}',
});

const CASES: [string, Files, string[]][] = [
  ['code that declares nothing is one service', { 'tools/run.py': 'print(1)' }, ['shop (/)']],
  ['an empty repository has none', {}, []],
  [
    'a library is no service',
    { ...spring('orders', { uses: ['shop:common'] }), ...library('common') },
    ['orders (/orders)'],
  ],
  ['nor is one that nothing uses yet', { ...spring('orders'), ...library('common') }, ['orders (/orders)']],
  [
    'folder, artifact, application, container and Kubernetes names are merged',
    {
      ...spring('shop-orders', { settings: 'spring.application.name: ORDER-SERVICE' }),
      'compose.yaml': compose({ ord: { build: 'shop-orders', container_name: 'orders_1' } }),
      'k8s/orders.yaml': yaml(workload('orders-deployment', { image: 'registry.acme.io/shop-orders:1.2' }), {
        apiVersion: 'v1',
        kind: 'Service',
        metadata: { name: 'orders-http' },
        spec: { selector: { app: 'orders-deployment' } },
      }),
    },
    ['order-service (/shop-orders) ord orders orders-http orders_1 shop-orders'],
  ],
  [
    'the processes of one program are one service',
    {
      ...node(''),
      Dockerfile: 'FROM node\nCOPY . .',
      'compose.yaml': compose({ web: { build: '.' }, worker: { build: '.' } }),
    },
    ['shop (/) web worker'],
  ],
  ['a front end inside an application is part of it', { ...node(''), ...node('client') }, ['shop (/)']],
  [
    'a workspace root is no service',
    {
      'package.json': '{"workspaces":["apps/*"],"scripts":{"start":"turbo"}}',
      ...node('apps/web'),
      ...node('apps/api'),
    },
    ['api (/apps/api)', 'web (/apps/web)'],
  ],
  [
    'an image that is named after the repository runs its main program',
    { ...spring('server'), 'compose.yaml': compose({ app: { image: 'acme/shop:latest' } }) },
    ['app (/server) server'],
  ],
  [
    'a shared Dockerfile is told apart by its arguments',
    {
      ...spring('orders'),
      ...spring('billing'),
      'docker/Dockerfile': 'FROM eclipse-temurin\nARG MODULE\nCOPY ${MODULE}/target/app.jar .',
      'compose.yaml': compose({
        one: { build: { context: '.', dockerfile: 'docker/Dockerfile', args: { MODULE: 'orders' } } },
        two: { build: { context: '.', dockerfile: 'docker/Dockerfile', args: { MODULE: 'billing' } } },
      }),
    },
    ['one (/orders) orders', 'two (/billing) billing'],
  ],
  [
    'the commands of one Go module are one service',
    { 'go.mod': 'module acme.io/shop', 'cmd/orders/main.go': 'package main', 'cmd/tool/main.go': 'package main' },
    ['shop (/)'],
  ],
  [
    'a database image with start-up scripts is a store, once for each container',
    {
      'mongo/Dockerfile': 'FROM mongo:7\nCOPY fill.js /init/',
      'mongo/fill.js': 'db.users.insert({})',
      ...node('orders'),
      'compose.yaml': compose({ 'orders-db': { build: 'mongo' }, 'users-db': { build: 'mongo' } }),
    },
    ['orders (/orders)', 'orders-db (mongodb)', 'users-db (mongodb)'],
  ],
  [
    'two services that each call their database db have two',
    {
      ...node('orders'),
      ...node('users'),
      'orders/compose.yaml': compose({ db: { image: 'postgres:16' } }),
      'users/compose.yaml': compose({ db: { image: 'postgres:16' } }),
    },
    ['orders (/orders)', 'orders-db (postgresql) db', 'users (/users)', 'users-db (postgresql) db'],
  ],
  [
    'one store under Compose and Kubernetes is one',
    {
      'compose.yaml': compose({ mysql: { image: 'mysql' } }),
      'k8s/db.yaml': yaml(workload('shop-db', { image: 'mysql:8' }, 'StatefulSet')),
    },
    ['mysql (mysql) shop-db'],
  ],
  [
    'an image of their own is known by its name, and a tool for a product is not the product',
    {
      'compose.yaml': compose({
        cache: { image: 'acme/shop-redis' },
        browser: { image: 'acme/kafka-ui' },
        logs: { image: 'acme/my-fluentd-elasticsearch' },
        spans: { image: 'openzipkin/zipkin-mysql' },
      }),
    },
    ['browser (image)', 'cache (redis)', 'logs (fluentd)', 'spans (mysql)'],
  ],
  [
    'jobs, test containers and patterns are left out',
    {
      'compose.yaml': compose({
        db: { extends: { file: 'compose.base.yaml', service: 'base' } },
        migrate: { image: 'flyway' },
        pgtest: { image: 'postgres' },
      }),
      'compose.base.yaml': compose({ base: { image: '${DB_IMAGE}' } }),
      'compose.test.yaml': compose({ browser: { image: 'selenium' } }),
      'k8s/job.yaml': yaml(workload('backfill', { image: 'acme/backfill' }, 'Job')),
      '.env': 'DB_IMAGE=mariadb:11',
    },
    ['db (mariadb)'],
  ],
  [
    'a chart is filled in from its values, and a dependency that is off does not run',
    {
      'chart/Chart.yaml': yaml({
        name: 'store',
        dependencies: ['postgresql', 'redis'].map((name) => ({
          name,
          repository: 'oci://charts',
          condition: `${name}.enabled`,
        })),
      }),
      'chart/values.yaml': 'image:\n  repository: acme/checkout\nredis:\n  enabled: false',
      'chart/templates/deployment.yaml': `kind: Deployment\nmetadata:\n  name: {{ include "store.fullname" . }}\nspec:\n  template:\n    spec:\n      containers:\n        - image: "{{ .Values.image.repository }}:{{ .Chart.AppVersion }}"`,
      ...node('checkout'),
    },
    ['postgresql (postgresql) store-postgresql', 'store (/checkout) checkout'],
  ],
  [
    'Terraform declares stores, unless a container stands for them',
    {
      'compose.yaml': compose({ cache: { image: 'redis' } }),
      'infra/main.tf': `resource "aws_db_instance" "main" {\n  identifier = "orders"\n  engine = "postgres"\n}\nresource "aws_elasticache_cluster" "this" {\n  engine = "redis"\n}`,
    },
    ['cache (redis)', 'orders (postgresql)'],
  ],
  [
    'an Aspire host names its projects and is no service itself',
    {
      'Host/Host.csproj': '<Project><PropertyGroup><OutputType>Exe</OutputType></PropertyGroup></Project>',
      'Host/Program.cs':
        'var builder = DistributedApplication.CreateBuilder(args);\nvar cache = builder.AddRedis("cache");\nbuilder.AddProject<Projects.Basket_API>("basket").WithReference(cache);',
      'Basket.API/Basket.API.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>',
      'Basket.API/Program.cs': 'app.Run();',
    },
    ['basket (/Basket.API) basket.api', 'cache (redis)'],
  ],
  [
    'an image with a similar name is not the service',
    {
      ...node('flags-ui'),
      'compose.yaml': compose({ flags: { image: 'vendor/flags' }, 'flags-ui': { build: 'flags-ui' } }),
    },
    ['flags (image)', 'flags-ui (/flags-ui)'],
  ],
  [
    'Gradle modules need no build file, and their parent is no service',
    {
      'build.gradle': 'subprojects { }',
      ...Object.fromEntries(
        ['', 'orders/', 'users/'].map((folder) => [
          `${folder}src/main/java/Start.java`,
          '@SpringBootApplication\nclass Start {}',
        ]),
      ),
    },
    ['orders (/orders)', 'users (/users)'],
  ],
  [
    'a workload whose name is unknown is called after its image',
    {
      'all.yaml': yaml(
        workload('shop-{{ .Missing }}-x', { image: 'acme/orders' }),
        workload('', { image: 'acme/users' }),
      ),
    },
    ['orders (image)', 'users (image)'],
  ],
  [
    'two applications of one name stay two',
    {
      ...spring('a', { settings: 'spring.application.name: demo' }),
      ...spring('b', { settings: 'spring.application.name: demo' }),
    },
    ['a (/a) demo', 'b (/b) demo'],
  ],
];

for (const [name, files, expected] of CASES)
  await t.test(name, async (t) => t.strictSame(await servicesOf(files), expected));

await t.test('a library belongs to the services that use it', async (t) => {
  const map = await serviceMapOf({
    ...spring('orders', { uses: ['shop:common'] }),
    ...spring('users'),
    ...library('common'),
  });
  const owners = (file: string) => map.ownersOf(file).map(({ name }) => name);
  t.strictSame(owners('common/src/main/java/Money.java'), ['orders']);
  t.strictSame(owners('deploy/users/settings.yml'), ['users']);
  t.strictSame(owners('release.sh'), []);
  t.strictSame(
    map.services.map(({ name, dependencies }) => [
      name,
      dependencies.some(({ fact }) => fact.name === 'redis.clients:jedis'),
    ]),
    [
      ['users', false],
      ['orders', true],
    ],
  );
});

await t.test('Go commands that are deployed apart own the packages that they import', async (t) => {
  const map = await serviceMapOf({
    'go.mod': 'module acme.io/shop',
    'cmd/orders/main.go': 'package main\nimport "acme.io/shop/internal/pay"',
    'cmd/users/main.go': 'package main\nimport "acme.io/shop/internal/log"',
    'internal/pay/pay.go': 'package pay\nimport "acme.io/shop/internal/log"',
    'internal/log/log.go': 'package log',
    'compose.yaml': compose({ orders: { build: '.' }, users: { build: '.' } }),
  });
  const owners = (file: string) =>
    map
      .ownersOf(file)
      .map(({ name }) => name)
      .sort();
  t.strictSame(map.services.map(({ name }) => name).sort(), ['orders', 'users']);
  t.strictSame([owners('internal/pay/pay.go'), owners('internal/log/log.go')], [['orders'], ['orders', 'users']]);
});

await t.test('an address leads to one service or to none', async (t) => {
  const { services, answering } = await serviceMapOf({
    ...spring('orders', { settings: 'server.port: 8081' }),
    ...spring('users', { settings: 'server.port: ${PORT:8082}' }),
    ...spring('billing', { settings: 'server.port: 8082' }),
    'orders/compose.yaml': compose({ db: { image: 'postgres', ports: ['5432:5432'] } }),
    'users/compose.yaml': compose({ db: { image: 'postgres', ports: ['5432:5432'] } }),
  });
  const from = (name: string, host: string, port?: number) =>
    answering(
      host,
      port,
      services.find((service) => service.name === name),
    )?.name;
  t.equal(from('users', 'localhost', 8081), 'orders');
  t.equal(from('users', 'orders.prod.svc.cluster.local'), 'orders');
  t.equal(from('users', 'ORDERS'), 'orders');
  t.equal(from('users', 'db'), 'users-db');
  t.equal(from('users', 'db-0.db.prod'), 'users-db');
  t.equal(from('users', 'eu-1.orders.com'), undefined);
  t.equal(from('orders', 'localhost', 5432), 'orders-db');
  t.equal(from('billing', 'localhost', 5432), undefined);
  t.equal(from('orders', 'localhost', 8082), undefined);
  t.equal(from('users', 'orders.acme.com'), undefined);
});

await t.test('a name under localhost leads to the container that has it as an alias', async (t) => {
  const { answering } = await serviceMapOf({
    ...spring('orders'),
    'compose.yaml': compose({ orders: { build: 'orders', networks: { default: { aliases: ['shop.localhost'] } } } }),
  });
  t.equal(answering('shop.localhost', undefined, undefined)?.name, 'orders');
});

await t.test('containers that extend each other in a circle end', async (t) => {
  const files = {
    'compose.yaml': compose({
      a: { image: 'redis', extends: 'b' },
      b: { extends: 'a' },
      c: { image: 'nats', depends_on: ['a'] },
    }),
  };
  t.strictSame(await servicesOf(files), ['a (redis)', 'c (nats)']);
});
