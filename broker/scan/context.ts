import { Catalog } from '../catalog/catalog.js';
import type { Config } from '../config/config.js';
import type { Fact } from '../extract/facts.js';
import type { Value } from '../extract/value.js';
import type { RepositoryFacts } from '../resolve/repository-facts.js';
import type { Service, ServiceMap } from '../resolve/service-map.js';
import { findServices } from '../resolve/services/find-services.js';
import { settingsOf, type ServiceSettings } from '../resolve/settings.js';
import { Symbols } from '../resolve/symbols.js';
import { Values } from '../resolve/values.js';
import type { Memory } from './reuse.js';

/** Extracts one kind of costly facts from files that turn out to matter. */
export type Demand = (paths: readonly string[], detail: string) => Promise<ReadonlyMap<string, readonly Fact[]>>;

export interface AnalysisInput {
  repository: RepositoryFacts;
  config: Config;
  demand: Demand;
  /** The code files, parsed or not, that hold this identifier outside comment lines, and very rarely one that does not. */
  mentioning: (word: string) => string[];
  /** Present in watch mode, for `reusing`. */
  memory?: Memory;
}

/** What every stage of one repository's analysis can ask. */
export interface Context extends AnalysisInput {
  catalog: Catalog;
  services: ServiceMap;
  settings: (service: Service) => ServiceSettings;
  symbols: Symbols;
  values: {
    /** Fetches what the values refer to in other files. */
    prepare(values: Iterable<{ file: string; value: Value }>): Promise<void>;
    /** Fills in the constants, variables and settings of a prepared value. */
    resolve(value: Value, file: string, service: Service): Value;
  };
}

export function createContext(input: AnalysisInput): Context {
  const catalog = new Catalog(input.config.catalog);
  const services = findServices(input.repository, catalog);
  const settings = settingsOf(input.repository, services);
  const symbols = new Symbols(input.repository, input.mentioning);
  const resolver = new Values(input.repository, symbols, (files) => input.demand(files, 'constants'));
  const values: Context['values'] = {
    prepare: (wanted) => resolver.prepare(wanted),
    resolve: (value, file, service) => resolver.resolve(value, file, settings(service)),
  };
  return { ...input, catalog, services, settings, symbols, values };
}
