import type { Summary } from '../statements/summary/summary.js';

/** What a code file's functions do with values. */
export interface SummaryFact {
  kind: 'summary';
  line: number;
  summary: Summary;
}
