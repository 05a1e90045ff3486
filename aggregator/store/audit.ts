import type { Queries, Transaction } from './database.js';
import { nextSequence } from './sequence.js';
import type { Tables } from './tables.js';

export const AUDIT_ACTIONS = [
  'organization.create',
  'organization.clear',
  'organization.delete',
  'token.create',
  'token.revoke',
  'webhook.create',
  'webhook.delete',
  'repository.delete',
  'broker.delete',
  'key.rotate',
  'key.finish',
  'key.cancel',
  'file.import',
  'backup.create',
  'backup.restore',
  'database.migrate',
] as const;
export type AuditAction = (typeof AUDIT_ACTIONS)[number];

/** Who is administering which organization. `actor` is `token:ID`, or `cli:USER`. */
export interface Administrator {
  organization: string;
  actor: string;
}

/** Records an act in the transaction that performs it, which must hold the organization's lock. */
export async function audit(
  { sql, insert }: Transaction,
  { organization, actor }: Administrator,
  action: AuditAction,
  subject: string,
): Promise<void> {
  const last = await sql
    .selectFrom('audit')
    .select((row) => row.fn.max('sequence').as('sequence'))
    .where('organization', '=', organization)
    .executeTakeFirst();
  const at = Date.now();
  await insert('audit', [
    { organization, sequence: nextSequence(last?.sequence ?? 0, at), at, actor, action, subject },
  ]);
}

export function listAudit(
  sql: Queries,
  organization: string,
  after: number,
  limit: number,
): Promise<Tables['audit'][]> {
  return sql
    .selectFrom('audit')
    .selectAll()
    .where('organization', '=', organization)
    .where('sequence', '>', after)
    .orderBy('sequence')
    .limit(limit)
    .execute();
}

export function describeAudit({ at, actor, action, subject }: Tables['audit']): Record<string, string> {
  return { at: new Date(at).toISOString(), actor, action, subject };
}
