import t from 'tap';
import { extractFile } from '../../../../broker/extract/extract-file.js';
import { type Files, findingsOf, node } from '../../../support/systems.js';

async function routesOf(files: Files) {
  return (await findingsOf(files)).flatMap((finding) =>
    finding.kind === 'route' && finding.reason === 'api-schema'
      ? `${finding.component} ${finding.method} /${finding.path.map((segment) => segment ?? '{}').join('/')}:${finding.place.line}`
      : [],
  );
}

const spec = (more: object = {}) => JSON.stringify({ paths: { '/orders': { get: {} } }, ...more, openapi: '3.1.0' });

t.test('OpenAPI 3, with server variables', async (t) => {
  const text = `openapi: 3.0.0
servers: [{ url: 'https://{env}.corp.example/{v}/', variables: { v: { default: v1 } } }]
paths:
  x-note: { get: {} }
  /orders/{id}:
    parameters: []
    get: {}
    delete: {}
  /carts: { $ref: carts.yml }`;
  t.strictSame(await routesOf({ ...node('web'), 'web/api.yml': text }), [
    'web GET /v1/orders/{}:7',
    'web DELETE /v1/orders/{}:8',
    'web ANY /v1/carts:9',
  ]);
});

t.test('OpenAPI 2 on one line, with many paths', async (t) => {
  const paths = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`/p${index}`, { post: {} }]));
  const routes = await routesOf({
    ...node('web'),
    'web/swagger.json': JSON.stringify({ basePath: '/api', paths, swagger: '2.0' }),
  });
  t.strictSame([routes.length, routes.at(-1)], [20_000, 'web POST /api/p19999:1']);
});

t.test('a description that a service only consumes is not its own', async (t) => {
  const system = { ...node('web'), ...node('billing') };
  t.strictSame(await routesOf({ ...system, 'web/clients/openapi.json': spec() }), []);
  t.strictSame(
    await routesOf({ ...system, 'web/api.json': spec({ servers: [{ url: 'https://api.stripe.com' }] }) }),
    [],
  );
  t.strictSame(await routesOf({ ...system, 'web/api.json': spec({ info: { title: 'Billing API' } }) }), [
    'billing GET /orders:1',
  ]);
  t.strictSame(await routesOf({ ...system, 'api/billing.json': spec() }), ['billing GET /orders:1']);
  t.strictSame(await routesOf({ ...system, 'api/other.json': spec() }), []);
});

const SCHEMA = `schema { query: Root }
"""type Mutation { old: Int }"""
type Root { orders(first: Int = 1, after: String): [Order!]! @auth(role: ADMIN) # type: x
  me: User }
extend type Mutation { pay(input: Pay!): Boolean }`;

t.test('GraphQL root fields are routes of the server', async (t) => {
  const system = {
    ...node('api', '', { dependencies: { 'graphql-yoga': '1' } }),
    ...node('web', '', { dependencies: { urql: '1' } }),
  };
  const files = {
    ...system,
    'api/schema.graphql': SCHEMA,
    'web/schema.graphql': SCHEMA,
    'api/ask.gql': 'query Q { type { id } }',
  };
  t.strictSame(await routesOf(files), [
    'api GRAPHQL /Query/orders:3',
    'api GRAPHQL /Query/me:4',
    'api GRAPHQL /Mutation/pay:5',
  ]);
});

t.test('a GraphQL schema in a string', async (t) => {
  t.strictSame(await routesOf(node('api', 'const defs = gql`\ntype Query {\n  me: User\n}`;')), [
    'api GRAPHQL /Query/me:3',
  ]);
});

t.test('a protobuf service', async (t) => {
  const text =
    'package shop.v1;\n// service Old {}\nservice Cart {\n rpc Add(stream a.Item) returns (Empty) { option (http) = { get: "/{x}" }; }\n}';
  t.strictSame(await extractFile({ path: 'cart.proto', text }), [
    {
      kind: 'api',
      line: 3,
      protocol: 'grpc',
      name: 'Cart',
      package: 'shop.v1',
      operations: [{ line: 4, method: 'GRPC', path: '/shop.v1.Cart/Add', types: ['Item', 'Empty'] }],
    },
  ]);
});

t.test('a broken schema is refused with its line', async (t) => {
  await t.rejects(extractFile({ path: 'a.proto', text: '\nmessage A {' }), /line 2: "\{" is never closed/);
  await t.rejects(extractFile({ path: 'a.graphql', text: 'type A { a: [B }' }), /line 1: "\}" closes nothing/);
  await t.rejects(
    extractFile({ path: 'api.json', text: '{"openapi": "3.0.0",\n"paths": {' }),
    /line 2: not valid JSON/,
  );
});
