// Facts are plain JSON and depend on a file's bytes and path alone, so they can be cached and sent between threads.
// Each stage declares its facts beside its own code and adds them to the union here.
import type { Ecosystem } from '../../shared/catalog/product.js';
import type { DeploymentFact } from '../formats/deployment/facts.js';
import type { GradleFact } from '../formats/manifests/gradle.js';
import type { SchemaFact } from '../formats/schemas/fact.js';
import type { AddressFact, KeyFact } from './addresses/fact.js';
import type { CallFact } from './calls/fact.js';
import type { CustomFact } from './custom/detector.js';
import type { FlowFact } from './flows/fact.js';
import type { MountFact, RouteFact } from './routes/fact.js';
import type { Value } from './value.js';
import type { ConstantFact } from './values/constants.js';

export type { Ecosystem };

export interface ImportFact {
  kind: 'import';
  line: number;
  ecosystem: Ecosystem;
  module: string;
  bindings: { name: string; local: string }[];
}

/** A build manifest: `package.json`, `pom.xml`, `go.mod` and the like. */
export interface ManifestFact {
  kind: 'manifest';
  line: number;
  ecosystem: Ecosystem;
  /** For Maven and Gradle, `group:artifact`. */
  name?: string;
  /** What the manifest itself says that it builds. A `parent` only gathers modules. */
  builds: 'program' | 'library' | 'parent' | 'unknown';
  /** The manifest whose dependencies it inherits, by name. */
  parent?: string;
}

export interface DependencyFact {
  kind: 'dependency';
  line: number;
  ecosystem: Ecosystem;
  /** For Maven and Gradle, `group:artifact`. */
  name: string;
  scope: 'runtime' | 'development' | 'transitive';
}

/** One leaf of a configuration file. */
export interface SettingFact {
  kind: 'setting';
  line: number;
  /** Dotted, with list positions as numbers: `zuul.routes.cart.url`, `hosts.0`, `DATABASE_URL`. */
  key: string;
  value: Value;
  /** The profile or environment that it applies to, from the file's name or its document. */
  profile?: string;
}

/** Part of the file was left unread, to bound the work. The file is listed in `skipped`, and its facts count. */
export interface CutShortFact {
  kind: 'cut-short';
  line: number;
  what: string;
}

export type Fact =
  | AddressFact
  | CallFact
  | ConstantFact
  | CustomFact
  | CutShortFact
  | DependencyFact
  | DeploymentFact
  | GradleFact
  | ImportFact
  | KeyFact
  | ManifestFact
  | MountFact
  | RouteFact
  | SchemaFact
  | FlowFact
  | SettingFact;

export type FactOf<Kind extends Fact['kind']> = Extract<Fact, { kind: Kind }>;

/** A fact of an embedded script, with every line in it moved to where it stands in the file. */
export function withLines(fact: Fact, move: (line: number) => number): Fact {
  const moved = <T extends { line: number }>(part: T): T => ({ ...part, line: move(part.line) });
  if (fact.kind === 'model') return { ...moved(fact), fields: fact.fields.map(moved) };
  return fact.kind === 'api' ? { ...moved(fact), operations: fact.operations.map(moved) } : moved(fact);
}
