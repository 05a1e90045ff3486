import { join } from 'node:path';
import t from 'tap';
import { applyBaseline, baselineOf } from '../../../broker/policy/baseline.js';
import { readPolicy } from '../../../broker/policy/policy.js';
import { unmatchedNames, violationsOf } from '../../../broker/policy/violations.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import { Lookup, type OwnEntries } from '../../../shared/inventory/lookup.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';
import { at, calls, domain, inventoryOf, LOG, sends, SHOP, vendor } from '../../support/inventories.js';

const folder = temporaryFolder(t);
const OWN: OwnEntries = {
  catalog: [{ id: 'acme-pay', name: 'Acme Pay', category: 'payment', hosted: true }],
  dataTypes: [{ id: 'badge', name: 'Badge', category: 'employment', sensitivity: 'confidential' }],
};
const FINDINGS = [
  ...SHOP,
  at('s3.go', 1, calls('checkout', vendor('amazon-s3', 'datastore'))),
  at('s3.go', 2, sends('checkout', 'badge', vendor('amazon-s3', 'datastore'))),
  at('geo.go', 1, calls('checkout', domain('geo.io', 'eu.geo.io'))),
  at('geo.go', 2, calls('checkout', domain('geo.io', 'us.geo.io'))),
];
const lookupOf = (findings: LocalFinding[]) => new Lookup(inventoryOf(findings), OWN);
const read = (text: string | Buffer) => readPolicy(join(writeFiles(folder, { 'p.yaml': text }), 'p.yaml'), OWN);

const CASES: [string, string[]][] = [
  ['vendors: { allow: [] }', ['amazon-s3', 'geo.io', 'stripe']],
  ['vendors: { allow: [category:payment, geo.io, acme-pay] }', ['amazon-s3']],
  ['vendors: { allow: [stripe, amazon-s3, eu.geo.io] }', ['geo.io']],
  ['vendors: { allow: [stripe, amazon-s3, eu.geo.io, US.geo.io] }', []],
  ['vendors: { deny: us.geo.io }', ['geo.io']],
  ['vendors: { allow: any, deny: [stripe, eo.io] }', ['stripe']],
  ['forbiddenFlows: [{ data: payment_card, to: log }]', ['payment_card to log']],
  ['forbiddenFlows: [{ data: any, to: third_party }]', ['badge to amazon-s3', 'email to stripe']],
  ['forbiddenFlows: [{ data: any, to: third_party, except: stripe }]', ['badge to amazon-s3']],
  [
    'forbiddenFlows: [{ data: [sensitivity:confidential, category:contact], to: any }]',
    ['badge to amazon-s3', 'email to stripe'],
  ],
  ['forbiddenFlows: [{ data: password, to: datastore }]', ['password (hashed) to PostgreSQL']],
  ['forbiddenFlows: [{ data: password, to: postgresql, unless: hashed }]', []],
  ['forbiddenFlows: [{ data: any, from: name:Checkout, to: log }]', ['payment_card to log']],
  ['forbiddenFlows: [{ data: any, from: name:other, to: log }]', []],
];

t.test('what each kind of rule refuses', async (t) => {
  for (const [text, wanted] of CASES) {
    t.strictSame(
      violationsOf(lookupOf(FINDINGS), await read(text)).map(({ subject }) => subject),
      wanted,
      text,
    );
  }
  t.strictSame(unmatchedNames(lookupOf(FINDINGS), await read(CASES.at(-1)![0])), [{ word: 'name:other', line: 1 }]);
});

t.test('every mistake is named with its line', async (t) => {
  const mistakesIn = (text: string) =>
    read(text).then(
      () => [],
      (error: Error) => error.message.replaceAll(`${join(folder, 'p.yaml')}: `, '').split('\n'),
    );
  const text = `version: 2
vendors:
  allow:
    - strpe
forbiddenFlows:
  - data: card
    to: []
  - data: email
    unless: masked
allowedVendors: []
`;
  t.strictSame(await mistakesIn(text), [
    'line 1: version must be 1, the only version that this release reads',
    'line 4: vendors.allow[0] "strpe" is not a catalog id, kind or domain; for your own component write name:strpe',
    'line 6: forbiddenFlows[0].data[0] "card" is not a data type',
    'line 7: forbiddenFlows[0].to must not be empty',
    'line 8: forbiddenFlows[1].to is missing',
    'line 9: forbiddenFlows[1].unless[0] must be one of hashed, encrypted',
    'line 10: unknown setting "allowedVendors"',
  ]);
  t.strictSame(await mistakesIn('# nothing\n'), ['line 1: the file has no rule: it needs vendors or forbiddenFlows']);
  t.strictSame(await mistakesIn('vendors:\n  deny: stripe\n  allow:\n'), [
    'line 3: vendors.allow is empty: write [] to allow none',
  ]);
  t.match(await mistakesIn('vendors:\n  allow: [stripe\n'), [/^line \d/]);
  t.match(await mistakesIn('vendors:\n  deny: category:pay\n'), [/^line 2: .* must be "category:" and one of ai, /]);
});

t.test('a policy saved on Windows reads the same', async (t) => {
  const policy = await read(Buffer.from('\ufeffvendors:\r\n  allow: [stripe]\r\n', 'utf16le'));
  t.match(policy.vendors, { allow: ['stripe'], allowLine: 2 });
});

t.test('a baseline accepts what it was made from, and no more', async (t) => {
  const policy = await read('vendors: { deny: stripe }\nforbiddenFlows: [{ data: any, to: log }]');
  const baseline = baselineOf(lookupOf(SHOP), violationsOf(lookupOf(SHOP), policy));
  t.strictSame(baseline, [
    { rule: 'forbidden-flow', subject: 'payment_card to log', file: 'pay.go', count: 1 },
    { rule: 'vendor-not-allowed', subject: 'stripe', count: 1 },
  ]);
  function left(findings: LocalFinding[]) {
    const lookup = lookupOf(findings);
    const { violations, unused } = applyBaseline(lookup, violationsOf(lookup, policy), baseline);
    return [
      ...violations.map(({ evidence }) => lookup.place(evidence[0]!)),
      ...unused.map(({ subject }) => `unused ${subject}`),
    ];
  }
  const logged = sends('checkout', 'payment_card', LOG);
  t.strictSame(left(SHOP.map((each) => ({ ...each, place: { ...each.place, line: 77 } }))), []);
  t.strictSame(left([...SHOP, at('refund.go', 2, calls('checkout', vendor('stripe')))]), []);
  t.strictSame(left([...SHOP, at('refund.go', 2, logged)]), ['refund.go:2']);
  t.strictSame(left([...SHOP, at('pay.go', 2, logged)]), ['pay.go:2', 'pay.go:12']);
  t.strictSame(left(SHOP.slice(0, 1)), ['unused payment_card to log', 'unused stripe']);
});
