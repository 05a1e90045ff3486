import { Spec, Validation } from '@cyclonedx/cyclonedx-library';
import t from 'tap';
import { EXPORTS } from '../../../shared/exports/index.js';
import { writeSarif } from '../../../shared/exports/sarif.js';
import type { LocalInventory } from '../../../shared/inventory/local.js';
import { Lookup } from '../../../shared/inventory/lookup.js';
import { at, awkwardInventory, inventoryOf, LOG, sends, SHOP } from '../../support/inventories.js';

const shop = new Lookup(inventoryOf(SHOP, [{ file: 'big.js', reason: 'too-large' }]));
const idOf = (name: string) => `urn:portolan:${shop.inventory.components.find((each) => each.name === name)!.id}`;
const sarif = (inventory: LocalInventory) => JSON.parse(writeSarif(new Lookup(inventory), '1.2.3')).runs[0];

t.test('csv', async (t) => {
  t.strictSame(EXPORTS.csv.write(shop).split('\r\n'), [
    'record,name,kind,catalog,category,hosts,from,to,queues,data_type,sensitivity,protection,repository,file,line,evidence_id,reason,evidence_count',
    'component,checkout,service,,,,,,,,,,shop,go.mod,1,,manifest,1',
    'component,PostgreSQL,datastore,postgresql,database,,,,,,,,shop,db.go,2,,called-host,1',
    'component,Stripe,third_party,stripe,payment,,,,,,,,shop,pay.go,5,,called-host,1',
    'connection,,third_party,stripe,payment,,checkout,Stripe,,,,,shop,pay.go,5,,called-host,1',
    'connection,,datastore,postgresql,database,,checkout,PostgreSQL,,,,,shop,db.go,2,,called-host,1',
    'data,checkout,service,,,,,,,religion,special,,shop,user.go,4,,called-host,1',
    'flow,,third_party,stripe,payment,,checkout,Stripe,,email,personal,,shop,pay.go,9,,data-flow,1',
    'flow,,datastore,postgresql,database,,checkout,PostgreSQL,,password,credential,hashed,shop,db.go,8,,data-flow,1',
    'flow,,log,,,,checkout,log,,payment_card,payment,,shop,pay.go,12,,data-flow,1',
    'skipped,,,,,,,,,,,,shop,big.js,,,too-large,',
    '',
  ]);
});

