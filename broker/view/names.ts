// Puts the real names and places back into what the aggregator answers.
import type { Evidence, Inventory } from '../../shared/inventory/document.js';
import type { AnyPlace } from '../../shared/inventory/lookup.js';
import { replacePseudonyms, shortened } from '../../shared/inventory/pseudonyms.js';
import { mergeGraphs } from '../../shared/link/index.js';
import type { ShownInventory } from '../../shared/web/home.js';
import type { Dictionary, Meaning } from '../anonymize/dictionary.js';

/** For one answer: a running broker changes the dictionaries. */
export class Names {
  private readonly found = new Map<string, Meaning | undefined>();
  private readonly unknown = new Set<string>();

  constructor(private readonly dictionaries: readonly Dictionary[]) {}

  /** A pseudonym that no dictionary has is shortened, as on the aggregator. */
  reveal<Value>(value: Value): Value {
    return replacePseudonyms(value, (pseudonym, field) => {
      const meaning = this.meaningOf(pseudonym);
      if (meaning && meaning.kind !== 'place') return meaning.text;
      this.unknown.add(pseudonym);
      return shortened(pseudonym, field);
    });
  }

  revealInventory(anonymous: Inventory<AnyPlace>): ShownInventory {
    const inventory = this.reveal(anonymous);
    const { components, connections, data, flows, candidates } = inventory;
    for (const entry of [components, connections, data, flows, candidates].flat()) {
      entry.evidence = entry.evidence.flatMap((evidence) => this.placesOf(evidence));
    }
    // Merging sorts again, now by the real names.
    return { ...inventory, ...mergeGraphs([inventory]), unknownNames: this.unknown.size };
  }

  private placesOf(evidence: Evidence<AnyPlace>): Evidence<AnyPlace>[] {
    const { repository, reason, id = '' } = evidence;
    const meaning = this.meaningOf(id);
    return meaning?.kind === 'place' ? meaning.places.map((place) => ({ repository, ...place, reason })) : [evidence];
  }

  /** Of two brokers that know a place, the one that still sees it has the right line. */
  private meaningOf(pseudonym: string): Meaning | undefined {
    if (!this.found.has(pseudonym) && /^[0-9a-f]{32}$/.test(pseudonym)) {
      const meanings = this.dictionaries.flatMap((dictionary) => dictionary.find(pseudonym));
      this.found.set(pseudonym, meanings.find((meaning) => meaning.kind !== 'place' || !meaning.gone) ?? meanings[0]);
    }
    return this.found.get(pseudonym);
  }
}
