import t from 'tap';
import { compose, type Files, graphOf, node, spring } from '../../../support/systems.js';
import { checkedFindings, pathText } from './checked.js';

const users = spring('users');
const shop = (file: string, code: string, settings = '', uses: string[] = []) => ({
  ...users,
  ...spring('shop', { settings, uses }),
  [`shop/src/main/java/${file}.java`]: code,
});
const dotnet = (folder: string, code: string) => ({
  [`${folder}/${folder}.csproj`]: '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>',
  [`${folder}/Program.cs`]: code,
});
const go = (folder: string, code: string, module = 'google.golang.org/grpc') => ({
  [`${folder}/go.mod`]: `module ${folder}\nrequire ${module} v1.0.0`,
  [`${folder}/main.go`]: `package main\nimport "${module}"\nfunc main() { ${code} }`,
});
const python = (folder: string, code: string, requirement: string) => ({
  [`${folder}/requirements.txt`]: requirement,
  [`${folder}/Dockerfile`]: 'FROM python\nCMD python main.py',
  [`${folder}/main.py`]: code,
});
const PROTO = { 'cart.proto': 'package shop; service Cart { rpc Add(Item) returns (Item); }' };

const CASES: [string, Files, string[]][] = [
  [
    'Feign by name, with a constant and a path',
    {
      ...shop(
        'Users',
        '@FeignClient(name = Names.USERS, path = "/v1") interface Users { @GetMapping("/{id}") U f(); }',
      ),
      'shop/src/main/java/Names.java': 'interface Names { String USERS = "USERS"; }',
    },
    ['shop > users/v1/{}'],
  ],
  [
    'Feign by URL, which outranks the name',
    shop('Rates', '@FeignClient(name = "rates", url = "${rates}") interface Rates {}', 'rates: http://users/rates'),
    ['shop > users/rates'],
  ],
  [
    'Feign with an empty URL, to a service that is not here',
    shop('Stock', '@FeignClient(value = "stock", url = "${stock.url:}") interface Stock {}'),
    ['shop > stock'],
  ],
  [
    'Retrofit',
    {
      ...shop('Api', 'import retrofit2.http.GET; interface Api { @GET("people/{id}") Call f(); }'),
      'shop/src/main/java/Make.java': `import retrofit2.Retrofit;
        class Make { Api api = new Retrofit.Builder().baseUrl("http://users/").build().create(Api.class); }`,
    },
    ['shop > users', 'shop > users/people/{}'],
  ],
  [
    'a Spring HTTP interface',
    {
      ...shop('Api', '@HttpExchange("/people") interface Api { @PostExchange("/new") void f(); }'),
      'shop/src/main/java/Make.java': `import org.springframework.web.service.invoker.HttpServiceProxyFactory;
        class Make { Api api() { var client = RestClient.builder().baseUrl("http://users").build();
          return HttpServiceProxyFactory.builderFor(adapt(client)).build().createClient(Api.class); } }`,
    },
    ['shop > users', 'shop > users/people/new'],
  ],
  [
    'Refit and a typed client',
    {
      ...users,
      ...dotnet(
        'shop',
        `s.AddRefitClient<IPeople>().ConfigureHttpClient(c => c.BaseAddress = new Uri("http://users"));
        s.AddHttpClient<ITeams, Teams>(c => { c.BaseAddress = new("http://users/v2/"); });`,
      ),
      'shop/IPeople.cs': 'interface IPeople { [Get("/people")] Task All(); }',
      'shop/Teams.cs': 'class Teams(HttpClient http) { Task One(int id) => http.GetAsync($"teams/{id}"); }',
    },
    ['shop > users', 'shop > users/people', 'shop > users/v2', 'shop > users/v2/teams/{}'],
  ],
  [
    'a look-up in a registry',
    shop('Find', 'class Find { DiscoveryClient d; void f() { d.getInstances("users"); pool.getInstances("no"); } }'),
    ['shop > users'],
  ],
  [
    'a client with a base address in another file',
    {
      ...users,
      ...node('shop', `import { api } from './api.js'; api.get(\`/people/\${id}\`); cache.get('/people');`),
      'shop/api.js': `export const api = axios.create({ baseURL: process.env.USERS ?? 'http://users/v1' });`,
    },
    ['shop > users/v1/people/{}'],
  ],
  [
    'WebClient',
    shop('Call', 'class Call { WebClient c = WebClient.create("http://users"); void f() { c.get().uri("/me"); } }'),
    ['shop > users/me'],
  ],
  [
    'gRPC across languages',
    {
      ...PROTO,
      ...go('basket', 'pb.RegisterCartServer(s, &cart{}); pb.RegisterHealthServer(s, h)'),
      ...python('web', 'import grpc\nstub = cart_pb2_grpc.CartStub(channel)\nHealthStub(channel)', 'grpcio'),
      ...node('mail', `new shop.Cart(address, grpc.credentials.createInsecure())`),
      ...dotnet('admin', 'using Grpc.Net.Client; var c = new Cart.CartClient(channel);'),
      ...spring('shop', { code: 'Object stub = CartGrpc.newBlockingStub(channel);' }),
      ...go('other', 'redis.NewFailoverClient(options) // grpc'),
    },
    ['admin > basket', 'basket serves /shop.Cart/Add', 'mail > basket', 'shop > basket', 'web > basket'],
  ],
  [
    'Kafka',
    shop(
      'Events',
      `import org.springframework.kafka.core.KafkaTemplate;
      class Events { KafkaTemplate t; @KafkaListener(topics = {"paid", "\${topic}"}) void f(String any) {
        t.send("shipped", 1); t.send(any, 1); mailer.send("hello"); } }`,
      'topic: refunded',
      ['org.springframework.kafka:spring-kafka'],
    ),
    ['shop > Apache Kafka paid', 'shop > Apache Kafka refunded', 'shop > Apache Kafka shipped'],
  ],
  [
    'RabbitMQ',
    {
      'compose.yaml': compose({ bus: { image: 'rabbitmq' } }),
      ...python('web', `import pika\nchannel.basic_publish(exchange='', routing_key='jobs', body=b)`, 'pika'),
      ...node('mail', `require('amqplib'); channel.consume('jobs', f)`, { dependencies: { amqplib: '1' } }),
    },
    ['mail > bus jobs', 'web > bus jobs'],
  ],
  [
    'SQS',
    node(
      'mail',
      `import { SendMessageCommand } from '@aws-sdk/client-sqs';
      new SendMessageCommand({ QueueUrl: 'https://sqs.eu-west-1.amazonaws.com/123/outbox' })`,
      { dependencies: { '@aws-sdk/client-sqs': '3' } },
    ),
    ['mail > amazon-sqs outbox'],
  ],
  ['NATS', go('web', 'nc.Subscribe("orders.*", f)', 'github.com/nats-io/nats.go'), ['web > NATS orders.*']],
  [
    'JMS and Spring Cloud Stream, with the broker that the service has',
    {
      'compose.yaml': compose({ bus: { image: 'rabbitmq' } }),
      ...shop(
        'Events',
        `import org.springframework.jms.annotation.JmsListener;
        import org.springframework.cloud.stream.function.StreamBridge;
        class Events { StreamBridge b; @JmsListener(destination = "mailbox") void f() { b.send("out-0", 1); } }`,
        'spring.cloud.stream.bindings.out-0.destination: orders',
        ['starter-stream-rabbit'],
      ),
    },
    ['shop > bus mailbox', 'shop > bus orders'],
  ],
];

