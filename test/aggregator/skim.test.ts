import fc from 'fast-check';
import t from 'tap';
import { readArrival } from '../../aggregator/ingest/arrival.js';
import { isRoutineFinding } from '../../aggregator/store/skim.js';
import { decodeItem } from '../../shared/wire/codec.js';
import { repositories } from '../support/arbitrary-findings.js';
import { calls, encoded, repository, updatesOf, vendor } from '../support/wire.js';
import { anonymous } from './harness.js';

const items = fc
  .sample(repositories, { seed: 6, numRuns: 6 })
  .flatMap((all) => all.flatMap((each) => [...anonymous(each).items.values()].map((bytes) => Buffer.from(bytes))));

function isRoutineByDecoding(bytes: Buffer): boolean {
  try {
    const item = decodeItem(bytes);
    return 'finding' in item && !['component', 'forward'].includes(item.finding.kind);
  } catch {
    return false;
  }
}

t.test('skimming accepts every routine finding that the encoder writes', async (t) => {
  t.strictSame(items.map(isRoutineFinding), items.map(isRoutineByDecoding));
});

t.test('whatever damage skimming accepts, the decoder accepts too', async (t) => {
  const accepted = items
    .filter(isRoutineFinding)
    .flatMap((item) =>
      [...item.keys()].flatMap((at) =>
        [
          item.subarray(0, at),
          Buffer.concat([item, item.subarray(at)]),
          ...[1, 2, 8, 16, 24, 128, item[at]!].map((mask) => Buffer.from(item).fill(item[at]! ^ mask, at, at + 1)),
        ].filter(isRoutineFinding),
      ),
    );
  t.ok(accepted.length > 1000, 'a changed pseudonym is still a pseudonym');
  t.strictSame(
    accepted.filter((bytes) => !isRoutineByDecoding(bytes)),
    [],
  );
});

t.test("a bad item is refused with its request's id", async (t) => {
  const bytes = Buffer.from(encoded(updatesOf(repository('a', [calls('a', vendor('stripe'))]))[0]!));
  bytes.write('Not id', bytes.indexOf('stripe'));
  t.throws(() => readArrival(bytes, null), { refusal: 'malformed', requestId: 7 });
});
