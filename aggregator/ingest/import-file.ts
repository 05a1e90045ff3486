// Takes in the file that a broker exported across an air gap.
import { createReadStream } from 'node:fs';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { readExport } from '../../shared/wire/export-file.js';
import type { Pseudonym, Refusal, Update } from '../../shared/wire/messages.js';
import { audit, type Administrator } from '../store/audit.js';
import type { Database } from '../store/database.js';
import { administer, readOrganization } from '../store/organizations.js';
import { applyArrivals } from './apply.js';
import { readArrival, type Arrival } from './arrival.js';

interface Imported {
  stored: Set<Pseudonym>;
  /** Left alone, as the aggregator holds a later change. */
  outdated: Set<Pseudonym>;
  removed: Set<Pseudonym>;
  refused: Map<Pseudonym, Refusal>;
}

async function* arrivalsIn(file: string): AsyncGenerator<Arrival> {
  try {
    for await (const bytes of readExport(createReadStream(file))) yield readArrival(bytes, null);
  } catch (error) {
    throw new PortolanError(`Cannot import ${file}: ${messageOf(error)}.`, 'Export it again, or copy it again.');
  }
}

/** Files may be imported in any order, so an earlier one must not undo a later one. */
function isOutdated(database: Database, by: Administrator, { repository, scan }: Update): Promise<boolean> {
  return database.read(async (sql) => {
    const { inventory, next_inventory } = await readOrganization(sql, by.organization);
    const later = await sql
      .selectFrom('repositories')
      .select('key')
      .where('inventory', 'in', [inventory, next_inventory ?? inventory])
      .where('key', '=', repository.key)
      .where('changed_at', '>', scan.changedAt)
      .where('digest', '!=', scan.digest)
      .executeTakeFirst();
    return later !== undefined;
  });
}

export async function importFile(
  database: Database,
  by: Administrator,
  file: string,
  snapshotBytes: number,
): Promise<Imported> {
  // A first reading finds any damage before anything is changed.
  const brokers = new Set<string>();
  for await (const { request } of arrivalsIn(file)) brokers.add(request.sender.broker);

  const imported: Imported = { stored: new Set(), outdated: new Set(), removed: new Set(), refused: new Map() };
  for await (const arrival of arrivalsIn(file)) {
    const { request } = arrival;
    if (request.kind === 'update' && imported.refused.has(request.repository.key)) continue;
    if (request.kind === 'update' && (await isOutdated(database, by, request))) {
      imported.outdated.add(request.repository.key);
      continue;
    }
    const [answer] = await applyArrivals(database, by.organization, [arrival], snapshotBytes);
    const refusal = answer?.kind === 'refused' ? answer.reason : undefined;
    if (refusal === 'wrong-key') {
      const advice = "Check --org, and that the broker has this organization's key.";
      throw new PortolanError(`${file} was made with another key than the organization's.`, advice);
    }
    if (request.kind === 'remove') imported.removed.add(request.key);
    if (request.kind !== 'update') continue;
    if (refusal) imported.refused.set(request.repository.key, refusal);
    else if (request.index === request.count - 1) imported.stored.add(request.repository.key);
  }
  const subject = `${imported.stored.size} repositories from broker ${[...brokers].join(', ')}`;
  await administer(database, by, (transaction) => audit(transaction, by, 'file.import', subject));
  return imported;
}
