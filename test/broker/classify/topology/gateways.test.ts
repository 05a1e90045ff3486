import t from 'tap';
import { compose, type Files, findingsOf, graphOf, node, spring, workload, yaml } from '../../../support/systems.js';

const EUREKA = 'starter-netflix-eureka-client';
const behind = { ...spring('orders'), ...spring('users') };

/** Each rule as `host/prefix -stripped> service/path`. */
async function rulesOf(files: Files) {
  const rules = (await findingsOf({ ...behind, ...files })).flatMap((finding) => {
    if (finding.kind !== 'forward' || finding.to.kind !== 'component') return [];
    const { gateway, host, prefix, strip, to } = finding;
    return `${host ?? gateway}/${prefix.join('/')} -${strip}> ${[to.name, ...(to.path ?? [])].join('/')}`;
  });
  return rules.sort();
}

const proxy = (image: string, file: string, text: string) => ({
  'compose.yaml': compose({
    edge: { image, volumes: [`./${file}:/etc/${file}`], environment: { USERS_HOST: 'users' } },
  }),
  [file]: text,
});
const dotnet = (file: string, settings: object) => ({
  'edge/edge.csproj': '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>',
  'edge/Program.cs': 'app.Run();',
  [`edge/${file}`]: JSON.stringify(settings),
});
const ingress = {
  kind: 'Ingress',
  metadata: { name: 'public' },
  spec: {
    rules: [
      {
        host: 'gateway.internal',
        http: { paths: ['orders', 'users'].map((name) => ({ path: `/${name}`, backend: { service: { name } } })) },
      },
    ],
  },
};

const CASES: [string, Files, string[]][] = [
  [
    'Spring Cloud Gateway',
    spring('edge', {
      settings: yaml({
        'spring.cloud.gateway.routes': [
          { uri: 'lb://ORDERS', predicates: ['Path=/api/orders/**,/cart/**'], filters: ['StripPrefix=1'] },
          {
            uri: 'http://users:80/ignored',
            predicates: ['Path=/people/**'],
            filters: ['RewritePath=/people/(?<rest>.*), /v1/$\\{rest}'],
          },
        ],
      }),
    }),
    ['edge/api/orders -1> orders', 'edge/cart -1> orders', 'edge/people -1> users/v1'],
  ],
  [
    'Spring Cloud Gateway in code',
    spring('edge', {
      settings: 'links.users-url: http://users',
      code: `RouteLocator routes(RouteLocatorBuilder b) { return b.routes()
        .route(r -> r.path("/orders/**").filters(f -> f.stripPrefix(1)).uri("lb://orders"))
        .route(r -> r.path("/users/**").uri(links.getUsersUrl())).build(); }`,
    }),
    ['edge/orders -1> orders', 'edge/users -0> users'],
  ],
  [
    'Zuul',
    spring('edge', {
      settings: yaml({
        zuul: {
          prefix: '/api',
          routes: { orders: '/o/**', people: { path: '/p/**', serviceId: 'Users', stripPrefix: false } },
        },
      }),
    }),
    ['edge/api/o -2> orders', 'edge/api/p -1> users'],
  ],
  ['Zuul in code', spring('edge', { code: 'Object route = new ZuulRoute("/o/**", "orders");' }), ['edge/o -1> orders']],
  [
    'Ocelot',
    dotnet('ocelot.json', {
      Routes: [
        {
          UpstreamPathTemplate: '/o/{id}',
          DownstreamPathTemplate: '/api/orders/{id}',
          DownstreamHostAndPorts: [{ Host: 'orders', Port: 80 }],
        },
      ],
    }),
    ['edge/o -1> orders/api/orders'],
  ],
  [
    'YARP',
    dotnet('appsettings.json', {
      ReverseProxy: {
        Routes: { one: { ClusterId: 'c', Match: { Path: '/o/{**rest}' }, Transforms: [{ PathRemovePrefix: '/o' }] } },
        Clusters: { c: { Destinations: { d: { Address: 'http://orders:8080/' } } } },
      },
    }),
    ['edge/o -1> orders'],
  ],
  [
    'Express',
    node(
      'edge',
      `const { createProxyMiddleware } = require('http-proxy-middleware');\napp.use('/o', createProxyMiddleware({ target: process.env.ORDERS_URL || 'http://orders' }));`,
    ),
    ['edge/o -1> orders'],
  ],
  [
    'nginx',
    proxy(
      'nginx',
      'default.conf',
      `upstream pool { server orders:8080; }
      server { location /o/ { proxy_pass http://pool/; } # location /old { proxy_pass http://users; }
        location ~ ^/users { proxy_pass http://\${USERS_HOST}:8080; } }`,
    ),
    ['edge/o -1> orders', 'edge/users -0> users'],
  ],
  [
    'Apache',
    proxy('httpd', 'site.conf', 'ProxyPass /o http://orders:8080/\nProxyPassReverse /u http://users/'),
    ['edge/o -1> orders'],
  ],
  [
    'Caddy',
    proxy('caddy', 'Caddyfile', 'shop.internal {\n handle_path /o/* {\n  reverse_proxy orders:80\n }\n}'),
    ['shop.internal/o -1> orders'],
  ],
  [
    'HAProxy',
    proxy(
      'haproxy',
      'haproxy.cfg',
      'frontend in\n acl o path_beg /o\n use_backend pool if o\nbackend pool\n server one orders:80',
    ),
    ['edge/o -0> orders'],
  ],
  [
    'Envoy',
    proxy(
      'envoyproxy/envoy',
      'envoy.yaml',
      yaml({
        static_resources: {
          listeners: [{ routes: [{ match: { prefix: '/o' }, route: { cluster: 'c' } }] }],
          clusters: [{ name: 'c', socket_address: { address: 'orders' } }],
        },
      }),
    ),
    ['edge/o -0> orders'],
  ],
  [
    'Kong',
    proxy(
      'kong',
      'kong.yml',
      yaml({ _format_version: '3.0', services: [{ url: 'http://orders', routes: [{ paths: ['/o'] }] }] }),
    ),
    ['edge/o -1> orders'],
  ],
  [
    'Traefik',
    {
      'compose.yaml': compose({
        edge: { image: 'traefik' },
        orders: { build: 'orders', labels: ['traefik.http.routers.o.rule=PathPrefix(`/o`)'] },
      }),
      'routes.yml': yaml({
        http: {
          routers: { u: { rule: 'Host(`shop.internal`) && PathPrefix(`/u`)', service: 'u' } },
          services: { u: { loadBalancer: { servers: [{ url: 'http://users' }] } } },
        },
      }),
    },
    ['edge/o -0> orders', 'shop.internal/u -0> users'],
  ],
  [
    'Ingress',
    { 'k8s/ingress.yaml': yaml(ingress) },
    ['gateway.internal/orders -0> orders', 'gateway.internal/users -0> users'],
  ],
  [
    'Gateway API and Istio',
    {
      'k8s/routes.yaml': yaml(
        {
          kind: 'HTTPRoute',
          metadata: { name: 'o' },
          spec: {
            hostnames: ['a.internal'],
            rules: [{ matches: [{ path: { value: '/o' } }], backendRefs: [{ name: 'orders' }] }],
          },
        },
        {
          kind: 'VirtualService',
          metadata: { name: 'u' },
          spec: {
            hosts: ['b.internal'],
            http: [
              {
                match: [{ uri: { prefix: '/u' } }],
                rewrite: { uri: '/' },
                route: [{ destination: { host: 'users' } }],
              },
            ],
          },
        },
      ),
    },
    ['a.internal/o -0> orders', 'b.internal/u -1> users'],
  ],
  [
    'a chart’s ingress values',
    {
      'chart/Chart.yaml': 'name: orders',
      'chart/values.yaml': yaml({
        ingress: { enabled: true, hosts: [{ host: 'a.internal', paths: [{ path: '/o' }] }] },
      }),
    },
    ['a.internal/o -0> orders'],
  ],
];