t.test('mermaid and dot', async (t) => {
  t.strictSame(EXPORTS.mermaid.write(shop).split('\n').slice(0, 9), [
    'flowchart LR',
    '  n1["checkout"]:::service',
    '  n2[("PostgreSQL")]:::datastore',
    '  n3{{"Stripe"}}:::third_party',
    '  log[/"Logs"/]:::log',
    '  gaps>"Incomplete#58; 1 file not scanned in full."]:::note',
    '  n1 ==>|"Password (hashed)"| n2',
    '  n1 ==>|"Email address"| n3',
    '  n1 ==>|"Payment card"| log',
  ]);
  t.strictSame(EXPORTS.dot.write(shop).match(/\w+( -> \w+)? \[label=".*?"/g), [
    'n1 [label="checkout"',
    'n2 [label="PostgreSQL"',
    'n3 [label="Stripe"',
    'log [label="Logs"',
    'gaps [label="Incomplete: 1 file not scanned in full."',
    'n1 -> n2 [label="Password (hashed)"',
    'n1 -> n3 [label="Email address"',
    'n1 -> log [label="Payment card"',
  ]);
});

t.test('cyclonedx meets the official schema', async (t) => {
  const validator = new Validation.JsonStrictValidator(Spec.Version.v1dot6);
  for (const inventory of [shop.inventory, awkwardInventory(), inventoryOf([])]) {
    t.equal(await validator.validate(EXPORTS.cyclonedx.write(new Lookup(inventory), '1.2.3')), null);
  }
  const text = EXPORTS.cyclonedx.write(shop, '1.2.3');
  t.not(await validator.validate(text.replace('"inbound"', '"inward"')), null, 'the validator can fail');

  const { services, dependencies, compositions } = JSON.parse(text);
  t.strictSame(services[2], {
    'bom-ref': idOf('Stripe'),
    name: 'Stripe',
    provider: { name: 'Stripe' },
    'x-trust-boundary': true,
    trustZone: 'external',
    data: [
      {
        flow: 'inbound',
        classification: 'email',
        name: 'Email address',
        description: 'Category: contact. Sensitivity: personal.',
        source: [idOf('checkout')],
        destination: [idOf('Stripe')],
      },
    ],
    properties: [
      { name: 'portolan:kind', value: 'third_party' },
      { name: 'portolan:catalog', value: 'stripe' },
      { name: 'portolan:category', value: 'payment' },
      { name: 'portolan:repository', value: 'shop' },
    ],
  });
  t.strictSame(
    services[0].data.map(({ flow, classification }: Record<string, string>) => `${flow} ${classification}`),
    ['outbound email', 'outbound password', 'outbound payment_card', 'unknown religion'],
  );
  t.strictSame(dependencies, [{ ref: idOf('checkout'), dependsOn: [idOf('PostgreSQL'), idOf('Stripe')].sort() }]);
  t.strictSame(compositions, [{ aggregate: 'incomplete' }]);
});

t.test('the Article 30 record', async (t) => {
  const text = EXPORTS.markdown.write(shop);
  t.match(text, '**Incomplete: 1 file not scanned in full.**');
  t.equal(
    text.slice(text.indexOf('### checkout')),
    `### checkout

| Item | Entry |
| --- | --- |
| Repository | shop |
| Purposes, Art. 30(1)(b) | _To complete_ |
| Data subjects, Art. 30(1)(c) | customer |
| Personal data, Art. 30(1)(c) | Email address, Password, Payment card, Religion |
| Of which under Art. 9 or 10 | Religion |
| Received from | None found |
| Stored in | PostgreSQL: Password (hashed) |
| Internal recipients, Art. 30(1)(d) | None found |
| External recipients, Art. 30(1)(d) | Stripe: Email address |
| Third parties used, with no flow traced | None found |
| Written to logs | Payment card |
| Transfers to third countries, Art. 30(1)(e) | _To complete_ |
| Time limits for erasure, Art. 30(1)(f) | _To complete_ |
| Security measures, Art. 30(1)(g) | Password (hashed) to PostgreSQL. _To complete_ |

## Third parties

| Third party | Category | Hosts | Used by | Personal data sent | Contract and country |
| --- | --- | --- | --- | --- | --- |
| Stripe | payment |  | checkout | Email address | _To complete_ |

## Coverage

| Repository | Commit | Scan |
| --- | --- | --- |
| shop |  | Current |

| Not scanned in full | Reason |
| --- | --- |
| \`big.js\` | too-large |
`,
  );
});

t.test('sarif', async (t) => {
  const { results, invocations, tool } = sarif(shop.inventory);
  const place = (uri: string, startLine?: number) => ({
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: '%SRCROOT%' },
      ...(startLine && { region: { startLine } }),
    },
  });
  t.strictSame(
    results.map(({ level, ruleIndex, message }: never) => [level, tool.driver.rules[ruleIndex].id, message['text']]),
    [
      ['note', 'data-store', 'checkout uses PostgreSQL.'],
      ['note', 'third-party', 'checkout uses Stripe.'],
      ['warning', 'data-to-third-party', 'checkout sends Email address to Stripe.'],
      ['note', 'data-flow', 'checkout sends Password (hashed) to PostgreSQL.'],
      ['error', 'data-to-log', 'checkout sends Payment card to log.'],
    ],
  );
  t.strictSame(results[2].locations, [place('pay.go', 9)]);
  t.strictSame(results[2].codeFlows[0].threadFlows[0].locations, [
    { location: { ...place('api.go', 7), message: { text: 'reads order.Email' } } },
    { location: { ...place('pay.go', 9), message: { text: 'sent by charge.New' } } },
  ]);
  t.strictSame(invocations[0].toolExecutionNotifications, [
    { level: 'warning', message: { text: 'Not scanned in full: too-large' }, locations: [place('big.js')] },
  ]);
  t.equal(sarif(inventoryOf([], [{ file: '.', reason: 'unreadable' }])).invocations[0].executionSuccessful, false);
});

t.test('fingerprints outlast moved code and a renamed checkout, and never repeat', async (t) => {
  const fingerprints = (inventory: LocalInventory): string[] =>
    sarif(inventory).results.map(({ partialFingerprints }: never) => partialFingerprints['portolan/v1']);
  const before = fingerprints(shop.inventory);
  const moved = SHOP.map((finding) => ({ ...finding, place: { ...finding.place, line: finding.place.line + 40 } }));
  t.strictSame(fingerprints(inventoryOf(moved, [], 'elsewhere')), before);
  const after = fingerprints(inventoryOf([...SHOP, at('pay.go', 30, sends('checkout', 'payment_card', LOG))]));
  t.strictSame([after.slice(0, -1), new Set(after).size], [before, 6]);
});
