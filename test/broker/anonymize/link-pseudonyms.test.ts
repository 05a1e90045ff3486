import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { anonymize } from '../../../broker/anonymize/anonymize.js';
import { parseKey } from '../../../broker/anonymize/key.js';
import type { Graph } from '../../../shared/inventory/document.js';
import type { SourcePlace } from '../../../shared/inventory/local.js';
import { link } from '../../../shared/link/index.js';
import { snapshotOf } from '../../../shared/wire/chunks.js';
import { decodeItem } from '../../../shared/wire/codec.js';
import { repositories } from '../../support/arbitrary-findings.js';

/** Text that is the same for equal values, whatever the order of their lists and properties. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).sort().join()}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return canonical(Object.entries(value).map(([name, part]) => `${name}=${canonical(part)}`)).replace(/\\*"/g, '');
}

/** Ids are hashes of names, so each is replaced with everything else about its component. */
function withoutIds({ components, connections, data, flows, candidates }: Graph<SourcePlace>) {
  const described = new Map(components.map(({ id, ...rest }) => [id, canonical(rest)]));
  const end = (id: string) => described.get(id) ?? id;
  const sorted = (items: object[]) => items.map(canonical).sort();
  return {
    components: [...described.values()].sort(),
    connections: sorted(connections.map((each) => ({ ...each, from: end(each.from), to: end(each.to) }))),
    data: sorted(data.map((each) => ({ ...each, component: end(each.component) }))),
    flows: sorted(flows.map((each) => ({ ...each, from: end(each.from), to: end(each.to) }))),
    candidates: sorted(candidates),
  };
}

t.test('linking pseudonyms gives the same graph as linking names', async (t) => {
  const keys = fc.uint8Array({ minLength: 32, maxLength: 32 }).map((bytes) => Buffer.from(bytes).toString('hex'));
  let crossings = 0;
  const property = fc.property(repositories, keys, (locals, key) => {
    const hidden = locals.map((local) => anonymize(local, [], parseKey(key, 'the test')));
    const names = new Map<string, { text: string }>(hidden.flatMap(({ meanings }) => [...meanings.names]));
    const places = new Map<string, SourcePlace[]>(hidden.flatMap(({ meanings }) => [...meanings.places]));
    // As the aggregator has them: through the codec, and in the order of the pseudonyms.
    const received = hidden
      .map(({ repository, items }) => {
        const decoded = [...snapshotOf(repository, items).items.values()].map(decodeItem);
        return { ...repository, findings: decoded.flatMap((item) => ('finding' in item ? item.finding : [])) };
      })
      .sort((a, b) => a.key.localeCompare(b.key));

    const revealed = JSON.parse(JSON.stringify(link(received)), (_, value) => {
      if (typeof value === 'string') return value.replace(/[0-9a-f]{32}/g, (found) => names.get(found)?.text ?? found);
      const place = places.get(value?.id)?.[0];
      return place ? { repository: value.repository, reason: value.reason, ...place } : value;
    });
    const expected = link(locals);
    deepStrictEqual(withoutIds(revealed), withoutIds(expected));

    const homes = new Map(expected.components.map(({ id, evidence }) => [id, evidence[0]?.repository]));
    crossings += expected.connections.filter(({ to, evidence }) => homes.get(to) !== evidence[0]?.repository).length;
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
  t.ok(crossings > 100, 'the cases hold connections between repositories');
});
