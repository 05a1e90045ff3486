// Finds the components that a target leads to, through other repositories and gateways.
import type { Path, Target } from '../inventory/findings.js';
import { declaredEnd, entryId, namedEnd, productEnd, type End } from './ends.js';
import type { ComponentClaim, Directory, ForwardClaim, Surface } from './surface.js';

/** Gateways may forward to each other in a circle. */
const MAX_HOPS = 4;
/** Rules that all match multiply at each hop. A request that fans out further is known only by its first address. */
const MAX_FORWARDS = 200;

interface Declared {
  surface: Surface;
  claim: ComponentClaim;
}

interface Forward {
  surface: Surface;
  claim: ForwardClaim;
}

type TargetOf<Kind> = Extract<Target<string>, { kind: Kind }>;

interface Reached {
  /** What the address itself names, unless it is only a host that a gateway rule forwards. */
  first?: End;
  /** Where gateways send the request in the end. */
  behind: End[];
}

export class Follower {
  private readonly identities = new Map<ComponentClaim, Declared>();
  private readonly ends = new Map<ComponentClaim, End>();
  private forwarded = 0;

  constructor(private readonly directory: Directory) {}

  /** The component that a repository knows by this name. */
  named(surface: Surface, name: string): End | undefined {
    const claim = surface.components.find((component) => component.name === name);
    return claim && this.endOf({ surface, claim });
  }

  follow(surface: Surface, caller: End, target: Target<string>): Reached {
    this.forwarded = 0;
    const reached = this.reach(surface, caller, target, 0);
    return this.forwarded > MAX_FORWARDS ? this.reach(surface, caller, target, MAX_HOPS) : reached;
  }

  private reach(surface: Surface, caller: End, target: Target<string>, hops: number): Reached {
    if (target.kind === 'vendor')
      return { first: productEnd(target.role, target.product, [], target.host), behind: [] };
    if (target.kind === 'store') return { first: this.store(surface, caller, target), behind: [] };

    const declared = this.declared(surface, target);
    const hosts = target.kind === 'component' ? [] : [target.host];
    const forwards = hops < MAX_HOPS ? this.forwards(surface, declared, hosts) : [];
    const behind = longestMatches(forwards, target.path ?? []).flatMap(({ surface: home, claim }) => {
      if (++this.forwarded > MAX_FORWARDS) return [];
      const next = this.reach(home, caller, withPath(claim.to, (target.path ?? []).slice(claim.strip)), hops + 1);
      return next.behind.length > 0 ? next.behind : (next.first ?? []);
    });
    const gateway = declared ?? only(forwards.flatMap((forward) => this.gatewayOf(forward) ?? []));
    if (gateway) return { first: this.endOf(gateway), behind };
    if (behind.length > 0 || target.kind === 'component') return { behind };
    const first =
      target.kind === 'host'
        ? namedEnd('internal', target.host, target.host)
        : namedEnd('third_party', target.domain, target.host);
    return { first, behind };
  }

  private declared(surface: Surface, target: TargetOf<'component' | 'host' | 'domain'>): Declared | undefined {
    if (target.kind === 'component') {
      const claim = surface.components.find((component) => component.name === target.name);
      return claim && { surface, claim };
    }
    const alias = target.kind === 'host' ? target.alias : undefined;
    return this.answering(surface, [target.host, alias], () => true);
  }

  private store(surface: Surface, caller: End, target: TargetOf<'store'>): End {
    const { product, host, alias, shared } = target;
    if (host === undefined) return productEnd('datastore', product, [caller.id]);
    // Many repositories call their own store `db`, so a short name reaches only into one that deploys the caller.
    const declared = this.answering(surface, [host, alias], ({ surface: home, claim }) => {
      if (claim.role !== 'datastore') return false;
      if (home.key === surface.key) return true;
      if (claim.product && entryId(claim.product) !== entryId(product)) return false;
      return (shared && claim.hosts.includes(host)) || this.deploys(home, caller);
    });
    if (declared) return this.endOf(declared);
    return productEnd('datastore', product, shared ? [host] : [surface.key, host], host, host);
  }

