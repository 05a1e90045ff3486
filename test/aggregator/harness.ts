// An aggregator inside the test's own process, on real sockets and on each database in turn.
import { deepStrictEqual } from 'node:assert';
import { randomUUID } from 'node:crypto';
import { pino } from 'pino';
import type { Test } from 'tap';
import { ROUTES } from '../../aggregator/api/routes.js';
import { createToken, type Role } from '../../aggregator/auth/tokens.js';
import { DEFAULT_LIMITS, type Limits } from '../../aggregator/limits.js';
import { startServer } from '../../aggregator/server/server.js';
import { readAllRows } from '../../aggregator/store/copy.js';
import { openDatabase, type Database, type Location } from '../../aggregator/store/database.js';
import { findOrCreateOrganization } from '../../aggregator/store/organizations.js';
import type { LocalRepository } from '../../shared/inventory/local.js';
import { snapshotOf } from '../../shared/wire/chunks.js';
import type { AnonymousFinding } from '../../shared/wire/messages.js';
import { CHOSEN } from '../support/arbitrary-findings.js';
import { temporaryFolder } from '../support/folders.js';
import { startPostgres } from '../support/postgres.js';
import { named, senderOf, uplink } from '../support/wire.js';

export const sqlite = (t: Test): Location => ({ kind: 'sqlite', folder: temporaryFolder(t) });

export async function onEachDatabase(t: Test, suite: (t: Test, location: Location) => Promise<void>) {
  await t.test('SQLite', (t) => suite(t, sqlite(t)));
  await t.test('PostgreSQL', async (t) =>
    suite(t, { kind: 'postgres', url: await (await startPostgres(t)).createDatabase() }),
  );
}

/** One of the random repositories, as a broker would send it. */
export function anonymous({ key, name, findings }: LocalRepository) {
  const hide = (field: string, value: Json) => {
    if (field === 'place') return { id: named(value.file) };
    return typeof value === 'string' && value.startsWith(CHOSEN) ? named(value) : value;
  };
  const hidden: AnonymousFinding[] = JSON.parse(JSON.stringify(findings, hide));
  return snapshotOf(
    { key: named(key), name: named(name) },
    hidden.map((finding) => ({ finding })),
  );
}

/** Every stored row as text, with bytes in hexadecimal. */
export function dump(database: Database): Promise<string[]> {
  return database.read(async (sql) => {
    const lines: string[] = [];
    for await (const { table, rows } of readAllRows(sql)) {
      for (const row of rows) {
        const values = Object.values(row).map((value) => (Buffer.isBuffer(value) ? value.toString('hex') : value));
        lines.push(`${table} ${values.join(' ')}`);
      }
    }
    return lines;
  });
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- answers are checked against their schemas instead
export type Json = any;

/** Every successful answer is checked against the schema that the OpenAPI document gives for it. */
export function apiClient(url: string, token: string) {
  async function call(method: string, path: string, body?: unknown): Promise<{ status: number; body: Json }> {
    const response = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, ...(body !== undefined && { 'content-type': 'application/json' }) },
      body: JSON.stringify(body),
    });
    const answer: unknown = response.status === 204 ? undefined : await response.json();
    const matches = (pattern: string) => new RegExp(`^${pattern.replace(/\{\w+\}/g, '[^/]+')}(\\?|$)`).test(path);
    const schema = ROUTES.find((route) => route.method === method && matches(route.path))?.response;
    if (response.ok && schema && !Array.isArray(schema)) deepStrictEqual(schema.parse(answer), answer);
    return { status: response.status, body: answer };
  }
  async function get(path: string): Promise<Json> {
    const { status, body } = await call('GET', path);
    if (status !== 200) throw new Error(`${path}: ${JSON.stringify(body)}`);
    return body;
  }
  /** The items of all the pages. */
  async function list(path: string, limit = 100): Promise<Json[]> {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await get(`${path}${path.includes('?') ? '&' : '?'}limit=${limit}&cursor=${cursor}`);
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }
  return { call, get, list };
}

export async function serve(t: Test, location: Location, settings: Partial<Limits> & { webhookAllow?: string[] } = {}) {
  const { webhookAllow = [], ...limits } = settings;
  const errors: string[] = [];
  const server = await startServer({
    location,
    host: '127.0.0.1',
    port: 0,
    limits: { ...DEFAULT_LIMITS, apiRate: 100_000, ...limits },
    webhookAllow,
    log: pino({ level: 'error' }, { write: (line) => void errors.push(line) }),
  });
  const database = await openDatabase(location);
  let closed: Promise<unknown> | undefined;
  const close = () => (closed ??= server.close().then(() => database.close()));
  t.teardown(close);

  async function organization(name = randomUUID().toString()) {
    const by = { organization: (await findOrCreateOrganization(database, name, 'test')).id, actor: 'test' };
    const token = (role: Role, expiresAt?: number) => createToken(database, by, { role, expiresAt });
    const [admin, sending] = [await token('admin'), await token('broker')];
    const broker = (...sender: Parameters<typeof senderOf>) => uplink(server.url, sending.secret, senderOf(...sender));
    return { name, by, token, admin, sending, broker, ...broker(), ...apiClient(server.url, admin.secret) };
  }
  return { url: server.url, database, errors, close, organization };
}
