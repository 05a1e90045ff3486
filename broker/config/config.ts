import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import type { Product } from '../../shared/catalog/product.js';
import type { DataType } from '../../shared/taxonomy/data-type.js';
import type { CustomDetector } from '../extract/custom/detector.js';
import type { ParseTheme, Theme } from '../syntax/display/theme.js';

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

/** Its paths are absolute. */
export interface SyntaxSettings {
  parserDirectories?: string[];
  /** YAML files of named queries. */
  queries?: string[];
  theme?: Theme;
  parseTheme?: Partial<ParseTheme>;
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
  syntax?: SyntaxSettings;
  detectors?: CustomDetector[];
}

export const DEFAULT_CONFIG: Config = {
  internalDomains: [],
  exclude: [],
  suppress: [],
  catalog: [],
  dataTypes: [],
  reveal: [],
};

function configFolder(): string {
  const isWindows = process.platform === 'win32';
  const named = process.env[isWindows ? 'APPDATA' : 'XDG_CONFIG_HOME'];
  // A relative folder would lie in whichever repository the command runs in.
  return named && isAbsolute(named) ? named : join(homedir(), isWindows ? 'AppData/Roaming' : '.config');
}

const ifThere = (file: string): string | undefined => (isAbsolute(file) && existsSync(file) ? file : undefined);

/** Where `init-config` writes. */
export function userConfigFile(): string {
  return join(configFolder(), 'portolan', 'config.json');
}

/** The config file of Tree-sitter's own command, if the user has one. */
export function treeSitterConfigFile(): string | undefined {
  return ifThere(join(process.env.TREE_SITTER_DIR ?? join(configFolder(), 'tree-sitter'), 'config.json'));
}

/**
 * Reads the file that `--config` or `PORTOLAN_CONFIG` names, or else the one in the user's config folder.
 * Nothing is looked for in a scanned repository.
 */
export async function loadConfig(
  path: string | undefined = process.env.PORTOLAN_CONFIG || ifThere(userConfigFile()),
): Promise<Config> {
  if (!path) return DEFAULT_CONFIG;
  const { readConfigFile } = await import('./config-file.js');
  return readConfigFile(path);
}
