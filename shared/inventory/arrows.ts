import type { Connection, Flow } from './document.js';
import type { AnyPlace, Lookup } from './lookup.js';

/** All that passes from one component to another, or to the log. */
export interface Arrow {
  from: string;
  to: string;
  connection?: Connection<AnyPlace>;
  flows: Flow<AnyPlace>[];
}

export function arrowsOf({ inventory }: Lookup): Arrow[] {
  const arrows = new Map<string, Arrow>();
  function between({ from, to }: { from: string; to: string }): Arrow {
    const arrow = arrows.get(`${from} ${to}`) ?? { from, to, flows: [] };
    arrows.set(`${from} ${to}`, arrow);
    return arrow;
  }
  for (const connection of inventory.connections) between(connection).connection = connection;
  for (const flow of inventory.flows) between(flow).flows.push(flow);
  return [...arrows.values()];
}
