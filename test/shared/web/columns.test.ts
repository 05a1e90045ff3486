import fc from 'fast-check';
import t from 'tap';
import { columnsOf } from '../../../shared/web/map/columns.js';
import type { Box, Line } from '../../../shared/web/map/model.js';

/** Half of the ends fall on two hubs, so that columns grow long enough to wrap. */
const end = fc.oneof(fc.nat(1), fc.nat(35));
const pairs = fc.uniqueArray(fc.tuple(end, end), { selector: String, minLength: 1, maxLength: 70, size: 'max' });

t.test(
  'in any graph, cycles included, nothing overlaps and each line has a lane in every column it crosses',
  async (t) => {
    const check = fc.property(pairs, (all) => {
      const lines = all
        .filter(([a, b]) => a !== b)
        .map(([a, b]) => ({ from: `${a}`, to: `${b}`, tone: 'plain' }) as Line);
      const ids = [...new Set(lines.flatMap(({ from, to }) => [from, to]))];
      const boxes = ids.map((id) => ({ ...({ id, kind: 'service' } as Box), data: [], height: 46 }));
      const { slots, lanes, height } = columnsOf(boxes, lines);
      const taken = [...new Set([...slots.values(), ...[...lanes.values()].flat()])];
      const apart = taken.every((a) =>
        taken.every((b) => a === b || a.column !== b.column || Math.abs(a.y - b.y) > (a.height + b.height) / 2 - 0.01),
      );
      const inside = taken.every((slot) => slot.y > 0 && slot.y < height);
      const routed = lines.every((line) => {
        const way = [slots.get(line.from)!, ...lanes.get(line)!, slots.get(line.to)!];
        return way.slice(1).every(({ column }, index) => Math.abs(column - way[index]!.column) === 1);
      });
      return slots.size === ids.length && apart && inside && routed;
    });
    t.doesNotThrow(() => fc.assert(check, { seed: 1, numRuns: 25 }));
  },
);
