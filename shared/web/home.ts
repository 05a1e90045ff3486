// What the page is told by whoever serves it.
import type { Inventory } from '../inventory/document.js';
import type { AnyPlace, OwnEntries } from '../inventory/lookup.js';

export type ShownInventory = Inventory<AnyPlace> & {
  own?: OwnEntries;
  /** How many pseudonyms `portolan view` found in none of its state folders. */
  unknownNames?: number;
};

/** A served page holds no data, as it is sent before anyone has signed in. */
export type Home = { kind: 'aggregator' } | { kind: 'view' } | { kind: 'file'; inventory: ShownInventory };

export type PageSettings = Home & { version: string };

/** Only what the page shows: the rest of a config holds hosts and patterns that a shared file should not. */
export function ownEntriesOf({ catalog, dataTypes }: OwnEntries): OwnEntries {
  return {
    catalog: catalog.map(({ id, name, category, hosted }) => ({ id, name, category, hosted })),
    dataTypes: dataTypes.map(({ id, name, category, sensitivity }) => ({ id, name, category, sensitivity })),
  };
}
