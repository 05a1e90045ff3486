// Gathers the verdicts on a repository's addresses, packages and keys, and turns them into findings.
import type { Product } from '../../shared/catalog/product.js';
import type { Target } from '../../shared/inventory/findings.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import type { AddressFact } from '../extract/addresses/fact.js';
import type { Service } from '../resolve/service-map.js';
import type { Context } from '../scan/context.js';
import { judgeAddresses, judgeInCode } from './addresses/addresses.js';
import { hostKind } from './addresses/host.js';
import { judgeCustom } from './custom.js';
import { withoutIdle } from './dismiss/idle.js';
import { usedSettings } from './dismiss/shared-settings.js';
import { withoutSidelines } from './dismiss/sidelines.js';
import { withoutSkeletons } from './dismiss/skeletons.js';
import { judgeDrivers } from './products/drivers.js';
import { Instances, withExactProducts } from './products/instances.js';
import { judgeKeys } from './products/keys.js';
import { judgePackages } from './products/packages.js';
import type { Judged, Verdict } from './verdict.js';

export interface UsedProduct {
  product: Product;
  target: Target<string>;
}

/** What a repository's services connect to. Later stages ask it where a call leads. */
export class Classification {
  private readonly instances: Instances;
  private used?: Map<Service, Map<string, UsedProduct>>;

  constructor(
    private readonly context: Context,
    readonly judged: readonly Judged[],
  ) {
    this.instances = new Instances(context, judged);
  }

  /** Where an address leads. Its value must have been prepared, with `context.values.prepare`. */
  targetsOfAddress(address: Omit<AddressFact, 'kind'>, file: string, service: Service): Target<string>[] {
    return judgeInCode({ ...address, kind: 'address' }, file, service, this.context).flatMap(({ verdict }) =>
      this.targetsOf(verdict, service),
    );
  }

  /** The instances of a product that a service reaches. */
  instancesOf(product: Product, service: Service): Target<string>[] {
    return this.instances.of(product, service);
  }

  /** The stores, tools and vendors of the catalog that a service connects to. */
  productsOf(service: Service): UsedProduct[] {
    if (!this.used) {
      this.used = new Map(this.context.services.services.map((each) => [each, new Map<string, UsedProduct>()]));
      for (const { service: owner, verdict } of this.judged) {
        for (const target of this.targetsOf(verdict, owner)) {
          const product = this.instances.productOf(target);
          if (product) this.used.get(owner)?.set(JSON.stringify(target), { product, target });
        }
      }
    }
    return [...(this.used.get(service)?.values() ?? [])];
  }

  findings(): LocalFinding[] {
    const reported = new Set(
      this.judged.filter(({ verdict }) => verdict.kind === 'target').map(({ subject }) => subject),
    );
    return this.judged.flatMap(({ service, place, verdict }): LocalFinding[] => {
      if (verdict.kind === 'dismissed') return [];
      const { reason } = verdict;
      if (verdict.kind === 'candidate') {
        return reported.has(verdict.host) ? [] : [{ kind: 'candidate', host: verdict.host, reason, place }];
      }
      return this.targetsOf(verdict, service).map((to) => ({
        kind: 'connection',
        from: service.name,
        to,
        reason,
        place,
      }));
    });
  }

  /** The tools and queues that connections lead to, and that nothing in the repository deploys. */
  implied(findings: readonly LocalFinding[]): LocalFinding[] {
    const declared = new Set(findings.flatMap((finding) => (finding.kind === 'component' ? finding.name : [])));
    return findings.flatMap((finding): LocalFinding[] => {
      if (finding.kind !== 'connection' || finding.to.kind !== 'component' || declared.has(finding.to.name)) return [];
      const product = this.instances.productOf(finding.to);
      if (!product) return [];
      const { name } = finding.to;
      declared.add(name);
      const role = product.kind === 'service' ? 'service' : 'datastore';
      // Another repository may build the tool under the name that its clients use here.
      const addressed = this.judged.flatMap(({ subject, verdict }) =>
        verdict.kind === 'product' &&
        verdict.product === product &&
        verdict.reason === 'configured-host' &&
        /^[a-z]/.test(subject) &&
        ['internal', 'unlisted'].includes(hostKind(subject, this.context.config.internalDomains).kind)
          ? subject
          : [],
      );
      const hosts = role === 'service' ? [...new Set([name, ...addressed])].sort() : [];
      const { reason, place } = finding;
      return [
        {
          kind: 'component',
          name,
          role,
          built: false,
          product: this.context.catalog.entry(product),
          hosts,
          reason,
          place,
        },
      ];
    });
  }

  targetsOf(verdict: Verdict, service: Service): Target<string>[] {
    if (verdict.kind === 'product') return this.instancesOf(verdict.product, service);
    return verdict.kind === 'target' ? [verdict.target] : [];
  }
}

export async function classify(context: Context): Promise<Classification> {
  const settingsOf = usedSettings(context);
  const judged = [
    ...(await judgeAddresses(context, settingsOf)),
    ...judgePackages(context),
    ...judgeKeys(context, settingsOf),
    ...judgeDrivers(context),
  ];
  const inUse = withoutSkeletons(withoutSidelines(judged, context.repository.paths), context.services.services);
  return new Classification(
    context,
    withoutIdle(withExactProducts([...inUse, ...(await judgeCustom(context))], context), context),
  );
}
