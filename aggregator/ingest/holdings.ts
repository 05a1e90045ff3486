import { digestOf } from '../../shared/wire/digest.js';
import { LIMITS } from '../../shared/wire/messages.js';
import type { BrokerId, Holding, Offered, Pseudonym, ResponseBody, Scan, Update } from '../../shared/wire/messages.js';
import { readContents } from '../store/contents.js';
import { selectIn, upsert, type Transaction } from '../store/database.js';
import { notableValues, type EncodedItem } from '../store/items.js';
import type { Tables } from '../store/tables.js';
import { refusal } from './arrival.js';
import { gatherChunk, type Delta } from './chunks.js';

/** A broker that has been silent this long no longer keeps alive a repository that the others have removed. */
const BROKER_GONE_AFTER_MS = 7 * 24 * 60 * 60 * 1000;

const COMMITTED: ResponseBody = { kind: 'ack', committed: true };

type Row = Tables['repositories'];
type Sighting = Tables['sightings'];

/** The repositories that a batch of requests names: read once, changed in memory, and saved together. */
export class Holdings {
  /** The new items of each repository that changed, or null for one that went. */
  readonly contents = new Map<Pseudonym, EncodedItem[] | null>();
  private readonly rows = new Map<Pseudonym, Row>();
  private readonly sightings = new Map<Pseudonym, Map<BrokerId, Sighting>>();
  private readonly unsavedRows = new Set<Pseudonym>();
  private readonly unsavedSightings = new Set<Sighting>();
  private withdrawn = false;

  private constructor(
    private readonly transaction: Transaction,
    private readonly organization: string,
    readonly inventory: number,
  ) {}

  static async read(
    transaction: Transaction,
    organization: string,
    inventory: number,
    keys: Set<Pseudonym>,
  ): Promise<Holdings> {
    const { sql } = transaction;
    const holdings = new Holdings(transaction, organization, inventory);
    const rows = sql.selectFrom('repositories').selectAll().where('inventory', '=', inventory);
    for (const row of await selectIn(keys, (some) => rows.where('key', 'in', some).execute())) {
      holdings.rows.set(row.key, row);
    }
    const sightings = sql.selectFrom('sightings').selectAll().where('inventory', '=', inventory);
    for (const sighting of await selectIn(keys, (some) => sightings.where('repository', 'in', some).execute())) {
      holdings.sightingsOf(sighting.repository).set(sighting.broker, sighting);
    }
    return holdings;
  }

  offer(broker: BrokerId, { key, scan, stale }: Offered): Holding[] {
    this.sight(key, broker, stale || !scan);
    const row = this.rows.get(key);
    if (!row) return [];
    if (scan?.digest === row.digest) this.confirm(row, broker, scan);
    const superseded =
      scan !== undefined &&
      scan.digest !== row.digest &&
      row.broker !== broker &&
      row.changed_at > scan.changedAt &&
      this.sightingsOf(key).get(row.broker)?.stale === 0;
    return [{ key, digest: row.digest, superseded }];
  }

  async update(broker: BrokerId, update: Update, added: EncodedItem[], snapshotBytes: number): Promise<ResponseBody> {
    const { key, name, commit } = update.repository;
    const row = this.rows.get(key);
    if (row?.digest === update.scan.digest) {
      if (!this.sightingsOf(key).has(broker)) this.sight(key, broker, false);
      return COMMITTED;
    }
    if (update.base && update.base !== row?.digest) return refusal('gap');
    const place = { inventory: this.inventory, broker, repository: key };
    const delta =
      update.count === 1
        ? { added, removed: update.removed }
        : await gatherChunk(this.transaction, place, update, added, snapshotBytes);
    if (delta === 'waiting') return { kind: 'ack', committed: false };
    if (typeof delta === 'string') return refusal(delta, delta === 'busy' ? 30 : 0);

    const items = applyDelta(update.base ? await this.itemsOf(key) : [], delta);
    const size = items.reduce((sum, item) => sum + item.bytes.length, 0);
    if (items.length > LIMITS.repositoryItems || size > snapshotBytes) return refusal('too-large');
    const ids = items.map((item) => item.id);
    if (digestOf(update.repository, ids) !== update.scan.digest) return refusal('gap');

    const now = Date.now();
    const values = notableValues(items);
    this.rows.set(key, {
      inventory: this.inventory,
      key,
      name,
      commit_id: commit ?? null,
      digest: update.scan.digest,
      broker,
      changed_at: update.scan.changedAt,
      first_seen: row?.first_seen ?? now,
      updated_at: now,
      ...update.scan.stats,
      findings: items.length - values.filter((item) => !('finding' in item)).length,
      skipped: values.filter((item) => 'skipped' in item).length,
    });
    this.unsavedRows.add(key);
    this.contents.set(key, items);
    // Only an offer says whether a scan failed: a stale broker still sends its last good state to a restored backup.
    if (!this.sightingsOf(key).has(broker)) this.sight(key, broker, false);
    return COMMITTED;
  }

