// Random repositories over a few names, so that hosts, components and routes often meet.
import fc from 'fast-check';
import { METHODS, PROTECTIONS, type Claim } from '../../shared/inventory/findings.js';
import type { LocalRepository } from '../../shared/inventory/local.js';
import { REASONS, type Reason } from '../../shared/inventory/reasons.js';

/** Every name that a customer chose holds this word. */
export const CHOSEN = 'zq';

const among = (...words: string[]) => fc.constantFrom(...words.map((word) => `${CHOSEN}${word}`));
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const kind = <T extends string>(name: T) => fc.constant(name);

const COMPONENTS = ['cart', 'gate', 'db'];
const name = among(...COMPONENTS);
const host = among(...COMPONENTS, 'cart.svc', 'api.io');
const path = fc.array(fc.option(among('cart', 'v1'), { freq: 4 }), { maxLength: 3 });
const entry = (...ids: string[]) =>
  fc.oneof(fc.record({ builtin: fc.constantFrom(...ids) }), fc.record({ custom: among('own') }));
const store = entry('postgresql', 'redis');
const type = entry('email', 'phone');
const shared = fc.boolean();

const target = fc.oneof(
  fc.record({ kind: kind('component'), name, path: maybe(path) }),
  fc.record({ kind: kind('host'), host, alias: maybe(host), shared, path }),
  fc.record({ kind: kind('vendor'), product: entry('stripe'), role: kind('third_party'), host: maybe(host) }),
  fc.record({ kind: kind('domain'), domain: among('io', 'api.io'), host, path }),
  fc.record({ kind: kind('store'), product: store, host: maybe(host), alias: maybe(host), shared }),
);

const component = fc.record({
  kind: kind('component'),
  name,
  role: fc.constantFrom('service', 'service', 'datastore'),
  built: fc.boolean(),
  product: maybe(store),
  hosts: fc.array(host, { maxLength: 3 }),
});

const claim: fc.Arbitrary<Claim<string>> = fc.oneof(
  fc.record({ kind: kind('route'), component: name, method: fc.constantFrom(...METHODS), path }),
  fc.record({
    kind: kind('forward'),
    gateway: maybe(name),
    host: maybe(host),
    prefix: path,
    strip: fc.nat(2),
    to: target,
  }),
  {
    weight: 3,
    arbitrary: fc.record({ kind: kind('connection'), from: name, to: target, queue: maybe(among('jobs', 'cart')) }),
  },
  fc.record({ kind: kind('data'), component: name, type, subject: maybe(fc.constantFrom('customer', 'patient')) }),
  fc.record({
    kind: kind('flow'),
    from: name,
    to: fc.oneof({ weight: 4, arbitrary: target }, fc.record({ kind: kind('log') })),
    type,
    protection: fc.constantFrom(...PROTECTIONS),
  }),
  fc.record({ kind: kind('candidate'), host }),
);

const reason = fc.constantFrom(...(Object.keys(REASONS) as Reason[]));
const contents = fc.tuple(
  fc.array(fc.tuple(component, reason), { minLength: 1, maxLength: 4 }),
  fc.array(fc.tuple(claim, reason), { maxLength: 24, size: 'max' }),
);

/** Each finding has a file of its own. */
export const repositories: fc.Arbitrary<LocalRepository[]> = fc
  .array(contents, { minLength: 1, maxLength: 4 })
  .map((all) =>
    all.map((claims, number) => ({
      key: `remote:${CHOSEN}/${number}`,
      name: `${CHOSEN}repository${number}`,
      commit: `${CHOSEN}commit${number}`,
      findings: claims.flat().map(([each, reason], index) => ({
        ...each,
        reason,
        place: { file: `${CHOSEN}/${index}.go`, line: index + 1 },
      })),
    })),
  );
