import { createHash, randomBytes } from 'node:crypto';
import { audit, type Administrator } from '../store/audit.js';
import { selectIn, type Database, type Queries } from '../store/database.js';
import { RequestError } from '../store/errors.js';
import { administer } from '../store/organizations.js';
import type { Tables } from '../store/tables.js';

export const ROLES = ['broker', 'reader', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Whoever presented a valid token. */
export interface Caller {
  token: string;
  organization: string;
  role: Role;
}

interface TokenDescription {
  id: string;
  name: string;
  role: Role;
  state: 'active' | 'expired' | 'revoked';
  createdAt: string;
  expiresAt?: string;
}

/** A secret has 256 random bits, so a fast hash is as safe as a slow one. */
function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

function stateOf(token: Tables['tokens']): TokenDescription['state'] {
  if (token.revoked_at !== null) return 'revoked';
  return token.expires_at !== null && token.expires_at <= Date.now() ? 'expired' : 'active';
}

function describe(token: Tables['tokens']): TokenDescription {
  return {
    id: token.id,
    name: token.name,
    role: token.role,
    state: stateOf(token),
    createdAt: new Date(token.created_at).toISOString(),
    ...(token.expires_at !== null && { expiresAt: new Date(token.expires_at).toISOString() }),
  };
}

export async function createToken(
  database: Database,
  by: Administrator,
  wanted: { role: Role; name?: string; expiresAt?: number },
): Promise<TokenDescription & { secret: string }> {
  if (wanted.expiresAt !== undefined && wanted.expiresAt <= Date.now()) {
    throw new RequestError(400, 'The expiry of a token must be in the future.');
  }
  if (!/^\P{C}{0,100}$/u.test(wanted.name ?? '')) {
    throw new RequestError(400, "A token's name is at most 100 printable characters.");
  }
  const secret = `ptk_${randomBytes(32).toString('base64url')}`;
  const token: Tables['tokens'] = {
    id: randomBytes(8).toString('hex'),
    organization: by.organization,
    hash: hashOf(secret),
    name: wanted.name ?? '',
    role: wanted.role,
    created_at: Date.now(),
    expires_at: wanted.expiresAt ?? null,
    revoked_at: null,
  };
  await administer(database, by, async (transaction) => {
    await transaction.insert('tokens', [token]);
    await audit(transaction, by, 'token.create', `${token.id} (${token.role})`);
  });
  return { ...describe(token), secret };
}

export async function listTokens(sql: Queries, organization: string): Promise<TokenDescription[]> {
  const query = sql.selectFrom('tokens').selectAll().where('organization', '=', organization);
  return (await query.orderBy('created_at').orderBy('id').execute()).map(describe);
}

export function revokeToken(database: Database, by: Administrator, id: string): Promise<void> {
  return administer(database, by, async (transaction) => {
    const revoked = await transaction.sql
      .updateTable('tokens')
      .set((token) => ({ revoked_at: token.fn.coalesce('revoked_at', token.val(Date.now())) }))
      .where('organization', '=', by.organization)
      .where('id', '=', id)
      .executeTakeFirst();
    if (revoked.numUpdatedRows === 0n) throw new RequestError(404, 'The organization has no token with that id.');
    await audit(transaction, by, 'token.revoke', id);
    transaction.announce('access');
  });
}

/** Finds who sent an `Authorization` header. Throws 401 or 403 unless it holds a live token of one of `roles`. */
export async function authenticate(
  database: Database,
  header: string | undefined,
  roles: readonly Role[],
): Promise<Caller> {
  const secret = /^Bearer +(\S+)$/i.exec(header ?? '')?.[1];
  if (secret === undefined) throw new RequestError(401, 'A token is required.', 'Send "Authorization: Bearer TOKEN".');
  const token = await database.read((sql) =>
    sql.selectFrom('tokens').selectAll().where('hash', '=', hashOf(secret)).executeTakeFirst(),
  );
  const state = token ? stateOf(token) : 'unknown';
  if (!token || state !== 'active') {
    throw new RequestError(401, `The token is ${state}.`, 'Make one with `portolan-aggregator token create`.');
  }
  if (!roles.includes(token.role)) {
    throw new RequestError(403, `This needs a token of the role ${roles.join(' or ')}, not ${token.role}.`);
  }
  return { token: token.id, organization: token.organization, role: token.role };
}

/** Those of `ids` that are still good, each with the time at which it expires. */
export async function liveTokens(sql: Queries, ids: Iterable<string>): Promise<Map<string, number>> {
  const tokens = await selectIn(ids, (some) => sql.selectFrom('tokens').selectAll().where('id', 'in', some).execute());
  return new Map(
    tokens.filter((token) => stateOf(token) === 'active').map((token) => [token.id, token.expires_at ?? Infinity]),
  );
}
