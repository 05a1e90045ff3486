import { randomBytes } from 'node:crypto';
import { audit, type Administrator } from '../store/audit.js';
import type { ChangeDescription } from '../store/changes.js';
import type { Database, Queries, Transaction } from '../store/database.js';
import { RequestError } from '../store/errors.js';
import { withLabels } from '../store/labels.js';
import { administer, type Organization } from '../store/organizations.js';
import type { Tables } from '../store/tables.js';

export const WEBHOOK_EVENTS = ['third_party.added', 'sensitive_flow.added'] as const;
type WebhookEvent = (typeof WEBHOOK_EVENTS)[number];

export const SECRET_PREFIX = 'whsec_';
const WEBHOOKS_PER_ORGANIZATION = 20;

interface WebhookDescription {
  id: string;
  url: string;
  events: WebhookEvent[];
  createdAt: string;
}

function describe({ id, url, events, created_at }: Tables['webhooks']): WebhookDescription {
  return { id, url, events: events.split(',') as WebhookEvent[], createdAt: new Date(created_at).toISOString() };
}

export async function listWebhooks(sql: Queries, organization: string): Promise<WebhookDescription[]> {
  const query = sql.selectFrom('webhooks').selectAll().where('organization', '=', organization);
  return (await query.orderBy('created_at').orderBy('id').execute()).map(describe);
}

export function createWebhook(
  database: Database,
  by: Administrator,
  url: string,
  events: readonly WebhookEvent[],
): Promise<WebhookDescription & { secret: string }> {
  return administer(database, by, async (transaction) => {
    if ((await listWebhooks(transaction.sql, by.organization)).length >= WEBHOOKS_PER_ORGANIZATION) {
      throw new RequestError(409, `An organization can have ${WEBHOOKS_PER_ORGANIZATION} webhooks.`);
    }
    const webhook = {
      id: randomBytes(8).toString('hex'),
      organization: by.organization,
      url,
      secret: SECRET_PREFIX + randomBytes(32).toString('base64'),
      events: [...new Set(events)].join(),
      created_at: Date.now(),
    };
    await transaction.insert('webhooks', [webhook]);
    // The path often holds a secret of the receiver's.
    await audit(transaction, by, 'webhook.create', `${webhook.id} (${new URL(url).host})`);
    return { ...describe(webhook), secret: webhook.secret };
  });
}

export function deleteWebhook(database: Database, by: Administrator, id: string): Promise<void> {
  return administer(database, by, async (transaction) => {
    await requireWebhook(transaction.sql, by.organization, id);
    await transaction.sql.deleteFrom('webhooks').where('id', '=', id).execute();
    await transaction.sql.deleteFrom('deliveries').where('webhook', '=', id).execute();
    await audit(transaction, by, 'webhook.delete', id);
  });
}

async function requireWebhook(sql: Queries, organization: string, id: string): Promise<void> {
  if ((await listWebhooks(sql, organization)).some((webhook) => webhook.id === id)) return;
  throw new RequestError(404, 'The organization has no webhook with that id.');
}

export async function listDeliveries(
  sql: Queries,
  organization: string,
  webhook: string,
  { after, limit, state }: { after: string; limit: number; state?: Tables['deliveries']['state'] },
): Promise<Tables['deliveries'][]> {
  await requireWebhook(sql, organization, webhook);
  const query = sql.selectFrom('deliveries').selectAll().where('id', '>', after).orderBy('id').limit(limit);
  return query.where((delivery) => delivery.and({ webhook, state })).execute();
}

function eventOf({ action, section, entry }: ChangeDescription): WebhookEvent | undefined {
  if (action !== 'added') return undefined;
  if (section === 'components') return entry.kind === 'third_party' ? 'third_party.added' : undefined;
  return section === 'flows' && entry.sensitivity !== 'personal' ? 'sensitive_flow.added' : undefined;
}

/** Runs in the transaction that makes the changes, so that no event is lost and none is invented. */
export async function queueDeliveries(
  transaction: Transaction,
  organization: Organization,
  changes: () => ChangeDescription[],
): Promise<void> {
  const webhooks = await listWebhooks(transaction.sql, organization.id);
  if (webhooks.length === 0) return;
  const notable = await withLabels(transaction.sql, organization.inventory, changes().filter(eventOf));
  const deliveries = notable.flatMap((change) => {
    const type = eventOf(change);
    const body = JSON.stringify({ type, timestamp: change.at, organization: organization.name, data: change });
    return webhooks
      .filter(({ events }) => type && events.includes(type))
      .map(({ id }): Tables['deliveries'] => ({
        id: `${id}-${change.id}`,
        organization: organization.id,
        webhook: id,
        repository: (change.repositoryKey ?? null) as Tables['deliveries']['repository'],
        body,
        state: 'pending',
        attempts: 0,
        due_at: Date.now(),
        problem: null,
      }));
  });
  await transaction.insert('deliveries', deliveries);
  if (deliveries.length > 0) transaction.announce('deliveries');
}
