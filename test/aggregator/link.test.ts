import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { relinkAfterUpgrade } from '../../aggregator/link/linker.js';
import { markUnlinked } from '../../aggregator/store/contents.js';
import { EMPTY_PART, SECTIONS } from '../../aggregator/store/entries.js';
import { readInventory } from '../../aggregator/store/inventory.js';
import { administer } from '../../aggregator/store/organizations.js';
import { link } from '../../shared/link/index.js';
import { decodeItem } from '../../shared/wire/codec.js';
import type { AnonymousFinding } from '../../shared/wire/messages.js';
import { repositories } from '../support/arbitrary-findings.js';
import { calls, host, keyOf, named, repository, service, vendor } from '../support/wire.js';
import { anonymous, onEachDatabase, serve, type Json } from './harness.js';

/** An entry of the API or of the document, in a form that the two share. */
function comparable(entry: Json): string {
  const fields = ['kind', 'name', 'catalog', 'hosts', 'routes', 'queues', 'type', 'subjects', 'protection', 'host'];
  const ends = [entry.from, entry.to, entry.component].map((end) => end?.id ?? end);
  return JSON.stringify([ends, fields.map((field) => entry[field]), entry.evidenceCount ?? entry.evidence.length]);
}

await onEachDatabase(t, async (t, location) => {
  const server = await serve(t, location);
  const linked = async () =>
    Number(
      /^portolan_aggregator_linked_repositories_total (\d+)/m.exec(
        await (await fetch(`${server.url}/metrics`)).text(),
      )?.[1],
    );

  await t.test('after any updates and removals, the stored graph is that of linking afresh', async (t) => {
    let compared = 0;
    const rounds = fc.array(fc.tuple(repositories, fc.nat(7)), { minLength: 2, maxLength: 3 });
    const property = fc.asyncProperty(rounds, async (steps) => {
      const org = await server.organization();
      const held = new Map<string, ReturnType<typeof anonymous>>();
      for (const [sent, removed] of steps) {
        for (const snapshot of sent.map(anonymous)) {
          await org.send(snapshot, { base: held.get(snapshot.repository.key) });
          held.set(snapshot.repository.key, snapshot);
          // Reading links what has come so far.
          await org.get('/candidates');
        }
        const key = [...held.values()][removed]?.repository.key;
        if (key && held.delete(key)) await org.ask({ kind: 'remove', key });
      }
      const fresh = link(
        [...held.values()].map(({ repository, items }) => ({
          ...repository,
          findings: [...items.values()].map((bytes) => (decodeItem(bytes) as { finding: AnonymousFinding }).finding),
        })),
      );
      const inventory = await org.get('/inventory');
      const history = new Set<string>();
      for (const { action, section, entry } of await org.list('/changes')) {
        deepStrictEqual(history.delete(`${section} ${entry.id}`), action === 'removed');
        if (action === 'added') history.add(`${section} ${entry.id}`);
      }
      for (const section of SECTIONS) {
        deepStrictEqual(inventory[section], JSON.parse(JSON.stringify(fresh[section])));
        const entries = await org.list(`/${section}`, 7);
        deepStrictEqual(entries.map(comparable).sort(), fresh[section].map(comparable).sort());
        for (const { id } of entries) deepStrictEqual(history.delete(`${section} ${id}`), section !== 'candidates');
        compared += entries.length;
      }
      deepStrictEqual([...history], []);
    });
    await fc.assert(property, { seed: 2, numRuns: 20 });
    t.ok(compared > 200, `${compared} entries compared`);
  });

  await t.test('an update relinks only the repositories that it can affect', async (t) => {
    const org = await server.organization();
    for (const name of ['a', 'b', 'c', 'd']) await org.send(repository(name, [service(name)]));
    await org.send(repository('caller', [service('caller'), calls('caller', host('a')), calls('caller', host('new'))]));
    async function relinkedBy(change: () => Promise<unknown>): Promise<number> {
      await org.get('/components');
      const before = await linked();
      await change();
      await org.get('/components');
      return (await linked()) - before;
    }
    const targets = async () => (await org.list('/connections?toKind=internal')).map(({ to }) => to.name);
    t.equal(await relinkedBy(() => org.send(repository('a', [service('a'), calls('a', vendor('stripe'))]))), 1);
    t.strictSame(await targets(), [named('new')]);
    t.equal(await relinkedBy(() => org.send(repository('new', [service('new')]))), 2, 'a host gets its service');
    t.strictSame(await targets(), []);
    t.equal(await relinkedBy(() => org.ask({ kind: 'remove', key: keyOf('a') })), 2, 'a host loses its service');
    t.strictSame(await targets(), [named('a')]);
    const upgrade = async () => {
      await administer(server.database, org.by, async (_, organization) => (organization.linked_by = '0.0.1'));
      await relinkAfterUpgrade(server.database);
    };
    t.equal(await relinkedBy(upgrade), 5, 'a new release links everything');
  });

  await t.test('the document does not depend on parts that wait for the linker', async (t) => {
    const org = await server.organization();
    await org.send(repository('a', [service('a'), calls('a', vendor('stripe'))]));
    const expected = await org.get('/inventory');
    const document = await administer(server.database, org.by, async (transaction, organization) => {
      const { inventory } = organization;
      const part = transaction.sql.updateTable('parts').where('inventory', '=', inventory);
      await part.set({ graph: JSON.stringify(EMPTY_PART) }).execute();
      await markUnlinked(transaction, organization, inventory, [keyOf('a')]);
      return readInventory(transaction.sql, inventory);
    });
    t.strictSame(JSON.parse(JSON.stringify(document)), expected);
  });

  t.strictSame(server.errors, []);
});
