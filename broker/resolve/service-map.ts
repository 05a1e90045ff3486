import type { Entry } from '../../shared/inventory/findings.js';
import type { SourcePlace } from '../../shared/inventory/local.js';
import type { Reason } from '../../shared/inventory/reasons.js';
import type { DependencyFact, SettingFact } from '../extract/facts.js';
import type { ContainerFact, FeatureFact } from '../formats/deployment/facts.js';
import type { Located } from './repository-facts.js';

/** Something that a repository builds or deploys. */
export interface Service {
  /** Unique in its repository. */
  name: string;
  role: 'service' | 'datastore';
  /** The folder of its source (`''` for the root); absent when it is only deployed. */
  folder?: string;
  /** The catalog's product, when it runs a known image. */
  product?: Entry<string>;
  /** Every lower-case name that it answers to. */
  hosts: string[];
  /** The ports that it listens on or publishes. */
  ports: number[];
  /** The variables that deployment files give it. */
  environment: Located<SettingFact>[];
  /** Its runtime dependencies, with those of its parent manifests and of the repository's libraries that it uses. */
  dependencies: Located<DependencyFact>[];
  /** How deployment files run it, with their placeholders filled in. */
  containers: Located<ContainerFact>[];
  /** The framework features that its code turns on. */
  features: Located<FeatureFact>[];
  /** The products and platform roles that it provides: `postgresql`, `eureka`, `authorization-server`. */
  serves: string[];
  reason: Reason;
  place: SourcePlace;
}

export interface ServiceMap {
  services: readonly Service[];
  /** The services that a file's code or settings belong to: several for a library or a shared configuration file. */
  ownersOf(file: string): readonly Service[];
  /** The service that an address leads to, as seen from `from`. A loopback host is matched by its port. */
  answering(host: string, port: number | undefined, from?: Service): Service | undefined;
}