  private deploys(surface: Surface, service: End): boolean {
    return (
      surface.components.every((claim) => !claim.built) ||
      surface.components.some((claim) => this.endOf({ surface, claim }).id === service.id)
    );
  }

  /** The one component that answers to a host: the repository's own first, then one that is built, then any. */
  private answering(
    own: Surface,
    hosts: (string | undefined)[],
    fits: (found: Declared) => boolean,
  ): Declared | undefined {
    for (const host of hosts) {
      if (host === undefined) continue;
      const local = offering([own], host).filter(fits);
      const found = (local.length > 0 ? local : offering(this.directory(host), host).filter(fits)).map((each) =>
        this.identity(each),
      );
      const answer = only(found.filter(({ claim }) => claim.built)) ?? only(found);
      if (answer) return answer;
    }
    return undefined;
  }

  /** A service that is only deployed in one repository is the service that another builds under that name. */
  private identity(declared: Declared): Declared {
    const { surface, claim } = declared;
    if (claim.built || claim.role !== 'service') return declared;
    let identity = this.identities.get(claim);
    if (!identity) {
      const builders = claim.hosts
        .flatMap((host) => offering(this.directory(host), host))
        .filter((other) => other.claim.built && other.claim.role === 'service' && other.surface.key !== surface.key);
      this.identities.set(claim, (identity = only(builders) ?? declared));
    }
    return identity;
  }

  private endOf(declared: Declared): End {
    const { surface, claim } = this.identity(declared);
    let end = this.ends.get(claim);
    if (!end) this.ends.set(claim, (end = declaredEnd(surface, claim)));
    return end;
  }

  private forwards(own: Surface, gateway: Declared | undefined, hosts: string[]): Forward[] {
    const homes = gateway ? [gateway, this.identity(gateway)] : [];
    const ofGateway = homes.flatMap(({ surface, claim: { name } }) =>
      surface.forwards
        .filter((claim) => claim.gateway === name && (claim.host === undefined || hosts.length === 0))
        .map((claim) => ({ surface, claim })),
    );
    const ofHost = hosts.flatMap((host) =>
      [own, ...this.directory(host)].flatMap((surface) =>
        surface.forwards.filter((claim) => claim.host === host).map((claim) => ({ surface, claim })),
      ),
    );
    return [...ofGateway, ...ofHost];
  }

  private gatewayOf({ surface, claim: { gateway } }: Forward): Declared | undefined {
    const claim = surface.components.find((component) => component.name === gateway);
    return claim && { surface, claim };
  }
}

function offering(surfaces: readonly Surface[], host: string): Declared[] {
  return surfaces.flatMap((surface) =>
    surface.components.filter((claim) => claim.hosts.includes(host)).map((claim) => ({ surface, claim })),
  );
}

/** The one component in the list. Picking among several would depend on their names, which pseudonyms hide. */
function only(found: Declared[]): Declared | undefined {
  const [first] = found;
  const same = (other: Declared): boolean =>
    other.surface.key === first?.surface.key && other.claim.name === first.claim.name;
  return found.every(same) ? first : undefined;
}

function longestMatches(forwards: Forward[], path: Path<string>): Forward[] {
  // With no known first segment, even a catch-all rule would be a guess.
  if (typeof path[0] !== 'string') return [];
  const matching = forwards.filter(
    ({ claim: { prefix } }) =>
      prefix.length <= path.length && prefix.every((segment, at) => segment === null || segment === path[at]),
  );
  const longest = Math.max(...matching.map(({ claim }) => claim.prefix.length));
  return matching.filter(({ claim }) => claim.prefix.length === longest);
}

function withPath(target: Target<string>, rest: Path<string>): Target<string> {
  if (target.kind === 'vendor' || target.kind === 'store') return target;
  return { ...target, path: [...(target.path ?? []), ...rest] };
}
