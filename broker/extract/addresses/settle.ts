// A string that is only kept takes its meaning from what the rest of the file does with it.
import { groupBy } from '../../../shared/group-by.js';
import type { Value } from '../value.js';
import type { Use } from './fact.js';
import type { Usage } from './use.js';

export interface Seen extends Usage {
  line: number;
  value: Value;
  /** The name that it was read from, when it is not written out here. */
  through?: string;
}

/** From the weakest sign of a connection to the strongest. */
const USES: Use[] = ['name', 'link', 'kept', 'image', 'passed', 'load', 'call'];
const MAX_READERS = 50;
const MAX_STEPS = 4;

export const textOf = (value: Value): string => value.map((part) => (typeof part === 'string' ? part : '\0')).join('');

/** Whether `text` is the address `start`, or a path below it. */
function beginsWith(text: string, start: string): boolean {
  return text.startsWith(start) && (/[^:/]\//.test(start) || /^(?:$|[/?:\0])/.test(text.slice(start.length)));
}

/** Gives each string the strongest use that is made of it, and none if it is only a piece of another. */
export function settler(all: readonly Seen[]): (seen: Seen) => Use | undefined {
  const readers = groupBy(all, ({ through }) => through);
  const settled = new Map<Seen, Use | undefined>();
  function settle(seen: Seen, steps: number): Use | undefined {
    if (seen.use !== 'kept' || seen.holder === undefined || steps === MAX_STEPS) return seen.use;
    if (settled.has(seen)) return settled.get(seen);
    // Variables can be assigned to each other in a circle.
    settled.set(seen, 'kept');
    const text = textOf(seen.value);
    const holding = (readers.get(seen.holder) ?? [])
      .slice(0, MAX_READERS)
      .filter((other) => other !== seen && textOf(other.value).includes(text));
    const uses = holding
      .filter((other) => beginsWith(textOf(other.value), text))
      .map((other) => settle(other, steps + 1));
    if (holding.length > 0)
      settled.set(
        seen,
        USES.findLast((use) => uses.includes(use)),
      );
    return settled.get(seen);
  }
  return (seen) => settle(seen, 0);
}
