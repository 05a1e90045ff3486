// What the matches of the operator's detectors mean.
import type { Target } from '../../shared/inventory/findings.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { entryOf } from '../../shared/taxonomy/taxonomy.js';
import type { CustomFact } from '../extract/custom/detector.js';
import type { Service } from '../resolve/service-map.js';
import type { Context } from '../scan/context.js';
import { addressesIn } from './addresses/address.js';
import type { JudgedHost } from './addresses/addresses.js';
import { judgeAddress } from './addresses/judge-address.js';
import { spellingsOf } from './addresses/spellings.js';
import type { Classification } from './classify.js';
import { dismissed, type Judged } from './verdict.js';

const reason = 'custom-detector';

function judgeMatch({ host, component }: CustomFact, file: string, service: Service, context: Context): JudgedHost[] {
  const product = component === undefined ? undefined : context.catalog.byId(component);
  if (product) return [{ subject: product.id, verdict: { kind: 'product', product, reason } }];
  if (!host) return [];
  return spellingsOf(context.values.resolve(host, file, service)).flatMap((text): JudgedHost[] => {
    // The operator says that it is an address, so a single word counts too.
    const addresses = addressesIn(/^\/|:\/\/|^jdbc:/.test(text) ? text : `http://${text}`);
    if (addresses.length === 0) return [{ subject: text, verdict: dismissed('unknown-host') }];
    return addresses.map((address) => {
      const verdict = judgeAddress(address, { service, use: 'call', names: [] }, context);
      const isReported = verdict.kind === 'target' || verdict.kind === 'product';
      return { subject: address.host, verdict: isReported ? { ...verdict, reason } : verdict };
    });
  });
}

export async function judgeCustom(context: Context): Promise<Judged[]> {
  const matches = context.repository.all('custom');
  await context.values.prepare(matches.flatMap(({ file, fact }) => (fact.host ? { file, value: fact.host } : [])));
  return matches.flatMap(({ file, fact }) =>
    context.services.ownersOf(file).flatMap((service) =>
      judgeMatch(fact, file, service, context).map((each) => ({
        ...each,
        service,
        place: { file, line: fact.line },
      })),
    ),
  );
}

/** Where the data that a matched sink is given goes. */
export function endsOfSink(
  fact: CustomFact,
  file: string,
  service: Service,
  context: Context,
  classification: Classification,
): (Target<string> | { kind: 'log' })[] {
  if (fact.sink?.isLog) return [{ kind: 'log' }];
  return judgeMatch(fact, file, service, context).flatMap(({ verdict }) => classification.targetsOf(verdict, service));
}

/** The data types that detectors name, and the flows that need no statement graph. */
export function customFindings(context: Context, classification: Classification): LocalFinding[] {
  const { repository, services, config } = context;
  const typesOf = (ids: string[]): ReturnType<typeof entryOf>[] =>
    ids.flatMap((id) => builtinDataType(id) ?? config.dataTypes.find((own) => own.id === id) ?? []).map(entryOf);
  return repository.all('custom').flatMap(({ file, fact }) =>
    services.ownersOf(file).flatMap((service): LocalFinding[] => {
      const place = { file, line: fact.line };
      const named = fact.dataType === undefined ? [] : [fact.dataType];
      if (!fact.sink)
        return typesOf(named).map((type) => ({ kind: 'data', component: service.name, type, reason, place }));
      return endsOfSink(fact, file, service, context, classification).flatMap((to) =>
        typesOf([...named, ...(fact.sink?.types ?? [])]).map((type): LocalFinding => ({
          kind: 'flow',
          from: service.name,
          to,
          type,
          protection: 'none',
          reason,
          place,
        })),
      );
    }),
  );
}
