import { ok } from 'node:assert';
import { createHmac } from 'node:crypto';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { anonymize } from '../../../broker/anonymize/anonymize.js';
import { generateKey, keysFromEnvironment } from '../../../broker/anonymize/key.js';
import { PUBLIC_IDS } from '../../../broker/anonymize/public-ids.js';
import { REVEALABLE, type Revealable } from '../../../broker/config/config.js';
import { PRODUCTS } from '../../../shared/catalog/index.js';
import type { LocalRepository } from '../../../shared/inventory/local.js';
import { SUBJECTS } from '../../../shared/taxonomy/data-type.js';
import { DATA_TYPES } from '../../../shared/taxonomy/data-types.js';
import { PUBLIC_ID } from '../../../shared/wire/schema.js';
import { CHOSEN, repositories } from '../../support/arbitrary-findings.js';
import { KEY, KEY_TEXT, OTHER_KEY, OTHER_KEY_TEXT, scanOf } from '../../support/findings.js';

t.test('a pseudonym is the documented HMAC, and differs by key and by kind', async (t) => {
  const hmac = createHmac('sha256', Buffer.from(KEY_TEXT, 'hex')).update('["portolan/1","host","cart"]');
  t.equal(KEY.pseudonym('host', 'cart'), hmac.digest('hex').slice(0, 32));
  const others = [
    KEY.pseudonym('component', 'cart'),
    OTHER_KEY.pseudonym('host', 'cart'),
    KEY.pseudonym('host', 'ca', 'rt'),
  ];
  t.equal(new Set([KEY.pseudonym('host', 'cart'), ...others]).size, 4);
  t.notMatch(JSON.stringify(KEY), KEY_TEXT);
});

t.test('no chosen name is left', async (t) => {
  const property = fc.property(repositories, ([local]) => {
    const { repository, items } = anonymize(local!, [{ file: `${CHOSEN}.js`, reason: 'binary' }], KEY);
    ok(!JSON.stringify([repository, items]).includes(CHOSEN));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 200 }));
});

t.test('moving code changes nothing that is sent, and a repeat in one file is one item', async (t) => {
  const { repository } = scanOf('shop', ['a.io']);
  const moved = repository.findings.map((finding) => ({ ...finding, place: { ...finding.place, line: 99 } }));
  const before = anonymize(repository, [], KEY);
  const after = anonymize({ ...repository, findings: [...moved, ...repository.findings] }, [], KEY);
  t.strictSame(after.items, before.items);
  t.strictSame(
    [...after.meanings.places.values()].map((places) => places.map(({ line }) => line)),
    [
      [99, 1],
      [99, 10],
    ],
  );
});

t.test('each entry of the reveal setting labels its own kind of name, and none a path or remote', async (t) => {
  const { repository } = scanOf('shop', ['a.io']);
  const [reason, place] = ['queue', { file: 'secret.go', line: 1 }] as const;
  const local: LocalRepository = {
    ...repository,
    name: 'repo',
    commit: 'c0ffee',
    findings: [
      ...repository.findings,
      {
        kind: 'connection',
        from: 'shop',
        to: { kind: 'store', product: { custom: 'own-bus' }, shared: false },
        queue: 'jobs',
        reason,
        place,
      },
      { kind: 'data', component: 'shop', type: { custom: 'own-type' }, reason, place },
    ],
  };
  const labels = (reveal: readonly Revealable[], of = local) =>
    anonymize(of, [{ file: 'big.js', reason: 'too-large' }], KEY, reveal).items.flatMap((item) =>
      'label' in item ? item.label.text : [],
    );
  t.strictSame(labels([]), []);
  t.strictSame(Object.fromEntries(REVEALABLE.map((entry) => [entry, labels([entry])])), {
    repository: ['repo'],
    commit: ['c0ffee'],
    service: ['shop'],
    host: ['shop', 'a.io', 'api.a.io'],
    domain: ['a.io'],
    route: ['v1'],
    queue: ['jobs'],
    custom: ['own-bus', 'own-type'],
  });
  t.strictSame(labels(['repository'], { ...local, name: `\x1b${'é'.repeat(200)}` }), [`\\u001b${'é'.repeat(125)}`]);
});

t.test('every built-in id can travel', async (t) => {
  const ids = [...PRODUCTS, ...DATA_TYPES].map(({ id }) => id).concat(Object.keys(SUBJECTS));
  t.strictSame(
    ids.filter((id) => !PUBLIC_ID.test(id) || !PUBLIC_IDS.has(id)),
    [],
  );
});

t.test('keys come from variables or files, however they were saved', async (t) => {
  const folder = t.testdir({
    plain: `${KEY_TEXT}\n`,
    windows: `\ufeff${KEY_TEXT.toUpperCase()}\r\n`,
    powershell: Buffer.from(`\ufeff${KEY_TEXT}\r\n`, 'utf16le'),
    empty: '',
  });
  for (const file of ['plain', 'windows', 'powershell']) {
    t.equal(keysFromEnvironment({ PORTOLAN_KEY_FILE: join(folder, file) }).current.id, KEY.id, file);
  }
  t.equal(keysFromEnvironment({ PORTOLAN_KEY: OTHER_KEY_TEXT, PORTOLAN_PREVIOUS_KEY: KEY_TEXT }).previous?.id, KEY.id);
  t.not(
    keysFromEnvironment({ PORTOLAN_KEY: generateKey() }).current.id,
    keysFromEnvironment({ PORTOLAN_KEY: generateKey() }).current.id,
  );

  const refusals: [NodeJS.ProcessEnv, RegExp][] = [
    [{}, /^Neither PORTOLAN_KEY nor PORTOLAN_KEY_FILE is set/],
    [{ PORTOLAN_KEY: 'hunter2' }, /^PORTOLAN_KEY is not an organization key: it must be 64 hexadecimal digits.$/],
    [{ PORTOLAN_KEY_FILE: join(folder, 'empty') }, /^The file in PORTOLAN_KEY_FILE is not an organization key/],
    [{ PORTOLAN_KEY_FILE: KEY_TEXT }, /^Cannot read the file in PORTOLAN_KEY_FILE: there is no such file\.$/],
    [{ PORTOLAN_KEY: KEY_TEXT, PORTOLAN_KEY_FILE: 'key' }, /^Both/],
    [{ PORTOLAN_KEY: KEY_TEXT, PORTOLAN_PREVIOUS_KEY: KEY_TEXT }, /is the same as/],
  ];
  for (const [env, message] of refusals) t.throws(() => keysFromEnvironment(env), message);
});