for (const [name, files, expected] of CASES)
  await t.test(name, async (t) => t.strictSame(await rulesOf(files), expected));

await t.test('Zuul with no routes reaches every registered service that it does not ignore', async (t) => {
  const files = {
    ...spring('edge', { uses: [EUREKA], enables: ['ZuulProxy'], settings: 'zuul.ignoredServices: bill*' }),
    ...spring('orders', { uses: [EUREKA] }),
    ...spring('billing', { uses: [EUREKA] }),
    ...spring('batch'),
  };
  t.strictSame(await graphOf(files), [
    'batch',
    'billing > eureka',
    'edge > eureka orders',
    'eureka',
    'orders > eureka',
  ]);
});

await t.test('a route to a name that the system lacks is a candidate', async (t) => {
  const files = {
    ...behind,
    ...spring('edge', { settings: yaml({ 'zuul.routes': { orders: '/o/**', users: '/u/**', gone: '/g/**' } }) }),
  };
  t.strictSame(await graphOf(files), ['edge > orders users', 'orders', 'users']);
  t.strictSame(
    (await findingsOf(files)).flatMap((finding) => (finding.kind === 'candidate' ? finding.host : [])),
    ['gone'],
  );
});

await t.test('a call is followed when caller, gateway and service lie in three repositories', async (t) => {
  const caller = node('web', `fetch('http://gateway.internal/orders/1');`);
  t.strictSame(await graphOf(caller, { 'ingress.yaml': yaml(ingress) }, behind), ['orders', 'users', 'web > orders']);

  const nginx = {
    'all.yaml': yaml(
      {
        ...workload('gateway', {}),
        spec: { template: { spec: { containers: [{ image: 'nginx' }], volumes: [{ configMap: { name: 'site' } }] } } },
      },
      {
        kind: 'ConfigMap',
        metadata: { name: 'site' },
        data: {
          'site.conf': 'location /orders { proxy_pass http://orders; }\nlocation /users { proxy_pass http://users; }',
        },
      },
    ),
  };
  t.strictSame(await graphOf(caller, nginx, behind), [
    'gateway > orders users',
    'orders',
    'users',
    'web > gateway orders',
  ]);
});
