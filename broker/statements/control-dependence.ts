import { exitOf, reportCut, type Graph, type Point, type Routine } from './graph.js';

const MAX_WORK = 5_000_000;

/** For each point of a routine, by index: the branching points that decide whether it runs. */
export function controllersIn(graph: Graph, routine: Routine): Point[][] {
  const { points } = routine;
  const { order, successors } = towardsExit(routine);
  const rank = new Int32Array(points.length);
  order.forEach((point, position) => (rank[point.index] = position));
  const at = (values: Int32Array, index: number): number => values[index] as number;

  // Immediate post-dominators by rank, after Cooper, Harvey and Kennedy. The exit has rank 0.
  const after = new Int32Array(order.length).fill(-1);
  after[0] = 0;
  let work = 0;
  const meet = (a: number, b: number): number => {
    for (; a !== b; work++) {
      if (a > b) a = at(after, a);
      else b = at(after, b);
    }
    return a;
  };
  for (let changed = true; changed && work <= MAX_WORK;) {
    changed = false;
    for (let position = 1; position < order.length && work++ <= MAX_WORK; position++) {
      const ranks = successors(order[position] as Point).map((next) => at(rank, next.index));
      const nearest = ranks.filter((each) => at(after, each) >= 0).reduce(meet);
      changed ||= nearest !== after[position];
      after[position] = nearest;
    }
  }

  const controllers = points.map((): Point[] => []);
  for (const point of points) {
    if (point.next.length < 2) continue;
    const end = at(after, at(rank, point.index));
    for (const next of point.next) {
      for (let on = at(rank, next.index); on > end && work++ <= MAX_WORK; on = at(after, on)) {
        const list = controllers[(order[on] as Point).index] as Point[];
        if (list.at(-1) !== point) list.push(point);
      }
    }
  }
  if (work > MAX_WORK) reportCut(graph, routine, 'control dependence');
  return controllers;
}

/** The points in reverse postorder from the exit. An endless loop is given a way out, so that all are included. */
function towardsExit(routine: Routine): { order: Point[]; successors: (point: Point) => Point[] } {
  const exit = exitOf(routine);
  const seen = new Set<Point>();
  const endless = new Set<Point>();
  const finished: Point[] = [];
  for (const root of [exit, ...routine.points]) {
    if (seen.has(root) || (root !== exit && !root.previous.some((point) => point.index >= root.index))) continue;
    if (root !== exit) endless.add(root);
    visit(root, seen, finished);
  }
  for (const root of routine.points.toReversed()) {
    if (seen.has(root)) continue;
    endless.add(root);
    visit(root, seen, finished);
  }
  const order = [exit, ...finished.filter((point) => point !== exit).reverse()];
  return { order, successors: (point) => (endless.has(point) ? [...point.next, exit] : point.next) };
}

function visit(root: Point, seen: Set<Point>, finished: Point[]): void {
  seen.add(root);
  const stack = [{ point: root, done: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const point = top.point.previous[top.done++];
    if (!point) {
      finished.push(top.point);
      stack.pop();
    } else if (!seen.has(point)) {
      seen.add(point);
      stack.push({ point, done: 0 });
    }
  }
}
