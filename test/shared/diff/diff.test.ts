import t from 'tap';
import { diffOf } from '../../../shared/diff/diff.js';
import { diffAsMarkdown, diffAsText } from '../../../shared/diff/write.js';
import type { LocalInventory } from '../../../shared/inventory/local.js';
import { Lookup } from '../../../shared/inventory/lookup.js';
import { at, calls, inventoryOf, sends, SHOP, store, vendor } from '../../support/inventories.js';

const compare = (base: LocalInventory, head: LocalInventory) =>
  diffOf(new Lookup(base), new Lookup(head), { base: 'main', head: 'topic' });
const without = (file: string) => SHOP.filter(({ place }) => place.file !== file);
const countsOf = (base: LocalInventory, head: LocalInventory) => {
  const { added, removed, unconfirmed } = compare(base, head);
  return [added.length, removed.length, unconfirmed.length];
};

t.test('additions, removals, and a flow that lost its protection', async (t) => {
  const diff = compare(
    inventoryOf(SHOP),
    inventoryOf([
      ...without('pay.go'),
      at('sms.go', 3, calls('checkout', vendor('twilio'))),
      at('db.go', 20, sends('checkout', 'password', store('postgresql'))),
    ]),
  );
  t.equal(
    diffAsText(diff),
    `Added
  + Third party  Twilio, used by checkout  sms.go:3
  + Flow         password: checkout → PostgreSQL  db.go:8
  + Connection   checkout → Twilio  sms.go:3

Removed
  - Third party  Stripe, used by checkout  pay.go:5
  - Flow         email: checkout → Stripe  pay.go:9
  - Flow         password (hashed): checkout → PostgreSQL  db.go:8
  - Flow         payment_card: checkout → log  pay.go:12
  - Connection   checkout → Stripe  pay.go:5

From main to topic: 3 added, 5 removed.
`,
  );
  t.match(
    diffAsMarkdown(diff),
    '### Added\n\n| Kind | What | Where |\n| --- | --- | --- |\n| Third party | Twilio, used by checkout | `sms.go:3` |\n',
  );
});

t.test('moved code is no change', async (t) => {
  const moved = SHOP.map((finding) => ({ ...finding, place: { file: 'all.go', line: 1 } }));
  t.equal(diffAsText(compare(inventoryOf(SHOP), inventoryOf(moved))), 'From main to topic: no change found.\n');
});

t.test('what could not be scanned is never a removal', async (t) => {
  const skipping = (file: string, reason: 'too-large' | 'cut-short' = 'too-large') => [{ file, reason }];
  const rest = without('pay.go');
  t.strictSame(countsOf(inventoryOf(SHOP), inventoryOf(rest, skipping('pay.go'))), [0, 0, 4], 'the file itself');
  t.strictSame(countsOf(inventoryOf(SHOP), inventoryOf(rest, skipping('hosts.go'))), [0, 0, 4], 'one that it may need');
  t.strictSame(countsOf(inventoryOf(SHOP), inventoryOf([], skipping('.'))), [0, 0, 9], 'the repository');
  const [unread, partly] = [skipping('big.js'), skipping('big.js', 'cut-short')];
  t.strictSame(countsOf(inventoryOf(SHOP, partly), inventoryOf(rest, partly)), [0, 0, 4], 'one read in part');
  t.strictSame(countsOf(inventoryOf(SHOP, unread), inventoryOf(rest, unread)), [0, 4, 0], 'but not one never read');
});

t.test('a long diff still fits a comment', async (t) => {
  const many = Array.from({ length: 130 }, (_, n) => ({ file: `f${n}.js`, reason: 'binary' as const }));
  const text = diffAsMarkdown(compare(inventoryOf(SHOP), inventoryOf(SHOP, many)));
  t.match(text, 'no change found. Incomplete: 130 paths not scanned.');
  t.match(text, /f99\.js.*\n\nAnd 30 more/);
});
