// Findings with real names, files and lines. They never leave the premises: the uplink may not import this file.
import type { Inventory } from './document.js';
import type { Finding, RepositoryFindings } from './findings.js';

/** One step on the path of a flow. */
export interface Step {
  file: string;
  line: number;
  note: string;
}

export interface SourcePlace {
  file: string;
  line: number;
  steps?: Step[];
}

export type LocalFinding = Finding<string, SourcePlace>;
export type LocalRepository = RepositoryFindings<string, SourcePlace>;
export type LocalInventory = Inventory<SourcePlace>;
