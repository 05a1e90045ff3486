import type { Config } from '../config/config.js';
import type { LeftOutRole } from '../discover/roles.js';

export const DEFAULT_MAX_FILE_MEGABYTES = 5;
export const DEFAULT_TIME_LIMIT_SECONDS = 20;
export const DEFAULT_CACHE_MEGABYTES = 512;

/** While one repository is analyzed, the workers read the next. */
export const REPOSITORIES_AT_ONCE = 2;

export interface ScannerOptions {
  config: Config;
  /** The folder that holds the cache. Without one, nothing is written. */
  state?: string;
  /** False leaves the cache alone, whatever `state` is. */
  cache?: boolean;
  /** The cache's limit, in megabytes. */
  cacheSize?: number;
  /** Parser threads. The default is the number of cores that the process may use. */
  workers?: number;
  /** Roles of files to scan although they are left out by default. */
  include?: readonly LeftOutRole[];
  /** In megabytes. A larger file is skipped. */
  maxFileSize?: number;
  /** Seconds of processor time that one file may take. */
  timeLimit?: number;
  /** For mirrors that have it, the branch to read instead of the default. */
  branch?: string;
  /** Told of trouble that does not change the result, such as a damaged cache. */
  onWarning?: (message: string) => void;
}
