// Times are milliseconds since 1970. An organization has one inventory, and a second while its key is rotated.
import type { SkipReason } from '../../shared/inventory/reasons.js';
import type { BrokerId, Digest, KeyId, Pseudonym } from '../../shared/wire/messages.js';
import type { Role } from '../auth/tokens.js';
import type { AuditAction } from './audit.js';
import type { End, Section } from './entries.js';

export interface Tables {
  organizations: {
    id: string;
    name: string;
    created_at: number;
    /** Null until the first update fixes it. */
    key_id: KeyId | null;
    inventory: number;
    next_key_id: KeyId | null;
    next_inventory: number | null;
    /** Grows whenever readers would see something new. Changes take their numbers from it. */
    revision: number;
    /** The release that linked the inventory. Another may have other rules, so it links again. */
    linked_by: string;
  };
  tokens: {
    id: string;
    organization: string;
    hash: string;
    name: string;
    role: Role;
    created_at: number;
    expires_at: number | null;
    revoked_at: number | null;
  };
  audit: { organization: string; sequence: number; at: number; actor: string; action: AuditAction; subject: string };
  brokers: {
    organization: string;
    id: BrokerId;
    version: string;
    key_id: KeyId;
    /** Null for a broker whose file was imported by the command. */
    token: string | null;
    first_seen: number;
    last_seen: number;
  };
  /** Entries that came and went. `entry` is JSON, and `repository` the one whose update caused it. */
  changes: {
    organization: string;
    sequence: number;
    at: number;
    action: 'added' | 'removed';
    section: Section;
    key: string;
    kind: End['kind'] | null;
    type: string | null;
    repository: Pseudonym | null;
    entry: string;
  };
  webhooks: { id: string; organization: string; url: string; secret: string; events: string; created_at: number };
  deliveries: {
    id: string;
    organization: string;
    webhook: string;
    repository: Pseudonym | null;
    body: string;
    state: 'pending' | 'delivered' | 'failed';
    attempts: number;
    due_at: number;
    problem: string | null;
  };

  repositories: {
    inventory: number;
    key: Pseudonym;
    name: Pseudonym;
    commit_id: Pseudonym | null;
    digest: Digest;
    /** The broker that sent this state, and when it first saw it, in seconds by its own clock. */
    broker: BrokerId;
    changed_at: number;
    first_seen: number;
    updated_at: number;
    files: number;
    parsed: number;
    cached: number;
    findings: number;
    skipped: number;
  };
  /** A repository's items as they came over the wire. Everything below `moves` is derived from them. */
  contents: { inventory: number; repository: Pseudonym; items: Buffer };
  /** Which brokers offer a repository. */
  sightings: { inventory: number; repository: Pseudonym; broker: BrokerId; stale: number };
  /** Updates whose last chunk has not come. */
  chunks: {
    inventory: number;
    broker: BrokerId;
    repository: Pseudonym;
    position: number;
    /** What all chunks of one update agree in. */
    heading: string;
    added: Buffer;
    removed: string;
    size: number;
    at: number;
  };
  /** During a key rotation, what became of a repository of the old inventory. No successor: it was removed. */
  moves: { inventory: number; repository: Pseudonym; successor: Pseudonym | null };

  skipped_files: { inventory: number; repository: Pseudonym; file: Pseudonym; reason: SkipReason };
  labels: { inventory: number; repository: Pseudonym; name: string; label: string };
  /** What other repositories can see of one, as JSON, and the hosts under which they find it. */
  surfaces: { inventory: number; repository: Pseudonym; surface: string };
  offers: { inventory: number; host: string; repository: Pseudonym };
  /** Repositories whose part is out of date, and since which revision. The tables below wait for the linker. */
  unlinked: { inventory: number; repository: Pseudonym; revision: number };

  /** A repository's part of the graph, and the hosts that linking it asked about, as JSON. */
  parts: { inventory: number; repository: Pseudonym; asked: string; graph: string };
  asks: { inventory: number; host: string; repository: Pseudonym };
  /** The merged graph, without evidence. A connection or flow has the kind, catalog and category of its target. */
  entries: {
    inventory: number;
    key: string;
    kind: End['kind'] | null;
    catalog: string | null;
    category: string | null;
    type: string | null;
    sensitivity: string | null;
    target: string | null;
    first_seen: number;
    repositories: number;
    evidence: number;
    variants: string;
  };
  /** Which repositories' parts hold an entry. */
  mentions: { inventory: number; entry: string; repository: Pseudonym };
}

export const PRIMARY_KEYS: { [Table in keyof Tables]: (keyof Tables[Table] & string)[] } = {
  organizations: ['id'],
  tokens: ['id'],
  audit: ['organization', 'sequence'],
  brokers: ['organization', 'id'],
  changes: ['organization', 'sequence'],
  webhooks: ['id'],
  deliveries: ['id'],
  repositories: ['inventory', 'key'],
  contents: ['inventory', 'repository'],
  sightings: ['inventory', 'repository', 'broker'],
  chunks: ['inventory', 'repository', 'broker', 'position'],
  moves: ['inventory', 'repository'],
  skipped_files: ['inventory', 'repository', 'file', 'reason'],
  labels: ['inventory', 'repository', 'name', 'label'],
  surfaces: ['inventory', 'repository'],
  offers: ['inventory', 'host', 'repository'],
  unlinked: ['inventory', 'repository'],
  parts: ['inventory', 'repository'],
  asks: ['inventory', 'host', 'repository'],
  entries: ['inventory', 'key'],
  mentions: ['inventory', 'entry', 'repository'],
};

/** Tables with an `inventory` column. */
export const INVENTORY_TABLES = [
  'repositories',
  'contents',
  'sightings',
  'chunks',
  'moves',
  'skipped_files',
  'labels',
  'surfaces',
  'offers',
  'unlinked',
  'parts',
  'asks',
  'entries',
  'mentions',
] as const satisfies (keyof Tables)[];

/** Tables with an `organization` column. */
export const ORGANIZATION_TABLES = [
  'tokens',
  'audit',
  'brokers',
  'changes',
  'webhooks',
  'deliveries',
] as const satisfies (keyof Tables)[];
