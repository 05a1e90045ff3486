import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import t from 'tap';
import { until } from '../support/waiting.js';
import { calls, repository, service, vendor } from '../support/wire.js';
import { onEachDatabase, serve } from './harness.js';

async function listen(url: string, token: string, headers = {}) {
  const response = await fetch(`${url}/api/v1/events`, { headers: { authorization: `Bearer ${token}`, ...headers } });
  const events: Record<string, string>[] = [];
  let fields: Record<string, string> = {};
  const lines = createInterface({ input: Readable.fromWeb(response.body as never) }).on('error', () => undefined);
  lines.on('line', (line) => {
    const [, name, value] = /^(\w+): (.*)$/.exec(line) ?? [];
    if (name && value) fields[name] = value;
    if (line !== '' || !fields.event) return;
    events.push(fields);
    fields = {};
  });
  await until(() => events.length > 0);
  const changes = () => events.filter(({ event }) => event === 'change').map(({ data }) => JSON.parse(data!));
  return { events, changes };
}

await onEachDatabase(t, async (t, location) => {
  // The changes arrive at one server and are heard at another.
  const [receiving, serving] = [await serve(t, location), await serve(t, location)];
  const [org, other] = [await receiving.organization(), await receiving.organization()];
  await org.send(repository('early', [service('early')]));
  const earlier = await org.list('/changes');
  const live = await listen(serving.url, org.admin.secret);
  const unrelated = await listen(serving.url, other.admin.secret);

  const many = Array.from({ length: 300 }, (_, number) => calls('shop', vendor(`vendor-${number}`)));
  await org.send(repository('shop', [service('shop'), ...many]));
  await until(() => live.changes().length >= 601 && live.events.at(-1)?.event === 'inventory');
  const changes = (await org.list('/changes', 1000)).slice(earlier.length);
  t.strictSame(live.changes(), changes, 'each change comes once and in order, with no reader to set linking off');

  const resumed = await listen(serving.url, org.admin.secret, { 'last-event-id': changes[10].id });
  await until(() => resumed.events.at(-1)?.event === 'inventory');
  t.strictSame(resumed.changes(), changes.slice(11));

  const heard = live.events.length;
  await org.ask({ kind: 'offer', repositories: [{ key: repository('shop', []).repository.key, stale: true }] });
  t.equal((await until(() => live.events[heard])).event, 'inventory', 'going stale is news too');
  t.strictSame(
    unrelated.events.map(({ event }) => event),
    ['inventory'],
  );
  t.strictSame([...receiving.errors, ...serving.errors], []);
});
