// Judges the addresses in a repository's code and settings.
import type { Product } from '../../../shared/catalog/product.js';
import type { AddressFact } from '../../extract/addresses/fact.js';
import type { Value } from '../../extract/value.js';
import type { Service } from '../../resolve/service-map.js';
import type { Setting } from '../../resolve/settings.js';
import type { Context } from '../../scan/context.js';
import { productOfKey } from '../products/keys.js';
import { productOfImport } from '../products/packages.js';
import { dismissed, type Judged, type Verdict } from '../verdict.js';
import { addressesIn } from './address.js';
import { judgeAddress, type Usage } from './judge-address.js';
import { spellingsOf } from './spellings.js';

export interface JudgedHost {
  subject: string;
  verdict: Verdict;
}

function judgeValue(value: Value, usage: Usage, context: Context): JudgedHost[] {
  return spellingsOf(value).flatMap((text) => {
    const hosts = addressesIn(text).map((address) => ({
      subject: address.host || `${address.scheme ?? ''}:`,
      verdict: judgeAddress(address, usage, context),
    }));
    // The hosts of one connection string are nodes of one store.
    const [first] = hosts;
    return first?.verdict.kind === 'target' && first.verdict.target.kind === 'store'
      ? hosts.map((host) => ({ ...host, verdict: first.verdict }))
      : hosts;
  });
}

/** The product whose client gets the address, or that a variable or name next to it is called after. */
function productNear(fact: AddressFact, file: string, context: Context): Product | undefined {
  const ecosystem = context.repository.inFile(file, 'import')[0]?.ecosystem;
  const [imported] =
    fact.client && ecosystem ? productOfImport({ ecosystem, module: fact.client, bindings: [] }, context) : [];
  if (imported) return imported;
  const keys = fact.value.flatMap((part) =>
    typeof part === 'string' ? [] : part.kind === 'variable' ? part.name : part.kind === 'setting' ? part.key : [],
  );
  const named = fact.names?.slice(0, 2).toReversed().join('_');
  return [keys[0], fact.names?.[0], named].flatMap((key) => (key && productOfKey(key, context.catalog)) || [])[0];
}

/** Judges an address in code. Its value must have been prepared. */
export function judgeInCode(fact: AddressFact, file: string, service: Service, context: Context): JudgedHost[] {
  const nearCalls = context.repository.inFile(file, 'address').some(({ use }) => use === 'call');
  const usage = {
    service,
    use: fact.use,
    names: fact.names ?? [],
    product: productNear(fact, file, context),
    nearCalls,
  };
  return judgeValue(context.values.resolve(fact.value, file, service), usage, context);
}

function judgeSetting({ key, value }: Setting, service: Service, context: Context): JudgedHost[] {
  if (!value.some((part) => typeof part !== 'string' || /[.:/=]/.test(part)) && !/host|addr|server/i.test(key))
    return [];
  const names = key
    .split(/[.:]|__/)
    .filter((name) => !/^\d+$/.test(name))
    .toReversed();
  // A written `*` makes a pattern, as in a list of allowed origins.
  const isPattern = value.some((part) => typeof part === 'string' && /(?:^|\/\/|\.)\*(?:\.|$)/.test(part));
  const product = productOfKey(key, context.catalog);
  return judgeValue(value, { service, use: isPattern ? 'name' : 'setting', names, product }, context);
}

export async function judgeAddresses(
  context: Context,
  settingsOf: (service: Service) => readonly Setting[],
): Promise<Judged[]> {
  const { repository, services } = context;
  const judged: Judged[] = [];
  const add = (hosts: JudgedHost[], service: Service, file: string, line: number): void => {
    for (const host of hosts) judged.push({ ...host, service, place: { file, line } });
  };
  const addresses = repository.all('address');
  await context.values.prepare(addresses.map(({ file, fact }) => ({ file, value: fact.value })));
  for (const { file, fact } of addresses) {
    const owners = services.ownersOf(file);
    // A shared list of every service's address does not make each service call all the others.
    const isListed = ({ verdict }: JudgedHost): boolean =>
      fact.use !== 'call' &&
      verdict.kind === 'target' &&
      verdict.target.kind === 'component' &&
      owners.map(({ name }) => name).includes(verdict.target.name);
    for (const service of owners) {
      const hosts = judgeInCode(fact, file, service, context);
      add(
        hosts.map((host) => (isListed(host) ? { ...host, verdict: dismissed('shared-constant') } : host)),
        service,
        file,
        fact.line,
      );
    }
  }
  for (const service of services.services) {
    for (const setting of settingsOf(service)) {
      add(judgeSetting(setting, service, context), service, setting.file, setting.line);
    }
  }
  return judged;
}
