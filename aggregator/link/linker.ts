import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { packageVersion } from '../../shared/program.js';
import type { Metrics } from '../server/metrics.js';
import { repeat, type Repeated } from '../server/repeat.js';
import { recordChanges } from '../store/changes.js';
import { markUnlinked } from '../store/contents.js';
import type { Database, Queries } from '../store/database.js';
import { administer, listOrganizations, readOrganization, type Organization } from '../store/organizations.js';
import { sequenceAt } from '../store/sequence.js';
import { relinkBatch } from './relink.js';

/** Brokers come first: linking waits for a pause this long in an organization's updates, but not for ever. */
const PAUSE_MS = 50;
const LONGEST_WAIT_MS = 30_000;
/** How soon the work of a replica that died is taken up. */
const SWEEP_MS = 5000;

/** The revision since which the longest-waiting repository has waited. */
async function unlinkedSince(sql: Queries, inventory: number): Promise<number | undefined> {
  const query = sql.selectFrom('unlinked').select('revision').where('inventory', '=', inventory);
  return (await query.orderBy('revision').limit(1).executeTakeFirst())?.revision;
}

/**
 * Keeps the merged graph up to date. An update is acknowledged when it is stored, and queued for linking in the same
 * transaction, so a burst links each repository once, and any replica can finish what another began.
 */
export class Linker {
  /** For each organization, how many updates are on their way into the database, and when the last one got there. */
  private readonly traffic = new Map<string, { storing: number; lastAt: number }>();
  private readonly running = new Map<string, Promise<void>>();
  private readonly background: Repeated;

  constructor(
    private readonly database: Database,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {
    this.background = repeat(
      () => this.linkWhereQuiet(),
      SWEEP_MS,
      (err) => log.error({ err }, 'could not link'),
    );
  }

  /** Holds background linking back while `store` runs, and starts it afterwards. */
  async after<Result>(organization: string, store: () => Promise<Result>): Promise<Result> {
    const traffic = this.traffic.get(organization) ?? { storing: 0, lastAt: 0 };
    this.traffic.set(organization, traffic);
    traffic.storing++;
    try {
      return await store();
    } finally {
      traffic.lastAt = performance.now();
      if (--traffic.storing === 0) this.background.wake();
    }
  }

  /** Resolves when all that was acknowledged before the call is linked, so that a reader sees it. */
  async catchUp(organization: string): Promise<void> {
    let wanted: number | undefined;
    for (;;) {
      const since = await this.database.read(async (sql) => {
        const { inventory, revision } = await readOrganization(sql, organization);
        wanted ??= revision;
        return unlinkedSince(sql, inventory);
      });
      if (since === undefined || since > (wanted ?? 0)) return;
      await this.linkBatch(organization);
    }
  }

  close(): Promise<void> {
    return this.background.stop();
  }

  /** Gives each organization one turn, and returns how soon to come back. */
  private async linkWhereQuiet(): Promise<number> {
    let delay = SWEEP_MS;
    for (const { id, since } of await this.database.read(waitingOrganizations)) {
      // Lets in the requests that came meanwhile, so that time spent on them is not taken for a pause.
      await nextTurn();
      const traffic = this.traffic.get(id);
      const quiet = !traffic || (traffic.storing === 0 && performance.now() - traffic.lastAt >= PAUSE_MS);
      if (!quiet && since > sequenceAt(Date.now() - LONGEST_WAIT_MS)) {
        delay = Math.min(delay, PAUSE_MS);
        continue;
      }
      try {
        await this.linkBatch(id);
        delay = 0;
      } catch (err) {
        this.log.error({ organization: id, err }, 'could not link');
      }
    }
    return delay;
  }

  /** Callers that come while a batch runs share it. */
  private linkBatch(id: string): Promise<void> {
    const batch = this.running.get(id) ?? this.runBatch(id).finally(() => this.running.delete(id));
    this.running.set(id, batch);
    return batch;
  }

  private async runBatch(id: string): Promise<void> {
    const linked = await administer(this.database, { organization: id }, async (transaction, organization) => {
      const { repositories, changes } = await relinkBatch(transaction, organization.inventory);
      await recordChanges(transaction, organization, changes);
      if (repositories > 0 || organization.next_inventory === null) return repositories;
      return (await relinkBatch(transaction, organization.next_inventory)).repositories;
    });
    this.metrics.linkedRepositories.inc(linked);
    await nextTurn();
  }
}

async function waitingOrganizations(sql: Queries): Promise<{ id: string; since: number }[]> {
  const rows = await sql
    .selectFrom('organizations')
    .select('id')
    .select((row) =>
      (['inventory', 'next_inventory'] as const).map((column) =>
        row
          .selectFrom('unlinked')
          .select('unlinked.revision')
          .whereRef('unlinked.inventory', '=', `organizations.${column}`)
          .orderBy('unlinked.revision')
          .limit(1)
          .as(column),
      ),
    )
    .execute();
  return rows.flatMap(({ id, inventory, next_inventory }) => {
    const since = inventory ?? next_inventory;
    return since === null ? [] : [{ id, since }];
  });
}

/** Queues every inventory that another release linked, as its rules or its catalog may differ. */
export async function relinkAfterUpgrade(database: Database): Promise<void> {
  const outdated = ({ linked_by }: Organization): boolean => linked_by !== packageVersion();
  for (const { id } of (await database.read(listOrganizations)).filter(outdated)) {
    await administer(database, { organization: id }, async (transaction, organization) => {
      for (const inventory of [organization.inventory, organization.next_inventory]) {
        if (inventory === null) continue;
        const query = transaction.sql.selectFrom('repositories').select('key').where('inventory', '=', inventory);
        const keys = (await query.execute()).map(({ key }) => key);
        await markUnlinked(transaction, organization, inventory, keys);
      }
      organization.linked_by = packageVersion();
    });
  }
}
