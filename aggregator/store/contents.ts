import type { RepositoryFindings } from '../../shared/inventory/findings.js';
import { offeredHosts, surfaceOf, type Surface } from '../../shared/link/index.js';
import { decodeItem } from '../../shared/wire/codec.js';
import type { AnonymousFinding, AnonymousPlace, Item, Pseudonym } from '../../shared/wire/messages.js';
import { deleteRows, inBatches, selectIn, upsert, type Queries, type Transaction } from './database.js';
import { notableValues, packItems, unpackItems, type EncodedItem } from './items.js';
import type { Organization } from './organizations.js';
import type { Tables } from './tables.js';

export type StoredRepository = RepositoryFindings<string, AnonymousPlace> & { key: Pseudonym };

export async function readContents(
  sql: Queries,
  inventory: number,
  keys: Pseudonym[],
): Promise<Map<Pseudonym, EncodedItem[]>> {
  const query = sql.selectFrom('contents').select(['repository', 'items']).where('inventory', '=', inventory);
  const rows = await selectIn(keys, (some) => query.where('repository', 'in', some).execute());
  return new Map(rows.map(({ repository, items }) => [repository, unpackItems(items)]));
}

function findingsIn(items: Item[]): AnonymousFinding[] {
  const findings: AnonymousFinding[] = [];
  for (const item of items) if ('finding' in item) findings.push(item.finding);
  return findings;
}

/** These repositories as the linker takes them. */
export async function readFindings(
  sql: Queries,
  inventory: number,
  repositories: { key: Pseudonym; name: Pseudonym }[],
): Promise<StoredRepository[]> {
  const keys = repositories.map(({ key }) => key);
  const contents = await readContents(sql, inventory, keys);
  return repositories.map(({ key, name }) => ({
    key,
    name,
    findings: findingsIn((contents.get(key) ?? []).map(({ bytes }) => decodeItem(bytes))),
  }));
}

/** Stores each repository's new items, or deletes it for null, and queues whatever must be linked again. */
export async function replaceContents(
  transaction: Transaction,
  organization: Organization,
  inventory: number,
  contents: Map<Pseudonym, EncodedItem[] | null>,
): Promise<void> {
  const { sql } = transaction;
  const stored: Tables['contents'][] = [];
  const skipped: Tables['skipped_files'][] = [];
  const labels: Tables['labels'][] = [];
  const surfaces = new Map<Pseudonym, Surface | null>();
  for (const [repository, items] of contents) {
    surfaces.set(
      repository,
      items && surfaceOf({ key: repository, name: repository, findings: findingsIn(notableValues(items)) }),
    );
    if (!items) continue;
    stored.push({ inventory, repository, items: packItems(items) });
    for (const item of notableValues(items)) {
      if ('skipped' in item) skipped.push({ inventory, repository, ...item.skipped });
      if ('label' in item) labels.push({ inventory, repository, name: item.label.name, label: item.label.text });
    }
  }
  for (const some of inBatches([...contents.keys()])) {
    for (const table of ['skipped_files', 'labels'] as const) {
      await sql.deleteFrom(table).where('inventory', '=', inventory).where('repository', 'in', some).execute();
    }
  }
  await upsert(transaction, 'contents', stored);
  await transaction.insert('skipped_files', skipped, 'on conflict do nothing');
  await transaction.insert('labels', labels, 'on conflict do nothing');
  const askers = await replaceSurfaces(transaction, inventory, surfaces);

  const gone = [...contents].flatMap(([repository, items]) => (items ? [] : [{ inventory, repository }]));
  for (const table of ['contents', 'surfaces', 'chunks'] as const) await deleteRows(sql, table, gone);
  const goneKeys = gone.map(({ repository }) => ({ inventory, key: repository }));
  await deleteRows(sql, 'repositories', goneKeys);
  await markUnlinked(transaction, organization, inventory, [...contents.keys(), ...askers]);
}

export function markUnlinked(
  transaction: Transaction,
  { revision }: Organization,
  inventory: number,
  repositories: Pseudonym[],
): Promise<void> {
  const rows = [...new Set(repositories)].map((repository) => ({ inventory, repository, revision }));
  return transaction.insert('unlinked', rows, 'on conflict do nothing');
}

/** Updates the directory. Returns the repositories that asked about a host whose answer is now different. */
async function replaceSurfaces(
  transaction: Transaction,
  inventory: number,
  surfaces: Map<Pseudonym, Surface | null>,
): Promise<Pseudonym[]> {
  const { sql } = transaction;
  const held = sql.selectFrom('surfaces').selectAll().where('inventory', '=', inventory);
  const rows = await selectIn(surfaces.keys(), (some) => held.where('repository', 'in', some).execute());
  const before = new Map(rows.map((row) => [row.repository, row.surface]));
  const changed: Tables['surfaces'][] = [];
  const withdrawn: Tables['offers'][] = [];
  const offered: Tables['offers'][] = [];
  for (const [repository, surface] of surfaces) {
    const old = before.get(repository);
    const text = JSON.stringify(surface);
    if (text === old) continue;
    const offersOf = (each: Surface): Tables['offers'][] =>
      offeredHosts(each).map((host) => ({ inventory, host, repository }));
    for (const offer of old ? offersOf(JSON.parse(old) as Surface) : []) withdrawn.push(offer);
    for (const offer of surface ? offersOf(surface) : []) offered.push(offer);
    if (surface) changed.push({ inventory, repository, surface: text });
  }
  await upsert(transaction, 'surfaces', changed);
  await deleteRows(sql, 'offers', withdrawn);
  await transaction.insert('offers', offered);
  const asks = sql.selectFrom('asks').select('repository').where('inventory', '=', inventory);
  const hosts = new Set([...withdrawn, ...offered].map(({ host }) => host));
  return (await selectIn(hosts, (some) => asks.where('host', 'in', some).execute())).map((ask) => ask.repository);
}