function describe(finding) {
  if (finding.kind === 'route' && finding.method === 'GRPC')
    return `${finding.component} serves ${pathText(finding.path)}`;
  if (finding.reason !== 'declared-client' && !finding.queue) return [];
  const { from, to, queue } = finding;
  return `${from} > ${to.name ?? to.product?.builtin ?? to.host}${to.path?.length ? pathText(to.path) : ''} ${queue ?? ''}`.trim();
}

for (const [name, files, expected] of CASES) {
  t.test(name, async (t) => {
    t.strictSame([...new Set((await checkedFindings(t, files)).flatMap(describe))].sort(), expected);
  });
}

t.test('a path below a base address leads through a gateway to one service', async (t) => {
  const gateway = spring('gateway', {
    settings: 'zuul.routes.users.path: /people/**\nzuul.routes.stock.path: /stock/**',
  });
  const caller = node('web', `const api = axios.create({ baseURL: 'http://gateway' }); api.get('/people/1');`);
  const graph = await graphOf({ ...gateway, ...users, ...spring('stock') }, caller);
  t.strictSame(graph, ['gateway > stock users', 'stock', 'users', 'web > gateway users']);
});

t.test('a gRPC stub meets its server in another repository', async (t) => {
  const caller = (code = '') => ({ ...PROTO, ...go('web', `pb.NewCartClient(connection); ${code}`) });
  const server = { ...PROTO, ...go('basket', 'pb.RegisterCartServer(s, &cart{})') };
  t.strictSame(await graphOf(caller(), server), ['basket', 'web > basket']);
  t.strictSame(await graphOf(caller()), ['shop.cart', 'web > shop.cart']);
  t.strictSame(await graphOf(caller('grpc.Dial("cart-service:50051")')), ['cart-service', 'web > cart-service']);
});

t.test("a library's Feign client counts for the services that name it", async (t) => {
  const uses = ['shop:clients'];
  const graph = await graphOf({
    ...users,
    ...spring('shop', { uses, code: 'Users users;' }),
    ...spring('stock', { uses }),
    'clients/pom.xml': '<project><groupId>shop</groupId><artifactId>clients</artifactId></project>',
    'clients/src/main/java/Users.java': '@FeignClient("users") interface Users {}',
  });
  t.strictSame(graph, ['shop > users', 'stock', 'users']);
});
