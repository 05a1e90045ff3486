import { createHmac } from 'node:crypto';
import type { Logger } from 'pino';
import { Agent, request } from 'undici';
import { messageOf } from '../../shared/errors.js';
import type { Metrics } from '../server/metrics.js';
import { repeat, type Repeated } from '../server/repeat.js';
import type { Database, Queries } from '../store/database.js';
import type { Tables } from '../store/tables.js';
import type { AddressGuard } from './address-guard.js';
import { SECRET_PREFIX } from './webhooks.js';

/** Seconds between attempts: about two days in all. */
const RETRY_SECONDS = [1, 5, 30, 120, 600, 3600, 3 * 3600, 8 * 3600, 12 * 3600, 24 * 3600];
const TIMEOUT_MS = 10_000;
/** A delivery that a replica took is due again after this long, in case the replica dies. */
const LEASE_MS = 3 * TIMEOUT_MS;
const SWEEP_MS = 5000;
const AT_ONCE = 64;

type Delivery = Tables['deliveries'] & Pick<Tables['webhooks'], 'url' | 'secret'>;

function signatureHeaders({ id, body, secret }: Delivery): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const key = Buffer.from(secret.slice(SECRET_PREFIX.length), 'base64');
  const signature = createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': `v1,${signature}` };
}

/** Each webhook that has something to send, and when, soonest first. */
async function schedule(sql: Queries): Promise<{ id: string; due: number }[]> {
  const rows = await sql
    .selectFrom('webhooks')
    .select((webhook) => [
      'id',
      webhook
        .selectFrom('deliveries')
        .select((delivery) => delivery.fn.min('due_at').as('due'))
        .whereRef('webhook', '=', 'webhooks.id')
        .where('state', '=', 'pending')
        .as('due'),
    ])
    .execute();
  return rows.flatMap(({ id, due }) => (due === null ? [] : [{ id, due }])).sort((a, b) => a.due - b.due);
}

/** Sends the deliveries in the database, one at a time for each webhook, so a slow receiver delays only itself. */
export class Courier {
  private readonly sending = new Map<string, Promise<void>>();
  private readonly agent: Agent;
  private readonly rounds: Repeated;

  constructor(
    private readonly database: Database,
    private readonly guard: AddressGuard,
    private readonly metrics: Metrics,
    private readonly log: Logger,
  ) {
    this.agent = new Agent({ connect: { lookup: guard.lookup } });
    this.rounds = repeat(
      () => this.startDue(),
      SWEEP_MS,
      (err) => log.error({ err }, 'could not read webhook deliveries'),
    );
    database.listen((notice) => {
      if (notice === 'deliveries' || notice === 'anything') this.rounds.wake();
    });
  }

  async close(): Promise<void> {
    await this.rounds.stop();
    await Promise.all(this.sending.values());
    await this.agent.destroy();
  }

  /** Returns the time until the next delivery is due. */
  private async startDue(): Promise<number> {
    for (const { id, due } of await this.database.read(schedule)) {
      if (due > Date.now()) return due - Date.now();
      if (this.sending.has(id) || this.sending.size >= AT_ONCE) continue;
      const sent = this.sendNext(id)
        .finally(() => this.sending.delete(id))
        .then(() => this.rounds.wake())
        .catch((err: unknown) => this.log.error({ err, webhook: id }, 'could not record a webhook delivery'));
      this.sending.set(id, sent);
    }
    return SWEEP_MS;
  }

  private async sendNext(webhook: string): Promise<void> {
    const delivery = await this.claim(webhook);
    if (!delivery) return;
    const problem = await this.post(delivery).catch((error: unknown) => messageOf(error) || 'The connection failed.');
    const wait = RETRY_SECONDS[delivery.attempts];
    const state = problem === null ? 'delivered' : wait === undefined ? 'failed' : 'pending';
    const due = Date.now() + (state === 'pending' ? (wait ?? 0) * 1000 : 0);
    await this.database.write([], ({ sql }) =>
      sql
        .updateTable('deliveries')
        .set({ state, problem, attempts: delivery.attempts + 1, due_at: due })
        .where('id', '=', delivery.id)
        .execute(),
    );
    this.metrics.deliveries.inc({ outcome: state === 'pending' ? 'retried' : state });
    if (problem !== null) this.log.warn({ webhook, delivery: delivery.id, state, problem }, 'a webhook failed');
  }

  private claim(webhook: string): Promise<Delivery | undefined> {
    return this.database.write([`webhook:${webhook}`], async ({ sql }) => {
      const delivery = await sql
        .selectFrom('deliveries')
        .innerJoin('webhooks', 'webhooks.id', 'deliveries.webhook')
        .selectAll('deliveries')
        .select(['url', 'secret'])
        .where((row) => row.and({ webhook, state: 'pending' }))
        .where('due_at', '<=', Date.now())
        .orderBy('due_at')
        .limit(1)
        .executeTakeFirst();
      const lease = sql.updateTable('deliveries').set({ due_at: Date.now() + LEASE_MS });
      if (delivery) await lease.where('id', '=', delivery.id).execute();
      return delivery;
    });
  }

  /** Returns what went wrong, or null. A redirect is not followed, and the answer's body is never kept. */
  private async post(delivery: Delivery): Promise<string | null> {
    this.guard.checkUrl(delivery.url);
    const { statusCode, body } = await request(delivery.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'user-agent': 'portolan', ...signatureHeaders(delivery) },
      body: delivery.body,
      dispatcher: this.agent,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    await body.dump();
    return statusCode >= 200 && statusCode < 300 ? null : `The receiver answered ${statusCode}.`;
  }
}

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

export async function dropOldDeliveries(sql: Queries, now: number): Promise<void> {
  const finished = sql.deleteFrom('deliveries').where('state', 'in', ['delivered', 'failed']);
  await finished.where('due_at', '<', now - KEPT_MS).execute();
}
