import { deepStrictEqual, ok } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { anonymize } from '../../../broker/anonymize/anonymize.js';
import { PUBLIC_IDS } from '../../../broker/anonymize/public-ids.js';
import { senderOf } from '../../../broker/anonymize/publisher.js';
import { chunksOf, snapshotOf } from '../../../shared/wire/chunks.js';
import { decodeRequest, encodeItem, encodeRequest } from '../../../shared/wire/codec.js';
import { digestOf, itemId } from '../../../shared/wire/digest.js';
import { readExport, writeExport } from '../../../shared/wire/export-file.js';
import { LIMITS, WireError, type BrokerId, type Request, type Update } from '../../../shared/wire/messages.js';
import { repositories } from '../../support/arbitrary-findings.js';
import { KEY, scanOf } from '../../support/findings.js';

const envelope = { protocol: 1, id: 7, sender: senderOf('b'.repeat(32) as BrokerId, { current: KEY }) };
const stats = { files: 1, parsed: 1, cached: 0 };

function snapshotFor(local = scanOf('shop', ['a.io']).repository) {
  const {
    repository: { key, name },
    items,
  } = anonymize(local, [{ file: 'big.js', reason: 'too-large' }], KEY, ['service']);
  const snapshot = snapshotOf({ key, name }, items);
  return { ...snapshot, about: { scan: { digest: snapshot.digest, changedAt: 1, stats } }, plain: items };
}

const snapshot = snapshotFor();
const update = { ...envelope, ...[...chunksOf(snapshot, snapshot.about)][0]! };
const bytes = Buffer.from(encodeRequest(update, PUBLIC_IDS));

t.test('every kind of finding survives the wire', async (t) => {
  const property = fc.property(repositories, ([local]) => {
    const { about, plain } = snapshotFor(local);
    const request = { ...update, ...about, added: plain };
    deepStrictEqual(decodeRequest(encodeRequest(request, PUBLIC_IDS)), request);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 100 }));
});

t.test('the encoder refuses real names and unknown ids, and leaves other properties behind', async (t) => {
  const place = { id: KEY.id };
  const data = { kind: 'data', component: KEY.id, type: { builtin: 'email' }, reason: 'model-field', place };
  const send = (item: object) => encodeRequest({ ...update, added: [item] } as Request, PUBLIC_IDS);
  t.throws(() => send({ finding: { ...data, component: 'checkout' } }), /DataClaim.component is not 16 bytes$/);
  t.throws(() => send({ finding: { ...data, type: { builtin: 'acme' } } }), /PublicId.id is not a built-in id$/);
  t.throws(() => send({ finding: { ...data, subject: 'constructor' } }), /PublicId.id is not a built-in id$/);
  t.throws(() => send({ finding: { ...data, reason: 'secret' } }), /Reason lacks this value$/);
  t.throws(() => send({ label: { name: KEY.id, text: 'a\nb' } }), /Label.text is not short plain text$/);
  t.same(
    send({ finding: { ...data, note: 'x', place: { ...place, file: 'a.go', line: 3 } } }),
    send({ finding: data }),
  );
});

t.test('the decoder says how to refuse', async (t) => {
  t.throws(() => decodeRequest(encodeRequest({ ...update, protocol: 2 }, PUBLIC_IDS)), {
    refusal: 'unsupported',
    requestId: 7,
  });
  t.throws(() => decodeRequest(Buffer.concat([bytes, Buffer.from([0x78, 1])])), { refusal: 'unsupported' });
  t.throws(() => decodeRequest(Buffer.alloc(LIMITS.messageBytes + 1)), { refusal: 'too-large' });
  t.throws(() => decodeRequest(Buffer.alloc(0)), { refusal: 'malformed' });
  for (let length = 0; length < bytes.length; length++) {
    if (length % 37 === 0) t.throws(() => decodeRequest(bytes.subarray(0, length)), WireError);
  }
});

t.test('damaged bytes give a valid request or a refusal', async (t) => {
  const property = fc.property(fc.nat(bytes.length - 1), fc.nat(255), (at, value) => {
    const damaged = Buffer.from(bytes);
    damaged[at] = value;
    try {
      encodeRequest(decodeRequest(damaged), { has: () => true });
    } catch (error) {
      ok(error instanceof WireError);
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 2, numRuns: 1000 }));
});

t.test('a digest stays the same from release to release', async (t) => {
  t.equal(snapshot.digest, '08d02dbf558c9b1af5c4e0c512d3a955');
});

t.test('chunks are bounded, and rebuild the snapshot from nothing or from a base', async (t) => {
  const domains = (from: number) => Array.from({ length: 4500 }, (_, index) => `v${from + index}.io`);
  const before = snapshotFor(scanOf('shop', domains(0)).repository);
  const after = snapshotFor(scanOf('shop', domains(2500)).repository);
  const apply = (ids: Set<string>, chunks: Update[]) => {
    for (const chunk of chunks) {
      t.ok(encodeRequest({ ...envelope, ...chunk }, PUBLIC_IDS).length < LIMITS.messageBytes / 2);
      for (const id of chunk.removed) ids.delete(id);
      for (const item of chunk.added) ids.add(itemId(encodeItem(item)));
    }
    return digestOf(after.repository, ids as never);
  };
  const whole = [...chunksOf(after, after.about)];
  t.strictSame(
    whole.map(({ index, count }) => `${index}/${count}`),
    ['0/3', '1/3', '2/3'],
  );
  t.equal(apply(new Set(), whole), after.digest);

  const delta = [...chunksOf(after, after.about, { digest: before.digest, ids: new Set(before.items.keys()) })];
  t.strictSame(
    [delta.flatMap(({ added }) => added).length, delta.flatMap(({ removed }) => removed).length],
    [2500, 2500],
  );
  t.equal(apply(new Set(before.items.keys()), delta), after.digest);
});

t.test('an export is read in pieces of any size, and damage is named', async (t) => {
  const all = async (pieces: AsyncIterable<Uint8Array>) => {
    const found = [];
    for await (const piece of pieces) found.push(Buffer.from(piece));
    return found;
  };
  const file = Buffer.concat(await all(writeExport([bytes, bytes])));
  t.same(await all(readExport([...file].map((byte) => Buffer.of(byte)))), [bytes, bytes]);
  await t.rejects(all(readExport([file.subarray(0, -4)])), /cut short/);
  await t.rejects(all(readExport([file, file])), /goes on after its end/);
  await t.rejects(all(readExport([bytes])), /not a Portolan export/);
});
