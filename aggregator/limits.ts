/** What one replica accepts. The wire's own limits are in shared/wire/messages.ts. */
export interface Limits {
  /** Requests a second for one token, on the API and on the uplink. A burst may be five times as large. */
  apiRate: number;
  uplinkRate: number;
  /** Websockets and event streams. */
  connections: number;
  connectionsPerOrganization: number;
  /** Bytes of one repository's items. */
  snapshotBytes: number;
}

export const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  apiRate: 200,
  uplinkRate: 2000,
  connections: 10_000,
  connectionsPerOrganization: 2000,
  snapshotBytes: 64 * MIB,
};

/** Bytes of one organization's unfinished updates, as a multiple of the largest snapshot. */
export const UNFINISHED_SNAPSHOTS = 16;
/** Bytes of one organization's requests that wait for the database. */
export const WAITING_BYTES = 32 * MIB;
export const API_BODY_BYTES = 16 * 1024;
