import t from 'tap';
import { readScript } from '../../../../broker/extract/code/reader.js';
import { languageOf } from '../../../../broker/languages/registry.js';
import { show } from '../../languages/values/show.js';

function describe(fact) {
  if (fact.kind === 'grpc') return `${fact.role} ${fact.service}`;
  if (fact.kind === 'queue') return `${fact.broker} ${show(fact.name)}`;
  return fact.kind === 'client' ? [fact.name ?? fact.url, ...fact.paths].map(show).join(' ') : [];
}

const go = (body) => `package a\nimport consul "github.com/hashicorp/consul/api"\nfunc f(c *consul.Client) { ${body} }`;

const CASES = [
  ['a.py', 'with httpx.Client(base_url="http://users") as c:\n  c.get(f"/people/{1}")', 'http://users /people/1'],
  ['a.rb', `c = Faraday.new(url: 'http://users')\nc.post('/people') { |r| r }`, 'http://users /people'],
  [
    'a.php',
    `<?php $c = new Client(['base_uri' => 'http://users']); $c->request('GET', '/people');`,
    'http://users /people',
  ],
  ['a.go', go('r := resty.New().SetBaseURL("http://users"); r.R().Get("/people")'), 'http://users /people'],
  ['a.go', go('r := resty.New(); r.SetBaseURL("http://users"); r.R().Get("/people")'), 'http://users /people'],
  ['a.js', `const c = axios.create(); c.defaults.baseURL = 'http://users'; c.get('/people')`, 'http://users /people'],
  ['a.js', `const c = axios.create({ baseURL: 'http://me:hunter2@users' }); c.get('/a')`, 'http://me:***@users /a'],
  ['a.js', `const cache = new Map(); function f(api) { api.get('/people') }`, ''],
  ['A.java', '@Client("users") interface A { @Get("/people") void f(); }', 'users /people'],
  [
    'A.java',
    '@RegisterRestClient(configKey = "u", baseUri = "http://users") @Path("/people") interface A { @GET void f(); }',
    '{#quarkus.rest-client.u.url:{#u/mp-rest/url:http://users}} /people',
  ],
  ['A.java', 'class A { NamingService n; void f() { n.selectInstances("users", true); } }', 'users'],
  ['a.go', go('c.Health().Service("users", "", true, nil)'), 'users'],
  [
    'A.cs',
    'class A { DaprClient d; void F() { d.InvokeMethodAsync<R>(HttpMethod.Get, "users", "people"); } }',
    'users',
  ],
  ['a.rb', `require 'grpc'\nclass S < Shop::Cart::Service; end\nShop::Mail::Stub.new(a)`, 'server Cart, client Mail'],
  ['a.php', `<?php use Grpc\\ChannelCredentials; new Shop\\MailClient($a);`, 'client Mail'],
  ['a.rs', 'use tonic; fn f() { CartServer::new(s); MailClient::connect(a); }', 'server Cart, client Mail'],
  [
    'a.cc',
    'class S final : public shop::Cart::Service { grpc::Status s = Mail::NewStub(c); };',
    'server Cart, client Mail',
  ],
  ['A.java', 'class A extends CartGrpc.CartImplBase {}', 'server Cart'],
  ['a.py', 'cart_pb2_grpc.add_CartServicer_to_server(s, server)', 'server Cart'],
  ['a.js', 'server.addService(proto.shop.Cart.service, handlers)', 'server Cart'],
  ['a.py', 'from kafka import KafkaConsumer\nKafkaConsumer("paid")', 'kafka paid'],
  ['a.kt', 'fun f() { KafkaConsumer<String, String>(p).apply { subscribe(listOf("paid")) } }', 'kafka paid'],
  ['a.go', 'package a\nimport "github.com/IBM/sarama"\nvar m = sarama.ProducerMessage{Topic: "paid"}', 'kafka paid'],
];

for (const [path, text, expected] of CASES) {
  t.equal(
    readScript({ path, text, language: languageOf(path) })
      .flatMap(describe)
      .join(', '),
    expected,
    text,
  );
}
