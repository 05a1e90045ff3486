import t from 'tap';
import { compose, type Files, graphOf, node, spring, workload, yaml } from '../../../support/systems.js';

const EUREKA = 'starter-netflix-eureka-client';
const registry = spring('registry', { enables: ['EurekaServer'] });
const configServer = (settings = '') => spring('config', { enables: ['ConfigServer'], settings });

const CASES: [string, Files, string[]][] = [
  [
    'a starter connects to the server that the repository builds, unless it is turned off',
    {
      ...registry,
      ...configServer(),
      ...spring('orders', { uses: [EUREKA, 'starter-config'] }),
      ...spring('batch', { uses: [EUREKA], settings: 'eureka.client.enabled: false' }),
    },
    ['batch', 'config', 'orders > config registry', 'registry'],
  ],
  [
    'a registry that is nowhere declared still exists',
    spring('orders', { uses: [EUREKA, 'starter-zipkin'] }),
    ['eureka', 'orders > eureka'],
  ],
  [
    'one service’s address for a tool shows it for the others',
    {
      ...spring('orders', { uses: ['starter-zipkin'], settings: 'spring.zipkin.base-url: http://localhost:9411' }),
      ...spring('users', { uses: ['starter-zipkin'] }),
    },
    ['orders > zipkin', 'users > zipkin', 'zipkin'],
  ],
  [
    'a config server reads a hosted repository',
    configServer('spring.cloud.config.server.git.uri: git@github.com:acme/settings.git'),
    ['GitHub', 'config > GitHub'],
  ],
  [
    'or one on its disk',
    configServer('spring.cloud.config.server.git.uri: file://${HOME}/settings'),
    ['config > settings', 'settings'],
  ],
  [
    'a common setting connects only the services that have its library',
    {
      ...configServer('spring.cloud.config.server.native.search-locations: classpath:/shared'),
      'config/src/main/resources/shared/application.yml': 'spring.rabbitmq.host: broker',
      ...spring('orders', { uses: ['starter-config', 'starter-bus-amqp'] }),
      ...spring('users', { uses: ['starter-config'] }),
      'compose.yaml': compose({ broker: { image: 'rabbitmq' } }),
    },
    ['broker', 'config', 'orders > broker config', 'users > config'],
  ],
  [
    'a common variable connects only the services that read it',
    {
      ...node('web', 'connect(process.env.ORDERS_HOST)'),
      ...node('orders'),
      ...node('users'),
      '.env': 'ORDERS_HOST=orders',
      'compose.yaml': compose(
        Object.fromEntries(['web', 'orders', 'users'].map((name) => [name, { build: name, env_file: '.env' }])),
      ),
    },
    ['orders', 'users', 'web > orders'],
  ],
  [
    'with its settings out of sight, a resource server asks the authorization server',
    {
      ...configServer(),
      ...spring('auth', { enables: ['AuthorizationServer'] }),
      ...spring('orders', { uses: ['starter-config'], enables: ['ResourceServer'] }),
      ...spring('users', { enables: ['ResourceServer'] }),
    },
    ['auth', 'config', 'orders > auth config', 'users'],
  ],
  [
    'Turbine, its dashboard and Spring Boot Admin',
    {
      ...spring('turbine', { enables: ['Turbine'], settings: 'turbine.appConfig: ORDERS, gone' }),
      ...spring('monitor', { enables: ['HystrixDashboard'] }),
      ...spring('admin', { enables: ['AdminServer'] }),
      ...spring('orders', { uses: ['de.codecentric:spring-boot-admin-starter-client'] }),
    },
    ['admin', 'monitor > turbine', 'orders > admin', 'turbine > orders'],
  ],
  [
    'a name that code looks up in the registry',
    {
      ...spring('orders', { code: 'DiscoveryClient client; void call() { client.getInstances("users"); }' }),
      ...spring('users'),
    },
    ['orders > users', 'users'],
  ],
  [
    'two systems in one repository keep to themselves',
    Object.fromEntries(
      ['a', 'b'].flatMap((system) =>
        Object.entries({
          ...registry,
          ...spring('users'),
          ...spring('orders', { uses: [EUREKA], settings: 'users.url: http://users/api' }),
        }).map(([path, text]) => [`${system}/${path}`, text]),
      ),
    ),
    [
      'a/orders > a/registry a/users',
      'a/registry',
      'a/users',
      'b/orders > b/registry b/users',
      'b/registry',
      'b/users',
    ],
  ],
  [
    'Spring Boot does not use a spare driver',
    spring('orders', {
      uses: ['mysql:mysql-connector-java', 'org.postgresql:postgresql'],
      settings: 'spring.datasource.url: jdbc:postgresql://db/orders',
    }),
    ['db', 'orders > db'],
  ],
  [
    'Compose: dependencies, commands, log drivers and tools that need another',
    {
      'compose.yaml': compose({
        app: {
          image: 'acme/app',
          depends_on: ['db'],
          command: 'wait-for cache:6379',
          logging: { options: { 'syslog-address': 'tcp://127.0.0.1:5000' } },
        },
        db: { image: 'postgres' },
        cache: { image: 'redis' },
        logstash: { image: 'logstash', ports: ['5000:5000'] },
        search: { image: 'elasticsearch' },
        kibana: { image: 'kibana' },
      }),
    },
    ['app > cache db logstash', 'cache', 'db', 'kibana > search', 'logstash > search', 'search'],
  ],
  [
    'Prometheus scrapes its list',
    {
      ...spring('orders'),
      ...spring('users', { uses: ['io.micrometer:micrometer-registry-prometheus'] }),
      ...spring('billing', { uses: ['io.micrometer:micrometer-registry-prometheus'] }),
      'compose.yaml': compose({
        metrics: { image: 'prom/prometheus', volumes: ['./ops/scrape.yml:/etc/prometheus/prometheus.yml'] },
        grafana: { image: 'grafana/grafana' },
      }),
      'ops/scrape.yml': yaml({
        scrape_configs: [{ static_configs: [{ targets: ['orders:8080', 'users:8080', 'localhost:9090'] }] }],
      }),
    },
    ['billing', 'grafana > metrics', 'metrics > orders users', 'orders', 'users'],
  ],
  [
    'and with no list, the services that expose metrics',
    {
      ...spring('orders'),
      ...spring('users', { uses: ['io.micrometer:micrometer-registry-prometheus'] }),
      'compose.yaml': compose({ metrics: { image: 'prom/prometheus' } }),
    },
    ['metrics > users', 'orders', 'users'],
  ],
  [
    'ConfigMaps and chart values give addresses',
    {
      'k8s/all.yaml': yaml(
        workload('web', { image: 'acme/web', envFrom: [{ configMapRef: { name: 'links' } }] }),
        workload('orders', { image: 'acme/orders' }),
        {
          kind: 'ConfigMap',
          metadata: { name: 'links' },
          data: { ORDERS_URL: 'http://orders.prod.svc:80' },
        },
      ),
      'chart/Chart.yaml': 'name: users',
      'chart/values-prod.yaml': 'env:\n  - name: DATABASE_URL\n    value: postgres://users.db.internal/users',
      'chart/templates/all.yaml': yaml(workload('users', { image: 'acme/users' })),
    },
    ['orders', 'users > users.db.internal', 'users.db.internal', 'web > orders'],
  ],
  [
    'Terraform’s hosted products',
    { ...node(''), 'infra/main.tf': 'resource "aws_s3_bucket" "files" {}' },
    ['Amazon S3', 'shop > Amazon S3'],
  ],
];

for (const [name, files, expected] of CASES)
  await t.test(name, async (t) => t.strictSame(await graphOf(files), expected));

await t.test('a client finds the registry that another repository builds', async (t) => {
  const client = spring('orders', {
    uses: [EUREKA],
    settings: 'eureka.client.serviceUrl.defaultZone: http://registry:8761/eureka/',
  });
  t.strictSame(await graphOf(client, registry), ['orders > registry', 'registry']);
});
