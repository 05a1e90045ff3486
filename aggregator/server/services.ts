import type { Logger } from 'pino';
import type { Ingest } from '../ingest/ingest.js';
import type { Limits } from '../limits.js';
import type { Linker } from '../link/linker.js';
import type { Database } from '../store/database.js';
import type { AddressGuard } from '../webhooks/address-guard.js';
import type { Connections } from './connections.js';
import type { Metrics } from './metrics.js';
import type { TlsSettings } from './tls.js';

/** The parts of a running aggregator, for its routes. */
export interface Services {
  database: Database;
  ingest: Ingest;
  linker: Linker;
  connections: Connections;
  metrics: Metrics;
  log: Logger;
  limits: Limits;
  addressGuard: AddressGuard;
  tls: TlsSettings | undefined;
}
