// Dagre decides each box's column and its order there. The columns are then packed tightly, with the long lines of
// one box sharing a lane, because a map that fits the screen can be read and one that is merely tidy cannot.
import { Graph, layout } from '@dagrejs/dagre';
import { groupBy } from '../../group-by.js';
import type { Box, Line } from './model.js';

export const ROW_GAP = 12;
/** A map with more lines is dense: it gets narrower lanes and paler connections. */
export const FEW_LINES = 60;
const LANE_HEIGHT = { few: 14, many: 6 };
/** Lets the boxes of the fullest column move a little towards their neighbours too. */
const SLACK = 1.06;
const ROUNDS = 12;

/** A box, or a lane by which lines cross a column. `y` is its middle. */
export interface Slot {
  column: number;
  y: number;
  height: number;
}

interface Columns {
  slots: Map<string, Slot>;
  /** In the order in which each line passes them. */
  lanes: Map<Line, Slot[]>;
  count: number;
  height: number;
}

type Sized = Box & { height: number };

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Gives every line lanes of its own. `spans` is the least number of columns that a line must advance. */
function ranked(boxes: Sized[], lines: Line[], spans?: Map<Line, number>): Pick<Columns, 'slots' | 'lanes'> {
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', acyclicer: 'greedy', nodesep: ROW_GAP, edgesep: 2 });
  // Dagre keys plain objects by node names, so it gets none of the user's.
  const nodes = new Map(boxes.map(({ id, height }, n) => [id, { name: `n${n}`, width: 10, height, x: 0, y: 0 }]));
  for (const node of nodes.values()) graph.setNode(node.name, node);
  const edges = lines.map((line) => {
    const edge = { minlen: spans?.get(line) ?? 1, points: [] as { x: number; y: number }[] };
    graph.setEdge(nodes.get(line.from)?.name ?? '', nodes.get(line.to)?.name ?? '', edge);
    return { line, edge };
  });
  layout(graph, { useDynamic: false });
  const middles = [...new Set([...nodes.values()].map(({ x }) => x))].sort((a, b) => a - b);
  const slotAt = ({ x, y }: { x: number; y: number }, height: number): Slot => ({
    column: middles.indexOf(x),
    y,
    height,
  });
  const lanesOf = (points: { x: number; y: number }[]): Slot[] =>
    points
      .map((point) => slotAt(point, lines.length > FEW_LINES ? LANE_HEIGHT.many : LANE_HEIGHT.few))
      .filter(({ column }) => column >= 0);
  return {
    slots: new Map([...nodes].map(([id, node]) => [id, slotAt(node, node.height + ROW_GAP)])),
    lanes: new Map(edges.map(({ line, edge }) => [line, lanesOf(edge.points.slice(1, -1))])),
  };
}

/** Spans that spread an overlong column, such as one service's fifty vendors, over the next ones. */
function wrappingSpans(boxes: Sized[], lines: Line[], slots: Map<string, Slot>): Map<Line, number> {
  const most = Math.max(9, Math.ceil(1.6 * Math.sqrt(boxes.length)));
  const columnOf = (id: string): number => slots.get(id)?.column ?? 0;
  const [callers, called] = [new Set(lines.map(({ from }) => from)), new Set(lines.map(({ to }) => to))];
  const shifts = new Map<string, number>();
  for (const column of groupBy(boxes, ({ id }) => String(columnOf(id))).values()) {
    if (column.length <= most + 1) continue;
    const size = Math.ceil(column.length / Math.ceil(column.length / most));
    const movable = ({ id }: Box): boolean => !callers.has(id) || !called.has(id);
    const rank = (box: Box): number =>
      4 * Number(movable(box)) + 2 * Number(box.kind !== 'service') + Number(!box.data[0]);
    const sorted = column.toSorted((a, b) => rank(a) - rank(b));
    sorted.forEach((box, index) => movable(box) && index >= size && shifts.set(box.id, Math.floor(index / size)));
  }
  const shiftOf = ({ from, to }: Line): number => (shifts.get(from) ?? 0) + (shifts.get(to) ?? 0);
  return new Map(lines.filter(shiftOf).map((line) => [line, columnOf(line.to) - columnOf(line.from) + shiftOf(line)]));
}

/** Lines share lanes only if they share an end and a colour, so that each can still be followed. */
function bundled(lanes: Map<Line, Slot[]>): Map<Line, Slot[]> {
  const long = [...lanes].flatMap(([line, own]) => (own.length > 0 ? line : []));
  const [leaving, entering] = [groupBy(long, ({ from }) => from), groupBy(long, ({ to }) => to)];
  const keyOf = ({ from, to, tone }: Line, { column }: Slot): string => {
    const fansOut = (leaving.get(from)?.length ?? 0) >= (entering.get(to)?.length ?? 0);
    return `${column} ${tone} ${fansOut ? `from ${from}` : `to ${to}`}`;
  };
  const crossings = [...lanes].flatMap(([line, own]) => own.map((lane) => ({ key: keyOf(line, lane), lane })));
  const shared = new Map<string, Slot>();
  for (const [key, same] of groupBy(crossings, ({ key }) => key)) {
    shared.set(key, { ...same[0].lane, y: mean(same.map(({ lane }) => lane.y)) });
  }
  return new Map([...lanes].map(([line, own]) => [line, own.map((lane) => shared.get(keyOf(line, lane)) as Slot)]));
}

