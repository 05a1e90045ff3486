// Which of a name's writes can reach a use.
import type { Binding, Scope, Write } from '../code/scope.js';

/** A place where a name is read. */
export interface Use {
  at: number;
  scope: Scope;
}

/** The latest writes that are looked at. Earlier ones count as unknown. */
const MAX_WRITES = 64;

interface Reaching {
  /** In the order in which they apply. One that is not `certain` may or may not have run. */
  writes: { write: Write; certain: boolean }[];
  /** What the first of them starts from: nothing, the declaration, or writes beyond the limit. */
  start: 'overwritten' | 'declared' | 'cut';
}

/** Among very many writes, those after the use are passed over at once. */
function lastToLookAt(writes: readonly Write[], use: Use | undefined): number {
  if (!use || writes.length <= MAX_WRITES) return writes.length - 1;
  let [low, high] = [0, writes.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((writes[middle]?.from ?? 0) <= use.at) low = middle;
    else high = middle;
  }
  return low;
}

export function reaching(binding: Binding, use: Use | undefined): Reaching {
  const { home } = binding.scope;
  const writes: Reaching['writes'] = [];
  for (let index = lastToLookAt(binding.writes, use); index >= 0; index--) {
    const write = binding.writes[index];
    if (!write || (write.scope.home === use?.scope.home && write.from > use.at)) continue;
    const isHere = write.scope.home === use?.scope.home;
    // Other functions are taken to run after the body that declares the name.
    if (!isHere && use?.scope.home === home && write.scope.home !== home) continue;
    if (writes.length === MAX_WRITES) return { writes: writes.reverse(), start: 'cut' };
    const certain = isHere ? write.scope.holds(use.scope) : write.scope === binding.scope;
    writes.push({ write, certain });
    if (isHere && certain && write.how === 'set' && !write.members)
      return { writes: writes.reverse(), start: 'overwritten' };
  }
  const isInitial = ({ write }: Reaching['writes'][number]): number => Number(write.scope.home === home);
  return { writes: writes.reverse().sort((a, b) => isInitial(b) - isInitial(a)), start: 'declared' };
}
