import type { ExportName } from '../../shared/exports/index.js';
import { jsonText } from '../../shared/exports/text.js';
import type { LocalInventory } from '../../shared/inventory/local.js';
import { packageVersion } from '../../shared/program.js';
import type { Config } from '../config/config.js';

export interface WriterOptions {
  config: Config;
  colour: boolean;
  /** The terminal's columns, when the output goes to one. */
  width?: number;
}

type Writer = (inventory: LocalInventory, options: WriterOptions) => string | Promise<string>;

function exported(name: ExportName): () => Promise<Writer> {
  return async () => {
    const { EXPORTS } = await import('../../shared/exports/index.js');
    const { Lookup } = await import('../../shared/inventory/lookup.js');
    return (inventory, { config }) => EXPORTS[name].write(new Lookup(inventory, config), packageVersion());
  };
}

/** What `scan --format` offers. Each writer loads when it is asked for. */
const WRITERS = {
  table: async () => (await import('./table.js')).writeTable,
  json: () => Promise.resolve(jsonText),
  html: async () => {
    const { dashboardPage } = await import('../../shared/web/page.js');
    const { ownEntriesOf } = await import('../../shared/web/home.js');
    return (inventory, { config }) =>
      dashboardPage({ kind: 'file', inventory: { ...inventory, own: ownEntriesOf(config) } }).html;
  },
  csv: exported('csv'),
  cyclonedx: exported('cyclonedx'),
  mermaid: exported('mermaid'),
  dot: exported('dot'),
  markdown: exported('markdown'),
  sarif: async () => {
    const { writeSarif } = await import('../../shared/exports/sarif.js');
    const { Lookup } = await import('../../shared/inventory/lookup.js');
    return (inventory, { config }) => writeSarif(new Lookup(inventory, config), packageVersion());
  },
} satisfies Record<string, () => Promise<Writer>>;

export type FormatName = keyof typeof WRITERS;
export const FORMATS: Record<FormatName, () => Promise<Writer>> = WRITERS;
