import type { Logger } from 'pino';
import { liveTokens, type Caller } from '../auth/tokens.js';
import type { Limits } from '../limits.js';
import type { Database } from '../store/database.js';
import { RequestError } from '../store/errors.js';
import type { Metrics } from './metrics.js';
import { repeat, type Repeated } from './repeat.js';

const CHECK_MS = 5000;

interface Connection {
  kind: 'uplink' | 'events';
  caller: Caller;
  end(cause: 'unauthorized' | 'shutdown'): void;
}

/** The lasting connections of one replica. It limits their number, and ends each when its token dies. */
export class Connections {
  private readonly open = new Set<Connection>();
  private readonly counts = new Map<string, number>();
  private readonly check: Repeated;
  private closing = false;

  constructor(
    database: Database,
    private readonly limits: Limits,
    private readonly metrics: Metrics,
    log: Logger,
  ) {
    this.check = repeat(
      () => this.endUnauthorized(database),
      CHECK_MS,
      (err) => log.error({ err }, 'could not check tokens'),
    );
    database.listen((notice) => {
      if (notice === 'access' || notice === 'anything') this.check.wake();
    });
  }

  /** Throws if there is no room. Returns the function to call when the connection has closed. */
  admit(connection: Connection): () => void {
    const { organization } = connection.caller;
    const count = this.counts.get(organization) ?? 0;
    if (this.closing) throw new RequestError(503, 'The aggregator is shutting down.');
    if (this.open.size >= this.limits.connections) {
      throw new RequestError(429, `The aggregator has reached its limit of ${this.limits.connections} connections.`);
    }
    if (count >= this.limits.connectionsPerOrganization) {
      throw new RequestError(429, `The organization has reached its limit of ${count} connections.`);
    }
    this.open.add(connection);
    this.counts.set(organization, count + 1);
    this.metrics.connections.inc({ kind: connection.kind });
    return () => {
      if (!this.open.delete(connection)) return;
      this.counts.set(organization, (this.counts.get(organization) ?? 1) - 1);
      this.metrics.connections.dec({ kind: connection.kind });
    };
  }

  async close(): Promise<void> {
    this.closing = true;
    for (const connection of this.open) connection.end('shutdown');
    await this.check.stop();
  }

  /** Returns the time until the next token expires. */
  private async endUnauthorized(database: Database): Promise<number> {
    const connections = [...this.open];
    if (connections.length === 0) return Infinity;
    const live = await database.read((sql) => liveTokens(sql, new Set(connections.map(({ caller }) => caller.token))));
    for (const connection of connections) if (!live.has(connection.caller.token)) connection.end('unauthorized');
    return Math.min(...live.values()) - Date.now();
  }
}
