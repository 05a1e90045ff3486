import { once } from 'node:events';
import { z } from 'zod';
import { repeat } from '../server/repeat.js';
import { listChanges } from '../store/changes.js';
import { RequestError } from '../store/errors.js';
import { readStored } from './reading.js';
import { READERS, route, type Call } from './route.js';

const HEARTBEAT_MS = 15_000;
const PAGE = 500;
const POSITION = /^\d{1,16}$/;

async function stream(call: Call, resumeAfter: string | undefined): Promise<void> {
  const { database, connections, caller, reply, log } = call;
  const response = reply.raw;
  let revision: number | undefined;
  let after = Number(
    resumeAfter ?? (await readStored(call, (_, organization) => Promise.resolve(organization.revision))),
  );
  if (response.destroyed) return void reply.hijack();
  const closed = new AbortController();
  const release = connections.admit({ kind: 'events', caller, end: () => response.destroy() });
  reply.hijack();
  response.writeHead(200, {
    'content-type': 'text/event-stream',
    'cache-control': 'no-store',
    // Tells nginx not to hold events back.
    'x-accel-buffering': 'no',
  });

  /** The database is the queue: nothing more is read until the client has taken what was sent. */
  async function sendNews(): Promise<number | undefined> {
    const news = await readStored(call, async (sql, organization) => ({
      revision: organization.revision,
      changes: await listChanges(sql, organization.id, { after, limit: PAGE }),
    }));
    const events = news.changes.map((change) => `id: ${change.id}\nevent: change\ndata: ${JSON.stringify(change)}\n\n`);
    const more = events.length === PAGE;
    after = more ? Number(news.changes.at(-1)?.id) : news.revision;
    if (!more && news.revision !== revision) {
      revision = news.revision;
      events.push(`id: ${after}\nevent: inventory\ndata: {"revision":"${revision}"}\n\n`);
    }
    if (!response.write(events.join('') || ':\n\n')) await once(response, 'drain', { signal: closed.signal });
    return more ? 0 : undefined;
  }

  const sending = repeat(sendNews, HEARTBEAT_MS, (err) => {
    if (!closed.signal.aborted && !(err instanceof RequestError)) log.error({ err }, 'could not send events');
    response.destroy();
  });
  const stopListening = database.listen((notice) => {
    if (notice === 'anything' || notice === `inventory:${caller.organization}`) sending.wake();
  });
  response.once('close', () => {
    closed.abort();
    stopListening();
    release();
    void sending.stop();
  });
}

export const EVENTS_ROUTE = route({
  name: 'streamEvents',
  method: 'GET',
  path: '/events',
  summary: 'Server-sent events: `change` for each Change, and `inventory` whenever the inventory differs',
  roles: READERS,
  query: z.strictObject({
    after: z.string().regex(POSITION).optional().describe("An event's id to resume after, like `Last-Event-ID`."),
  }),
  response: ['text/event-stream'],
  handle(call) {
    const after = call.request.headers['last-event-id']?.toString() ?? call.query.after;
    if (after !== undefined && !POSITION.test(after))
      throw new RequestError(400, "Last-Event-ID is not an event's id.");
    return stream(call, after);
  },
});
