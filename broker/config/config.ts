import type { Product } from '../../shared/catalog/product.js';
import type { DataType } from '../../shared/taxonomy/data-type.js';

/** The kinds of name that a broker can be told to send in the clear. */
export const REVEALABLE = ['repository', 'commit', 'service', 'host', 'domain', 'route', 'queue', 'custom'] as const;
export type Revealable = (typeof REVEALABLE)[number];

/** Hides the findings that match all of its conditions. It has at least one. */
export interface Suppression {
  /** In lower case. It covers its subdomains, and may have `*` labels. */
  host?: string;
  /** A component's name or catalog id. */
  component?: string;
  dataType?: string;
  /** A glob, relative to the repository. */
  file?: string;
  repository?: string;
  reason: string;
  /** Its line in the config file. */
  line: number;
}

/** The operator's settings. Plain JSON, so that it can be sent to another process. */
export interface Config {
  /** The file that it was read from. */
  path?: string;
  /** In lower case. Each covers its subdomains. */
  internalDomains: string[];
  /** Globs of files that are not scanned, relative to each repository. */
  exclude: string[];
  suppress: Suppression[];
  /** The user's own products. One with a built-in id holds further signs of that product. */
  catalog: Product[];
  dataTypes: DataType[];
  reveal: Revealable[];
}

export const DEFAULT_CONFIG: Config = {
  internalDomains: [],
  exclude: [],
  suppress: [],
  catalog: [],
  dataTypes: [],
  reveal: [],
};

/** Reads the file that `--config` or `PORTOLAN_CONFIG` names. Nothing is looked for in a scanned repository. */
export async function loadConfig(path: string | undefined = process.env.PORTOLAN_CONFIG): Promise<Config> {
  if (!path) return DEFAULT_CONFIG;
  const { readConfigFile } = await import('./config-file.js');
  return readConfigFile(path);
}
