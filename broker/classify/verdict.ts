import type { Product } from '../../shared/catalog/product.js';
import type { Target } from '../../shared/inventory/findings.js';
import type { SourcePlace } from '../../shared/inventory/local.js';
import type { Reason } from '../../shared/inventory/reasons.js';
import type { Service } from '../resolve/service-map.js';

/** Why something was not reported, in words for the user. */
export const DISMISSALS = {
  'example-host': 'it is a stand-in, such as example.com',
  namespace: 'it names a schema or standard, and nothing is fetched from it',
  'not-a-host': 'it has no scheme and looks like a file, package or key',
  'not-an-address': 'it has no scheme and is not used as an address',
  'other-scheme': 'its scheme does not lead to a network service',
  link: 'it is a link or picture that is only shown to people',
  compared: 'it is only compared with other text, or used as a name',
  'own-machine': 'it is the machine that the service runs on',
  itself: 'it is the service’s own address',
  'unknown-host': 'nothing is known of its host',
  'not-at-runtime': 'it is only a development, test or transitive dependency',
  'never-imported': 'it is declared as a dependency, but no runtime code imports it',
  'spare-driver': 'the service has another SQL database, and no address for this driver',
  'shared-constant': 'it is kept in code that the service shares with the one it names, and no call shows',
  umbrella: 'it serves a whole platform, and the products in use are reported instead',
  tooling: 'it is in a script that builds, tests or releases the code',
  'docs-site': 'it is in a documentation site',
  'framework-default': 'the framework ships this setting whether or not the product is used',
} as const;

export type Dismissal = keyof typeof DISMISSALS;

export type Verdict =
  | { kind: 'target'; target: Target<string>; reason: Reason }
  /** The product is used, but this does not tell which instance of it. */
  | { kind: 'product'; product: Product; reason: Reason }
  | { kind: 'candidate'; host: string; reason: Reason }
  | { kind: 'dismissed'; why: Dismissal };

/** A verdict on one thing that was seen. */
export interface Judged {
  /** A host, package or key. */
  subject: string;
  service: Service;
  place: SourcePlace;
  verdict: Verdict;
}

export const dismissed = (why: Dismissal): Verdict => ({ kind: 'dismissed', why });