/** Moves slots as near to where they want to be as their order and the height allow, by pooling those that collide. */
function settle(column: Slot[], wanted: number[], height: number): void {
  const pools: { slots: Slot[]; tops: number[]; height: number }[] = [];
  column.forEach((slot, index) => {
    let pool = { slots: [slot], tops: [(wanted[index] ?? 0) - slot.height / 2], height: slot.height };
    for (let last = pools.at(-1); last && mean(last.tops) + last.height > mean(pool.tops); last = pools.at(-1)) {
      const above = last.height;
      const tops = [...last.tops, ...pool.tops.map((top) => top - above)];
      pool = { slots: [...last.slots, ...pool.slots], tops, height: above + pool.height };
      pools.pop();
    }
    pools.push(pool);
  });
  let next = 0;
  let left = column.reduce((sum, slot) => sum + slot.height, 0);
  for (const pool of pools) {
    next = Math.max(next, Math.min(mean(pool.tops), height - left));
    left -= pool.height;
    for (const slot of pool.slots) {
      slot.y = next + slot.height / 2;
      next += slot.height;
    }
  }
}

/** `travel` is how far all lines go up and down. */
function packed(boxes: Sized[], lines: Line[]): Columns & { travel: number } {
  const first = ranked(boxes, lines);
  const spans = wrappingSpans(boxes, lines, first.slots);
  const { slots, lanes: separate } = spans.size > 0 ? ranked(boxes, lines, spans) : first;
  const lanes = bundled(separate);

  const neighbours = new Map<Slot, Set<Slot>>();
  for (const [{ from, to }, own] of lanes) {
    const way = [slots.get(from), ...own, slots.get(to)] as Slot[];
    way.forEach((slot, index) => {
      const near = neighbours.get(slot) ?? new Set();
      for (const other of [way[index - 1], way[index + 1]]) if (other) near.add(other);
      neighbours.set(slot, near);
    });
  }
  const columns = [...groupBy(neighbours.keys(), ({ column }) => String(column)).values()];
  columns.sort((a, b) => (a[0]?.column ?? 0) - (b[0]?.column ?? 0));
  const heightOf = (column: Slot[]): number => column.reduce((sum, slot) => sum + slot.height, 0);
  const height = Math.max(...columns.map(heightOf)) * SLACK;
  for (const column of columns) {
    column.sort((a, b) => a.y - b.y);
    settle(
      column,
      column.map(() => height / 2),
      height,
    );
  }
  const pull = (slot: Slot): number => mean([...(neighbours.get(slot) ?? [])].map(({ y }) => y));
  // Boxes that hang on one neighbour alone all want its place. They fan out around it, in the order given.
  const hanging = [...slots.values()].filter((slot) => neighbours.get(slot)?.size === 1);
  const fanned = new Map<Slot, number>();
  const anchorOf = (slot: Slot): Slot | undefined => [...(neighbours.get(slot) ?? [])][0];
  for (const slot of hanging) {
    const fan = hanging.filter((other) => other.column === slot.column && anchorOf(other) === anchorOf(slot));
    fanned.set(slot, (fan.indexOf(slot) - (fan.length - 1) / 2) * 20);
  }
  const rank = (slot: Slot): number => pull(slot) + (fanned.get(slot) ?? 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (const column of round % 2 ? columns.toReversed() : columns) {
      // Sharing lanes has changed what is next to what.
      if (round < ROUNDS / 2) column.sort((a, b) => rank(a) - rank(b));
      settle(column, column.map(pull), height);
    }
  }
  const top = Math.min(...columns.map(([slot]) => (slot ? slot.y - slot.height / 2 : 0)));
  for (const slot of neighbours.keys()) slot.y -= top;
  const steps = [...neighbours].flatMap(([slot, near]) => [...near].map(({ y }) => Math.abs(y - slot.y)));
  return { slots, lanes, count: columns.length, height, travel: steps.reduce((sum, step) => sum + step, 0) };
}

/** The result depends on the order of the input, so a small map is tried in several, and the calmest is kept. */
export function columnsOf(boxes: Sized[], lines: Line[]): Columns {
  if (boxes.length === 0) return { slots: new Map(), lanes: new Map(), count: 0, height: 0 };
  const turned = (share: number): Line[] => {
    const start = Math.floor(share * lines.length);
    return [...lines.slice(start), ...lines.slice(0, start)];
  };
  const orders =
    lines.length > FEW_LINES ? [lines] : [0, 1 / 3, 2 / 3].map(turned).flatMap((each) => [each, each.toReversed()]);
  return orders.map((order) => packed(boxes, order)).reduce((best, each) => (each.travel < best.travel ? each : best));
}
