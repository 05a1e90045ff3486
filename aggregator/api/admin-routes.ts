import { z } from 'zod';
import { createToken, listTokens, revokeToken, ROLES } from '../auth/tokens.js';
import { countUnmoved, endRotation } from '../ingest/rotation.js';
import { AUDIT_ACTIONS, describeAudit, listAudit } from '../store/audit.js';
import { deleteBroker, deleteRepository } from '../store/deletion.js';
import { RequestError } from '../store/errors.js';
import { clearOrganization, readOrganization } from '../store/organizations.js';
import { createWebhook, deleteWebhook, listDeliveries, listWebhooks, WEBHOOK_EVENTS } from '../webhooks/webhooks.js';
import { LOG_PAGING, pageOf, pageSchema, PAGING } from './paging.js';
import { ADMINS, READERS, route, type Route } from './route.js';
import { count, moment, pseudonym, recordId, time } from './schemas.js';

const byId = z.object({ id: recordId });
const secret = z.string().describe('Shown this once.');
const token = z
  .object({
    id: recordId,
    name: z.string(),
    role: z.enum(ROLES),
    state: z.enum(['active', 'expired', 'revoked']),
    createdAt: time,
    expiresAt: time.optional(),
  })
  .meta({ id: 'Token' });
const events = z.array(z.enum(WEBHOOK_EVENTS)).min(1);
const webhook = z.object({ id: recordId, url: z.string(), events, createdAt: time }).meta({ id: 'Webhook' });
const deliveryState = z.enum(['pending', 'delivered', 'failed']);

const ORGANIZATION_ROUTES: Route[] = [
  route({
    name: 'getOrganization',
    method: 'GET',
    path: '/organization',
    summary: "The token's organization and role, and the state of the key",
    roles: READERS,
    response: z.object({
      name: z.string(),
      role: z.enum(ROLES),
      keyId: pseudonym.optional(),
      rotation: z.object({ keyId: pseudonym, unrotated: count }).optional(),
    }),
    handle: ({ database, caller }) =>
      database.read(async (sql) => {
        const organization = await readOrganization(sql, caller.organization);
        const { name, key_id, next_key_id } = organization;
        const rotation = next_key_id && { keyId: next_key_id, unrotated: await countUnmoved(sql, organization) };
        return { name, role: caller.role, keyId: key_id ?? undefined, rotation: rotation ?? undefined };
      }),
  }),
  route({
    name: 'clearOrganization',
    method: 'DELETE',
    path: '/organization/data',
    summary: 'Delete all that brokers sent, and forget the key id',
    roles: ADMINS,
    query: z.strictObject({ confirm: z.string().describe("The organization's name.") }),
    async handle({ database, by, query }) {
      const { name } = await database.read((sql) => readOrganization(sql, by.organization));
      if (query.confirm !== name) throw new RequestError(400, "`confirm` is not the organization's name.");
      await clearOrganization(database, by);
    },
  }),
  route({
    name: 'endRotation',
    method: 'POST',
    path: '/organization/rotation/{how}',
    summary: 'Finish a key rotation without the repositories that have not moved, or cancel it',
    roles: ADMINS,
    params: z.object({ how: z.enum(['finish', 'cancel']) }),
    handle: ({ database, by, params }) => endRotation(database, by, params.how),
  }),
  route({
    name: 'deleteRepository',
    method: 'DELETE',
    path: '/repositories/{key}',
    summary: "Delete a repository's findings and history",
    roles: ADMINS,
    params: z.object({ key: pseudonym }),
    handle: ({ database, by, params }) => deleteRepository(database, by, params.key),
  }),
  route({
    name: 'deleteBroker',
    method: 'DELETE',
    path: '/brokers/{id}',
    summary: 'Forget a retired broker',
    roles: ADMINS,
    params: z.object({ id: pseudonym }),
    handle: ({ database, by, params }) => deleteBroker(database, by, params.id),
  }),
  route({
    name: 'listAudit',
    method: 'GET',
    path: '/audit',
    summary: 'The log of administration, oldest first',
    roles: ADMINS,
    query: z.strictObject(LOG_PAGING),
    response: pageSchema(z.object({ at: time, actor: z.string(), action: z.enum(AUDIT_ACTIONS), subject: z.string() })),
    handle: ({ database, by, query }) =>
      pageOf(
        query,
        ({ after, limit }) => database.read((sql) => listAudit(sql, by.organization, Number(after), limit)),
        ({ sequence }) => sequence,
        describeAudit,
      ),
  }),
];

