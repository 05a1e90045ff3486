import type { LocalInventory } from '../../shared/inventory/local.js';
import type { Config } from '../config/config.js';

export interface WriterOptions {
  config: Config;
  colour: boolean;
  /** The terminal's columns, when the output goes to one. */
  width?: number;
}

export type Writer = (inventory: LocalInventory, options: WriterOptions) => string | Promise<string>;

/** What `scan --format` offers. Each writer loads when it is asked for. */
const WRITERS = {
  table: async () => (await import('./table.js')).writeTable,
  json: () => Promise.resolve((inventory) => `${JSON.stringify(inventory, undefined, 2)}\n`),
} satisfies Record<string, () => Promise<Writer>>;

export type FormatName = keyof typeof WRITERS;
export const FORMATS: Record<FormatName, () => Promise<Writer>> = WRITERS;
