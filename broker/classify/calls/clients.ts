import { addToGroup } from '../../../shared/group-by.js';
import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding } from '../../../shared/inventory/local.js';
import type { ClientFact } from '../../extract/calls/fact.js';
import { spellings, type Value } from '../../extract/value.js';
import type { Located } from '../../resolve/repository-facts.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { placeOf, targetsOf } from '../topology/links.js';

/** An interface `IBasketApi` and its class `BasketApi` are one client. */
const keyOf = (type: string): string => type.replace(/^I(?=[A-Z][a-z])/, '');

/** Connections from declared clients, look-ups by name, and requests below a client's base address. */
export async function clientFindings(context: Context, classification: Classification): Promise<LocalFinding[]> {
  const { repository, services, values } = context;
  const clients = repository.all('client');
  await values.prepare(
    clients.flatMap(({ file, fact }) => [fact.name ?? [], fact.url ?? []].map((value) => ({ file, value }))),
  );
  const textsOf = (value: Value | undefined, file: string, service: Service): string[] =>
    spellings(values.resolve(value ?? [], file, service), '*');
  const addressesOf = ({ file, fact }: Located<ClientFact>, service: Service): string[] =>
    [fact.url, fact.name]
      .map((value) =>
        textsOf(value, file, service).filter(
          (text) => /^(?:[\w*+]+:\/\/+)?\*?\.?[\p{L}\d]/u.test(text) && !/^\w+:\/\/+\*(?:[:/]|$)/.test(text),
        ),
      )
      .find((texts) => texts.length > 0) ?? [];

  const makers = new Map<string, Located<ClientFact>[]>();
  for (const client of clients) {
    const { type, url, paths } = client.fact;
    if (type && url && paths.length === 0) addToGroup(makers, keyOf(type), client);
  }
  const addressed = clients.flatMap((client) =>
    services.ownersOf(client.file).map((service) => {
      const own = addressesOf(client, service);
      const given = (makers.get(keyOf(client.fact.type ?? '')) ?? []).filter(({ file }) =>
        services.ownersOf(file).includes(service),
      );
      return {
        client,
        service,
        addresses: own.length > 0 ? own : given.flatMap((maker) => addressesOf(maker, service)),
      };
    }),
  );
  const used = addressed.filter(
    ({ client, service, addresses }) => addresses.length > 0 && isUsedBy(service, client, context),
  );
  await values.prepare(used.flatMap(({ client: { file, fact } }) => fact.paths.map((value) => ({ file, value }))));

  return used.flatMap(({ client, service, addresses }) => {
    const { file, fact } = client;
    const place = placeOf(client);
    const paths = fact.paths.length > 0 ? fact.paths.flatMap((path) => textsOf(path, file, service)) : [''];
    const targets = addresses.flatMap((address) =>
      paths.flatMap((path): Target<string>[] => {
        const url = `${address.replace(/^(?:static|discovery):\/\/+/, '').replace(/\/$/, '')}/${path.replace(/^\//, '')}`;
        return targetsOf(url, service, place, classification);
      }),
    );
    return targets.map((to): LocalFinding => ({
      kind: 'connection',
      from: service.name,
      to,
      reason: 'declared-client',
      place,
    }));
  });
}

/** A library may declare clients for a whole system. Each counts for the services whose own code names it. */
function isUsedBy(service: Service, { file, fact }: Located<ClientFact>, { services, mentioning }: Context): boolean {
  const isInside = (path: string): boolean =>
    services.ownersOf(path).length === 1 && services.ownersOf(path)[0] === service;
  const type = /(\w+)\.(?:java|kt)$/.exec(file)?.[1];
  if (isInside(file) || !fact.name || type === undefined) return true;
  const users = mentioning(type).filter((other) => other !== file && !/Fallback/.test(other));
  return users.some((other) => services.ownersOf(other).includes(service));
}
