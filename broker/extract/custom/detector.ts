import type { Grammar } from '../../syntax/grammar-list.js';
import type { Value } from '../value.js';

/** A query from the operator's config, for one grammar, with what a match means. Plain JSON. */
export interface CustomDetector {
  id: string;
  grammar: Grammar;
  /** Of an own grammar's binary, so that building it again empties the cache. */
  grammarDigest?: string;
  query: string;
  /** Only files that hold one of these texts are parsed. */
  mentions?: string[];
  /** An address, in which `{name}` stands for the value of that capture. */
  host?: string;
  /** A catalog id. */
  component?: string;
  dataType?: string;
  /** What `@call` is given goes to the host or component, or to a log. */
  sink?: boolean | 'log';
}

/** One match of a custom detector. */
export interface CustomFact {
  kind: 'custom';
  line: number;
  host?: Value;
  component?: string;
  dataType?: string;
  sink?: {
    isLog: boolean;
    /** For the statement graph: the call's name and lines, and the named function around it. */
    call?: { name: string; firstLine: number; lastLine: number; within?: string };
    /** Where there is no graph: the data types that the names inside `@call` suggest. */
    types?: string[];
  };
}

export const PLACEHOLDER = /\{([\w.-]+)\}/g;

export function capturesIn(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}
