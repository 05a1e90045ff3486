import { Readable } from 'node:stream';
import { z } from 'zod';
import type { Inventory } from '../../shared/inventory/document.js';
import type { AnonymousPlace, Pseudonym } from '../../shared/wire/messages.js';
import { listChanges } from '../store/changes.js';
import { inBatches } from '../store/database.js';
import { readInventory } from '../store/inventory.js';
import { readOrganization } from '../store/organizations.js';
import { listBrokers, listRepositories, listSkipped, type RepositoryRow } from '../store/repositories.js';
import { sequenceAt } from '../store/sequence.js';
import { LOG_PAGING, pageOf, pageSchema, PAGING } from './paging.js';
import { readLinked, readStored } from './reading.js';
import { READERS, route, type Call, type Route } from './route.js';
import * as schemas from './schemas.js';
import { count, flag, moment, pseudonym, time } from './schemas.js';

/** The caller's inventory document, and the tag that changes whenever it does. */
export async function currentInventory(call: Call): Promise<{ tag: string; document: Inventory<AnonymousPlace> }> {
  const { database, linker, caller, log } = call;
  // The document can be made without the stored graph, as on a full disk.
  await linker.catchUp(caller.organization).catch((err: unknown) => log.error({ err }, 'could not link'));
  return database.read(async (sql) => {
    const { inventory, revision } = await readOrganization(sql, caller.organization);
    return { tag: `"${revision}"`, document: await readInventory(sql, inventory) };
  });
}

/** A large inventory would not fit in one string. */
function* jsonInPieces(document: object): Generator<string> {
  let opening = '{';
  for (const [name, value] of Object.entries(document)) {
    yield `${opening}"${name}":${Array.isArray(value) ? '[' : JSON.stringify(value)}`;
    opening = ',';
    if (!Array.isArray(value)) continue;
    let comma = '';
    for (const some of inBatches(value)) {
      yield comma + JSON.stringify(some).slice(1, -1);
      comma = ',';
    }
    yield ']';
  }
  yield '}';
}

const repository = z
  .object({
    key: pseudonym,
    name: z.string(),
    commit: z.string().optional(),
    stale: z.boolean().describe('No broker has a good scan of it, so its findings may be old.'),
    firstSeen: time,
    updatedAt: time,
    findings: count,
    skipped: count,
    files: count,
  })
  .meta({ id: 'Repository' });

function describeRepository(row: RepositoryRow): z.infer<typeof repository> {
  return {
    key: row.key,
    name: row.name,
    commit: row.commit_id ?? undefined,
    stale: row.stale === 1,
    firstSeen: new Date(row.first_seen).toISOString(),
    updatedAt: new Date(row.updated_at).toISOString(),
    findings: row.findings,
    skipped: row.skipped,
    files: row.files,
  };
}

const broker = z
  .object({
    id: pseudonym,
    version: z.string(),
    keyId: pseudonym,
    tokenId: z.string().optional(),
    firstSeen: time,
    lastSeen: time,
    stale: z.boolean().describe('It has sent nothing for 15 minutes.'),
    repositories: count,
    staleRepositories: count.describe('Repositories whose last scan failed.'),
    skipped: count.describe('Files that could not be scanned.'),
  })
  .meta({ id: 'Broker' });

export const INVENTORY_ROUTES: Route[] = [
  route({
    name: 'getInventory',
    method: 'GET',
    path: '/inventory',
    summary: 'The whole inventory document',
    roles: READERS,
    response: schemas.inventory,
    async handle(call) {
      const { database, caller, request, reply } = call;
      const { revision } = await database.read((sql) => readOrganization(sql, caller.organization));
      // A proxy that compresses makes the tag weak.
      if (request.headers['if-none-match']?.replace(/^W\//, '') === `"${revision}"`) return reply.code(304).send();
      const { tag, document } = await currentInventory(call);
      reply.header('etag', tag).type('application/json; charset=utf-8');
      return Readable.from(jsonInPieces(document));
    },
  }),
  route({
    name: 'listRepositories',
    method: 'GET',
    path: '/repositories',
    summary: 'Repositories',
    roles: READERS,
    query: z.strictObject({ ...PAGING, stale: flag.optional(), broker: pseudonym.optional() }),
    response: pageSchema(repository),
    handle: (call) =>
      readStored(call, (sql, { inventory }) =>
        pageOf(
          call.query,
          (range) => listRepositories(sql, inventory, { ...call.query, ...range }),
          ({ key }) => key,
          describeRepository,
        ),
      ),
  }),
  route({
    name: 'listSkippedFiles',
    method: 'GET',
    path: '/repositories/{key}/skipped',
    summary: 'The files of a repository that could not be scanned',
    roles: READERS,
    params: z.object({ key: pseudonym }),
    query: z.strictObject(PAGING),
    response: pageSchema(z.object({ file: z.string(), reason: schemas.skipReason })),
    handle: (call) =>
      readStored(call, (sql, { inventory }) =>
        pageOf(
          call.query,
          (range) => listSkipped(sql, inventory, call.params.key, range),
          ({ file, reason }) => `${file}:${reason}`,
          (row) => row,
        ),
      ),
  }),
  route({
    name: 'listBrokers',
    method: 'GET',
    path: '/brokers',
    summary: 'Brokers and their health',
    roles: READERS,
    query: z.strictObject({ ...PAGING, stale: flag.optional() }),
    response: pageSchema(broker),
    handle: (call) =>
      readStored(call, (sql, organization) =>
        pageOf(
          call.query,
          (range) => listBrokers(sql, organization, { ...call.query, ...range }),
          ({ id }) => id,
          (row) => row,
        ),
      ),
  }),
  route({
    name: 'listChanges',
    method: 'GET',
    path: '/changes',
    summary: 'What was added and removed, and when',
    roles: READERS,
    query: z.strictObject({
      ...LOG_PAGING,
      since: moment.optional(),
      until: moment.optional(),
      order: z.enum(['oldest', 'newest']).default('oldest').describe('Which come first.'),
      action: schemas.action.optional(),
      section: schemas.changedSection.optional(),
      kind: schemas.endKind.optional().describe("A component's kind, or that of a connection's or flow's target."),
      type: schemas.publicId.optional(),
      repository: pseudonym.optional().describe("A repository's key."),
    }),
    response: pageSchema(schemas.change),
    handle(call) {
      const { cursor, since = 0, until, order, action, section, kind, type, repository } = call.query;
      const newestFirst = order === 'newest';
      const position = cursor === '' ? undefined : Number(cursor);
      const after = Math.max(sequenceAt(since) - 1, (newestFirst ? undefined : position) ?? 0);
      const end = until === undefined ? Infinity : sequenceAt(until);
      const before = Math.min(end, (newestFirst ? position : undefined) ?? Infinity, Number.MAX_SAFE_INTEGER);
      const matching = { action, section, kind, type, repository: repository as Pseudonym | undefined };
      return readLinked(call, (sql, { id }) =>
        pageOf(
          call.query,
          ({ limit }) => listChanges(sql, id, { after, before, newestFirst, limit, matching }),
          (change) => change.id,
          (change) => change,
        ),
      );
    },
  }),
];
