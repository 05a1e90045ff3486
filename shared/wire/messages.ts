// The messages of proto/portolan/v1 as values. The schema's comments describe the protocol.
import type { Stats } from '../inventory/document.js';
import type { Finding, RepositoryFindings } from '../inventory/findings.js';
import type { SkipReason } from '../inventory/reasons.js';

declare const brand: unique symbol;

/** 16 bytes as 32 lower-case hexadecimal digits. The brand keeps real names out at compile time. */
type Opaque<Brand> = string & { readonly [brand]: Brand };

export type Pseudonym = Opaque<'pseudonym'>;
export type Digest = Opaque<'digest'>;
export type ItemId = Opaque<'item'>;
export type KeyId = Opaque<'key'>;
export type BrokerId = Opaque<'broker'>;

export const PROTOCOL_VERSION = 1;
export const UPLINK_PATH = '/uplink/v1';
export const CONTENT_TYPE = 'application/x-protobuf';

export const LIMITS = {
  messageBytes: 1024 * 1024,
  /** Entries in any one list: items in a chunk, repositories in an offer, hosts of a component. */
  listEntries: 2000,
  pathSegments: 64,
  labelBytes: 256,
  chunks: 2000,
  /** Only the aggregator's store can check this one, as it spans messages. */
  repositoryItems: 500_000,
} as const;

export interface AnonymousPlace {
  id: Pseudonym;
}

export type AnonymousFinding = Finding<Pseudonym, AnonymousPlace>;
export type AnonymousRepository = RepositoryFindings<Pseudonym, AnonymousPlace>;
export type Repository = Omit<AnonymousRepository, 'findings'>;

export type Item =
  | { finding: AnonymousFinding }
  | { skipped: { file: Pseudonym; reason: SkipReason } }
  | { label: { name: Pseudonym; text: string } };

export interface Version {
  major: number;
  minor: number;
  patch: number;
}

export interface Sender {
  broker: BrokerId;
  version: Version;
  keyId: KeyId;
  previousKeyId?: KeyId;
}

export interface Scan {
  digest: Digest;
  /** Seconds since 1970. */
  changedAt: number;
  stats: Stats;
}

export interface Offered {
  key: Pseudonym;
  previous?: Pseudonym;
  scan?: Scan;
  stale: boolean;
}

export interface Update {
  kind: 'update';
  repository: Repository;
  previous?: Pseudonym;
  scan: Scan;
  base?: Digest;
  index: number;
  count: number;
  added: Item[];
  removed: ItemId[];
}

export type RequestBody =
  | { kind: 'hello'; probe: boolean }
  | { kind: 'offer'; repositories: Offered[] }
  | Update
  | { kind: 'remove'; key: Pseudonym; previous?: Pseudonym };

export type Request = { protocol: number; id: number; sender: Sender } & RequestBody;

export interface Holding {
  key: Pseudonym;
  digest: Digest;
  superseded: boolean;
}

export const REFUSALS = [
  'malformed',
  'unsupported',
  'unauthorized',
  'wrong-key',
  'gap',
  'too-large',
  'busy',
  'unavailable',
] as const;
export type Refusal = (typeof REFUSALS)[number];

export type ResponseBody =
  | { kind: 'welcome'; version: Version; unrotated: number }
  | { kind: 'holdings'; repositories: Holding[] }
  | { kind: 'ack'; committed: boolean }
  | { kind: 'refused'; reason: Refusal; retryAfterSeconds: number };

export type Response = { id: number } & ResponseBody;

/** A message that breaks the schema's rules. The text names the field and never quotes a value, so it may be logged. */
export class WireError extends Error {
  /** The id of the request, when that much could be read. */
  requestId = 0;

  constructor(
    readonly refusal: Extract<Refusal, 'malformed' | 'unsupported' | 'too-large'>,
    message: string,
  ) {
    super(message);
    this.name = 'WireError';
  }
}

/** The numbers of a version such as `1.4.0-beta`. */
export function parseVersion(text: string): Version {
  const [major = 0, minor = 0, patch = 0] = text.split('.', 3).map((part) => Number.parseInt(part, 10));
  return { major, minor, patch };
}
