import type { DataType } from '../../shared/taxonomy/data-type.js';
import type { CustomDetector } from '../extract/custom/detector.js';
import type { Fact } from '../extract/facts.js';

/** The operator's settings that change what is extracted. Plain JSON, and part of the cache's keys. */
export interface ExtractOptions {
  dataTypes: readonly DataType[];
  detectors?: readonly CustomDetector[];
}

/** A file being read. All the readers that match a file get the same object, so they can share one parse. */
export interface TextFile {
  /** Relative to the repository, with forward slashes. */
  path: string;
  /** Decoded, with `\n` line ends. */
  text: string;
  options?: ExtractOptions;
}

/** Turns one kind of file into facts. */
export interface Reader {
  name: string;
  matches(path: string, options?: ExtractOptions): boolean;
  /** Throws `MalformedFile` when the file cannot be understood. */
  read(file: TextFile): Fact[] | Promise<Fact[]>;
}

/** The file breaks its format. It is listed in `skipped`, with this message as the detail. */
export class MalformedFile extends Error {}
