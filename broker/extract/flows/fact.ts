import type { Summary } from '../../statements/summary/summary.js';

/** What a code file's functions do with values. */
export interface SummaryFact {
  kind: 'summary';
  line: number;
  summary: Summary;
}

/** The objects that a code file seems to save, post or log whole. */
export interface HandedFact {
  kind: 'handed';
  line: number;
  /** `type` is the variable's own name where it has no declared type. `within` names a function that may be unread. */
  objects: { type: string; within?: string }[];
}

export type FlowFact = HandedFact | SummaryFact;