  async remove(broker: BrokerId, key: Pseudonym): Promise<ResponseBody> {
    const { sql } = this.transaction;
    const sightings = this.sightingsOf(key);
    const others = [...sightings.keys()].filter((other) => other !== broker);
    const active = await selectIn(others, (some) =>
      sql
        .selectFrom('brokers')
        .select('id')
        .where('organization', '=', this.organization)
        .where('id', 'in', some)
        .where('last_seen', '>', Date.now() - BROKER_GONE_AFTER_MS)
        .execute(),
    );
    for (const sighting of [...sightings.values()]) {
      if (active.length > 0 && sighting.broker !== broker) continue;
      const place = { inventory: this.inventory, repository: key, broker: sighting.broker };
      sightings.delete(sighting.broker);
      this.unsavedSightings.delete(sighting);
      this.withdrawn = true;
      await sql
        .deleteFrom('sightings')
        .where((row) => row.and(place))
        .execute();
    }
    if (active.length === 0 && this.rows.delete(key)) this.contents.set(key, null);
    return COMMITTED;
  }

  /** Saves all but `contents`, and says whether anything changed. */
  async save(): Promise<boolean> {
    const rows = [...this.unsavedRows].flatMap((key) => this.rows.get(key) ?? []);
    await upsert(this.transaction, 'repositories', rows);
    const sightings = [...this.unsavedSightings];
    await upsert(this.transaction, 'sightings', sightings);
    return this.withdrawn || this.contents.size + rows.length + sightings.length > 0;
  }

  private sightingsOf(key: Pseudonym): Map<BrokerId, Sighting> {
    const sightings = this.sightings.get(key) ?? new Map<BrokerId, Sighting>();
    this.sightings.set(key, sightings);
    return sightings;
  }

  private sight(repository: Pseudonym, broker: BrokerId, stale: boolean): void {
    const sightings = this.sightingsOf(repository);
    const sighting = sightings.get(broker) ?? { inventory: this.inventory, repository, broker, stale: -1 };
    if (sighting.stale === Number(stale)) return;
    sighting.stale = Number(stale);
    sightings.set(broker, sighting);
    this.unsavedSightings.add(sighting);
  }

  /** Takes the counts of a later scan with the same result. Only from its sender, or two brokers would take turns. */
  private confirm(row: Row, broker: BrokerId, { stats }: Scan): void {
    if (row.broker !== broker) return;
    if (row.files === stats.files && row.parsed === stats.parsed && row.cached === stats.cached) return;
    Object.assign(row, stats);
    this.unsavedRows.add(row.key);
  }

  private async itemsOf(key: Pseudonym): Promise<EncodedItem[]> {
    return this.contents.get(key) ?? (await readContents(this.transaction.sql, this.inventory, [key])).get(key) ?? [];
  }
}

/** The result is in the order of its ids, so it does not depend on how it was sent. */
function applyDelta(base: EncodedItem[], { added, removed }: Delta): EncodedItem[] {
  const items = new Map(base.map((item) => [item.id, item]));
  for (const id of removed) items.delete(id);
  for (const item of added) items.set(item.id, item);
  return [...items.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
}