const TOKEN_ROUTES: Route[] = [
  route({
    name: 'listTokens',
    method: 'GET',
    path: '/tokens',
    summary: 'Tokens, without their secrets',
    roles: ADMINS,
    response: z.object({ items: z.array(token) }),
    handle: async ({ database, by }) => ({ items: await database.read((sql) => listTokens(sql, by.organization)) }),
  }),
  route({
    name: 'createToken',
    method: 'POST',
    path: '/tokens',
    summary: 'Make a token',
    roles: ADMINS,
    body: z.strictObject({
      role: z.enum(ROLES),
      name: z.string().max(100).optional(),
      expiresAt: moment.optional(),
    }),
    response: token.extend({ secret }),
    handle: ({ database, by, body }) => createToken(database, by, body),
  }),
  route({
    name: 'revokeToken',
    method: 'DELETE',
    path: '/tokens/{id}',
    summary: 'Revoke a token and close its connections',
    roles: ADMINS,
    params: byId,
    handle: ({ database, by, params }) => revokeToken(database, by, params.id),
  }),
];

const WEBHOOK_ROUTES: Route[] = [
  route({
    name: 'listWebhooks',
    method: 'GET',
    path: '/webhooks',
    summary: 'Webhooks, without their secrets',
    roles: ADMINS,
    response: z.object({ items: z.array(webhook) }),
    handle: async ({ database, by }) => ({ items: await database.read((sql) => listWebhooks(sql, by.organization)) }),
  }),
  route({
    name: 'createWebhook',
    method: 'POST',
    path: '/webhooks',
    summary: 'Add a webhook',
    roles: ADMINS,
    body: z.strictObject({ url: z.string().max(2000), events: events.default([...WEBHOOK_EVENTS]) }),
    response: webhook.extend({ secret }),
    async handle({ database, linker, addressGuard, by, body }) {
      addressGuard.checkUrl(body.url);
      // What was acknowledged before now is not news.
      await linker.catchUp(by.organization);
      return createWebhook(database, by, new URL(body.url).href, body.events);
    },
  }),
  route({
    name: 'deleteWebhook',
    method: 'DELETE',
    path: '/webhooks/{id}',
    summary: 'Delete a webhook and its deliveries',
    roles: ADMINS,
    params: byId,
    handle: ({ database, by, params }) => deleteWebhook(database, by, params.id),
  }),
  route({
    name: 'listDeliveries',
    method: 'GET',
    path: '/webhooks/{id}/deliveries',
    summary: "A webhook's deliveries of the last 30 days",
    roles: ADMINS,
    params: byId,
    query: z.strictObject({ ...PAGING, state: deliveryState.optional() }),
    response: pageSchema(
      z.object({
        id: z.string(),
        state: deliveryState,
        attempts: count,
        at: time.describe('The next attempt while it is pending, and afterwards the last.'),
        problem: z.string().optional(),
      }),
    ),
    handle: ({ database, by, params, query }) =>
      pageOf(
        query,
        (range) => database.read((sql) => listDeliveries(sql, by.organization, params.id, { ...query, ...range })),
        ({ id }) => id,
        ({ id, state, attempts, due_at, problem }) => ({
          id,
          state,
          attempts,
          at: new Date(due_at).toISOString(),
          problem: problem ?? undefined,
        }),
      ),
  }),
];

export const ADMIN_ROUTES = [...ORGANIZATION_ROUTES, ...TOKEN_ROUTES, ...WEBHOOK_ROUTES];
