// The inventory document. Outside programs read it: add fields, never change or remove one.
import type { Method, Protection } from './findings.js';
import type { Reason, SkipReason } from './reasons.js';

/** `Place` is a file and line on the premises, and an evidence id on the aggregator. */
export type Evidence<Place> = { repository: string; reason: Reason } & Place;

export type ComponentKind = 'service' | 'datastore' | 'third_party' | 'internal';

export interface Route {
  method: Method;
  path: string;
}

export interface Component<Place> {
  id: string;
  kind: ComponentKind;
  name: string;
  catalog?: string;
  category?: string;
  hosts: string[];
  routes?: Route[];
  evidence: Evidence<Place>[];
}

export interface Connection<Place> {
  from: string;
  to: string;
  queues?: string[];
  evidence: Evidence<Place>[];
}

export interface HeldData<Place> {
  type: string;
  component: string;
  subjects?: string[];
  evidence: Evidence<Place>[];
}

export interface Flow<Place> {
  type: string;
  from: string;
  /** A component's id, or `log`. */
  to: string;
  /** Present when the value is hashed or encrypted on every path. */
  protection?: Exclude<Protection, 'none'>;
  evidence: Evidence<Place>[];
}

export interface Candidate<Place> {
  host: string;
  reason: Reason;
  evidence: Evidence<Place>[];
}

/** The part of the inventory that linking makes. */
export interface Graph<Place> {
  components: Component<Place>[];
  connections: Connection<Place>[];
  data: HeldData<Place>[];
  flows: Flow<Place>[];
  candidates: Candidate<Place>[];
}

export interface SkippedFile {
  repository: string;
  file: string;
  reason: SkipReason;
  /** The cause in words. Only on the premises. */
  detail?: string;
}

export interface Stats {
  files: number;
  parsed: number;
  cached: number;
}

export interface Inventory<Place> extends Graph<Place> {
  schemaVersion: 1;
  repositories: { name: string; commit?: string; stale?: true }[];
  skipped: SkippedFile[];
  stats: Stats;
}
