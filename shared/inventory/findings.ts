// What one repository contributes to the map. `Name` is every text that the customer chose: a real name on the
// premises, a pseudonym elsewhere. Linking only ever compares names for equality, so it works on both.
import type { Reason } from './reasons.js';

/** An id from the built-in public catalog or taxonomy, or one that the customer added. */
export type Entry<Name> = { builtin: string } | { custom: Name };

/** A URL path by segments. `null` is a parameter or an unknown segment. */
export type Path<Name> = (Name | null)[];

export const METHODS = ['ANY', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS', 'GRPC', 'GRAPHQL'] as const;
export type Method = (typeof METHODS)[number];

/** The far end of a connection or flow, as far as one repository can tell. */
export type Target<Name> =
  /** A component that this repository declares. */
  | { kind: 'component'; name: Name; path?: Path<Name> }
  /** An internal host. `alias` is its short form (`cart` for `cart.shop.svc`); `shared` if it means the same everywhere. */
  | { kind: 'host'; host: Name; alias?: Name; shared: boolean; path: Path<Name> }
  /** A hosted product. The organization has one component for it. */
  | { kind: 'vendor'; product: Entry<Name>; role: 'third_party' | 'datastore'; host?: Name }
  /** A public host outside the catalog, unless a scanned component answers to it. */
  | { kind: 'domain'; domain: Name; host: Name; path: Path<Name> }
  /** A store that the organization runs. With no host it is the caller's own. */
  | { kind: 'store'; product: Entry<Name>; host?: Name; alias?: Name; shared: boolean };

export const PROTECTIONS = ['none', 'hashed', 'encrypted'] as const;
export type Protection = (typeof PROTECTIONS)[number];

/** `from`, `component` and `gateway` hold the name of a `component` claim of the same repository. */
export type Claim<Name> =
  | {
      kind: 'component';
      name: Name;
      role: 'service' | 'datastore';
      /** Whether its source is here. One that is only deployed here merges with the repository that builds it. */
      built: boolean;
      product?: Entry<Name>;
      /** The lower-case host names that it answers to. */
      hosts: Name[];
    }
  | { kind: 'route'; component: Name; method: Method; path: Path<Name> }
  /** Requests for `prefix`, on `host` or on any host of `gateway`, go on to `to`, with `strip` segments removed. */
  | { kind: 'forward'; gateway?: Name; host?: Name; prefix: Path<Name>; strip: number; to: Target<Name> }
  | { kind: 'connection'; from: Name; to: Target<Name>; queue?: Name }
  /** `subject` is whose data it is: an id from the taxonomy, such as `customer`. */
  | { kind: 'data'; component: Name; type: Entry<Name>; subject?: string }
  | { kind: 'flow'; from: Name; to: Target<Name> | { kind: 'log' }; type: Entry<Name>; protection: Protection }
  | { kind: 'candidate'; host: Name };

/** A claim, with why it is made and where. */
export type Finding<Name, Place> = Claim<Name> & { reason: Reason; place: Place };

export interface RepositoryFindings<Name, Place> {
  /** Stays the same when the repository moves or another broker sees it. */
  key: Name;
  name: Name;
  commit?: Name;
  findings: Finding<Name, Place>[];
}
