import type { Lookup } from '../inventory/lookup.js';
import { writeCsv } from './csv.js';
import { writeCycloneDx } from './cyclonedx.js';
import { writeDot, writeMermaid } from './diagrams.js';
import { writeRecord } from './record.js';

interface Export {
  title: string;
  fileName: string;
  mediaType: string;
  /** `version` is Portolan's. */
  write(lookup: Lookup, version: string): string;
}

/** The formats that need no file or line, so the scanner, the API and the dashboard all offer them. */
export const EXPORTS = {
  csv: { title: 'Spreadsheet (CSV)', fileName: 'portolan.csv', mediaType: 'text/csv', write: writeCsv },
  markdown: {
    title: 'Article 30 record (Markdown)',
    fileName: 'portolan.md',
    mediaType: 'text/markdown',
    write: writeRecord,
  },
  cyclonedx: {
    title: 'CycloneDX 1.6',
    fileName: 'portolan.cdx.json',
    mediaType: 'application/vnd.cyclonedx+json',
    write: writeCycloneDx,
  },
  mermaid: { title: 'Mermaid', fileName: 'portolan.mmd', mediaType: 'text/vnd.mermaid', write: writeMermaid },
  dot: { title: 'Graphviz', fileName: 'portolan.dot', mediaType: 'text/vnd.graphviz', write: writeDot },
} satisfies Record<string, Export>;

export type ExportName = keyof typeof EXPORTS;
