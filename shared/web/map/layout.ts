// Places boxes in columns, callers to the left, and draws the lines between them.
import { Graph, layout } from '@dagrejs/dagre';
import { grouped } from '../../inventory/lookup.js';
import type { Box, Line, MapModel } from './model.js';
import { FONTS, widthOf } from './text.js';

/** The room in a box that its title cannot use. */
export const TITLE_INSET = 52;
const WIDTH = { least: 150, most: 240 };
const GAP = { column: 64, row: 14 };
/** More lines than this would hide the boxes, and take long to route. */
const MOST_LINES = 170;
const MOST_GROUP_LINES = 60;

export type PlacedBox = Box & { x: number; y: number; width: number; height: number };
/** A `minor` line is drawn only while one of its ends is chosen. */
export type PlacedLine = Line & { path: string; minor: boolean };

export interface Drawing {
  boxes: PlacedBox[];
  lines: PlacedLine[];
  /** Where the boxes with no line begin. */
  looseAt?: number;
  width: number;
  height: number;
}

interface Point {
  x: number;
  y: number;
}

function sized(box: Box): PlacedBox {
  const texts = [widthOf(box.title, FONTS.title), widthOf(box.subtitle, FONTS.small) + (box.withStores ? 15 : 0)];
  const wanted = Math.max(WIDTH.least, Math.ceil(Math.max(...texts)) + TITLE_INSET + 2);
  return { ...box, x: 0, y: 0, width: Math.min(WIDTH.most, wanted), height: box.data.length > 0 ? 66 : 46 };
}

/** The heaviest lines, and for each box at least its own heaviest. */
function majorLines(lines: Line[], most: number): Line[] {
  if (lines.length <= most) return lines;
  const weight = ({ count, tone }: Line): number => count * { plain: 1, personal: 2, sensitive: 3 }[tone];
  const heaviest = lines.toSorted((a, b) => weight(b) - weight(a));
  const kept = new Set<Line>();
  const joined = new Set<string>();
  for (const line of heaviest) {
    if (!joined.has(line.from) || !joined.has(line.to)) kept.add(line);
    joined.add(line.from).add(line.to);
  }
  for (const line of heaviest) if (kept.size < most) kept.add(line);
  return lines.filter((line) => kept.has(line));
}

/** Moves the boxes, and gives the points that each line must pass. */
function placeInColumns(boxes: PlacedBox[], lines: Line[]): Map<Line, Point[]> {
  const graph = new Graph();
  graph.setGraph({ rankdir: 'LR', ranksep: GAP.column, nodesep: GAP.row, edgesep: 7, acyclicer: 'greedy' });
  // Dagre keys plain objects by node names, so it gets none of the user's.
  const names = new Map(boxes.map(({ id }, index) => [id, `n${index}`]));
  const nodes = boxes.map(({ id, width, height }) => {
    const node = { width, height, x: 0, y: 0 };
    graph.setNode(names.get(id) as string, node);
    return node;
  });
  const edges = lines.map(({ from, to }) => {
    const edge = { points: [] as Point[] };
    graph.setEdge(names.get(from) as string, names.get(to) as string, edge);
    return edge;
  });
  layout(graph);

  const widths = new Map<number, number>();
  for (const { x, width } of nodes) widths.set(x, Math.max(width, widths.get(x) ?? 0));
  nodes.forEach(({ x, y, height }, index) => {
    const width = widths.get(x) ?? 0;
    Object.assign(boxes[index] as PlacedBox, { x: x - width / 2, y: y - height / 2, width });
  });
  // A line crosses each column level, through the gap that was kept for it.
  const across = ({ x, y }: Point): Point[] => {
    const width = widths.get(x);
    return width ? [x - width / 2, x + width / 2].map((side) => ({ x: side, y })) : [];
  };
  return new Map(lines.map((line, index) => [line, edges[index]?.points.slice(1, -1).flatMap(across) ?? []]));
}

/** Each line leaves and enters by its own point on the side of a box, in the order that avoids crossings there. */
function routed(lines: Line[], boxes: PlacedBox[], passes: Map<Line, Point[]>): PlacedLine[] {
  const byId = new Map(boxes.map((box) => [box.id, box]));
  const routes = lines.map((line) => {
    const [from, to] = [byId.get(line.from), byId.get(line.to)] as [PlacedBox, PlacedBox];
    const direction = to.x >= from.x ? 1 : -1;
    const side = (box: PlacedBox, right: boolean): Point => ({
      x: box.x + (right ? box.width : 0),
      y: box.y + box.height / 2,
    });
    const between = (passes.get(line) ?? []).toSorted((a, b) => direction * (a.x - b.x));
    return { line, from, to, points: [side(from, direction > 0), ...between, side(to, to.x <= from.x)] };
  });
  const ports = routes
    .filter(({ line }) => passes.has(line))
    .flatMap(({ from, to, points }) => [
      { box: from, point: points[0] as Point, toward: (points[1] as Point).y },
      { box: to, point: points.at(-1) as Point, toward: (points.at(-2) as Point).y },
    ]);
  for (const same of grouped(ports, ({ box, point }) => `${point.x} ${box.id}`).values()) {
    same.sort((a, b) => a.toward - b.toward);
    same.forEach(({ box, point }, index) => {
      point.y += (index - (same.length - 1) / 2) * Math.min(10, (box.height - 14) / same.length);
    });
  }
  return routes.map(({ line, points }) => ({ ...line, minor: !passes.has(line), path: pathThrough(points) }));
}

function pathThrough(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const last = points[index - 1];
    if (!last) return `M${x},${y}`;
    const bend = x === last.x ? x + GAP.column * 0.7 : (last.x + x) / 2;
    return `C${bend},${last.y} ${bend},${y} ${x},${y}`;
  });
  return steps.join('');
}

export function drawingOf(model: MapModel): Drawing {
  const boxes = model.boxes.map(sized);
  const major = majorLines(model.lines, boxes.some(({ opens }) => opens) ? MOST_GROUP_LINES : MOST_LINES);
  const joined = new Set(major.flatMap(({ from, to }) => [from, to]));
  const linked = boxes.filter(({ id }) => joined.has(id));
  const loose = boxes.filter(({ id }) => !joined.has(id));
  const passes = linked.length > 0 ? placeInColumns(linked, major) : new Map<Line, Point[]>();
  const extent = (placed: PlacedBox[]): Pick<Drawing, 'width' | 'height'> => ({
    width: Math.max(0, ...placed.map(({ x, width }) => x + width)),
    height: Math.max(0, ...placed.map(({ y, height }) => y + height), ...[...passes.values()].flat().map(({ y }) => y)),
  });

  const above = extent(linked);
  const top = linked.length > 0 ? above.height + 64 : 0;
  const width = Math.max(0, ...loose.map((box) => box.width));
  const height = Math.max(0, ...loose.map((box) => box.height));
  const columns = Math.max(Math.floor(above.width / (width + GAP.row)), Math.ceil(Math.sqrt(loose.length / 2)));
  loose.forEach((box, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    Object.assign(box, { x: column * (width + GAP.row), y: top + row * (height + GAP.row), width });
  });
  const looseAt = linked.length > 0 && loose.length > 0 ? top : undefined;
  return { boxes, lines: routed(model.lines, boxes, passes), looseAt, ...extent(boxes) };
}
