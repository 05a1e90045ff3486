// An invented organization. Each repository builds a service with routes and personal data, keeps a store, and calls
// other repositories' services, catalog vendors and uncatalogued domains, each from several places.
import { PRODUCTS } from '../../../shared/catalog/index.js';
import { DATA_TYPES } from '../../../shared/taxonomy/data-types.js';
import type { Snapshot } from '../../../shared/wire/chunks.js';
import type { Item } from '../../../shared/wire/messages.js';
import { calls, domain, finding, holds, host, named, repository, sends, service, vendor } from '../../support/wire.js';

const VENDORS = PRODUCTS.filter(({ kind }) => kind === 'third_party').map(({ id }) => id);
const TYPES = ['email', ...DATA_TYPES.slice(0, 30).map(({ id }) => id)];

/** `peers` is the number of repositories. A higher `edition` adds a call. */
export function inventRepository(number: number, findings: number, peers: number, edition = 0): Snapshot {
  const name = `service ${number}`;
  const pick = (salt: string, count: number) => parseInt(named(`${number} ${salt}`).slice(0, 8), 16) % count;
  const vendorAt = (at: number) => vendor(VENDORS[pick(`vendor ${at % 4}`, VENDORS.length)]!);
  const typeAt = (at: number) => TYPES[at % 5 === 0 ? 0 : pick(`type ${at % 5}`, TYPES.length)]!;
  const items: Item[] = [service(name)];
  for (let index = 1; index < findings; index++) {
    const place = `${number} ${index}`;
    const round = Math.floor(index / 10);
    const path = [named('api'), named(`route ${index}`), null];
    const route = () => finding({ kind: 'route', component: named(name), method: 'GET', path }, place);
    const data = () => holds(name, typeAt(index), place);
    const kinds = [
      route,
      route,
      route,
      data,
      data,
      () => calls(name, host(`service ${(number + 1 + pick(`peer ${round % 5}`, peers - 1)) % peers}`), place),
      () => calls(name, vendorAt(round), place),
      () => calls(name, domain(`domain ${pick(`domain ${round % 2}`, 500)}`), place),
      () => calls(name, { kind: 'store', product: { builtin: 'postgresql' }, shared: false }, place),
      () => sends(name, typeAt(round), vendorAt(round), place),
    ];
    items.push(kinds[index % 10]!());
  }
  if (edition > 0) items.push(calls(name, domain(`edition ${edition}`)));
  return repository(name, items);
}
