// Places boxes in columns, callers to the left, and draws the lines between them.
import { groupBy } from '../../group-by.js';
import { alphabetically } from '../../inventory/lookup.js';
import { columnsOf, ROW_GAP, type Slot } from './columns.js';
import { TONES, type Box, type Line, type MapModel } from './model.js';
import { fittedList, FONTS, widthOf } from './text.js';

/** The room in a box that its title cannot use. */
export const TITLE_INSET = 52;
const WIDTH = { least: 140, most: 240 };
const COLUMN_GAP = { least: 60, most: 150 };
/** The shape that the gaps between columns try to give the map: that of a screen below its bars, or of a slide. */
const ASPECT = 2.1;
/** More lines than this would hide the boxes, and take long to route. */
const MOST_LINES = 200;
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

/** A `roomy` box grows to name more of its data types. */
function sized(box: Box, roomy: boolean): PlacedBox {
  const texts = [widthOf(box.title, FONTS.title), widthOf(box.subtitle, FONTS.small) + (box.withStores ? 15 : 0)];
  const data = roomy ? Math.min(205, widthOf(fittedList(box.data, FONTS.small, 183), FONTS.small) + 22) : 0;
  const wanted = Math.ceil(Math.max(WIDTH.least, data, Math.max(...texts) + TITLE_INSET + 2));
  return { ...box, x: 0, y: 0, width: Math.min(WIDTH.most, wanted), height: box.data.length > 0 ? 66 : 46 };
}

/** Those with data first, then the busiest, and at least one for each box. */
function majorLines(lines: Line[], most: number): Line[] {
  if (lines.length <= most) return lines;
  const heaviest = lines.toSorted((a, b) => TONES.indexOf(b.tone) - TONES.indexOf(a.tone) || b.count - a.count);
  const kept = new Set<Line>();
  const joined = new Set<string>();
  for (const line of heaviest) {
    if (!joined.has(line.from) || !joined.has(line.to)) kept.add(line);
    joined.add(line.from).add(line.to);
  }
  for (const line of heaviest) if (kept.size < most) kept.add(line);
  return lines.filter((line) => kept.has(line));
}

/** Moves the boxes, and gives the points that each line must pass. `below` is about the height of what follows. */
function placeInColumns(boxes: PlacedBox[], lines: Line[], below: number): Map<Line, Point[]> {
  const { slots, lanes, count, height } = columnsOf(boxes, lines);
  const widths = Array.from({ length: count }, (_, column) =>
    Math.max(...boxes.filter(({ id }) => slots.get(id)?.column === column).map(({ width }) => width)),
  );
  const before = (column: number): number => widths.slice(0, column).reduce((sum, width) => sum + width, 0);
  const spare = (ASPECT * (height + below) - before(count)) / (count - 1);
  const gap = Math.round(Math.max(COLUMN_GAP.least, Math.min(COLUMN_GAP.most, spare)));
  const leftOf = (column: number): number => before(column) + column * gap;
  for (const box of boxes) {
    const { column, y } = slots.get(box.id) as Slot;
    Object.assign(box, { x: leftOf(column), y: Math.round(y - box.height / 2), width: widths[column] });
  }
  const across = ({ column, y }: Slot): Point[] =>
    [leftOf(column), leftOf(column + 1) - gap].map((x) => ({ x, y: Math.round(y) }));
  return new Map([...lanes].map(([line, own]) => [line, own.flatMap(across)]));
}

/** Lines leave and enter by separate points on the side of a box, in the order that avoids crossings there. */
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
  for (const same of groupBy(ports, ({ box, point }) => `${point.x} ${box.id}`).values()) {
    const ways = [...new Set(same.map(({ toward }) => toward))].sort((a, b) => a - b);
    for (const { box, point, toward } of same) {
      const step = Math.min(10, (box.height - 14) / ways.length);
      point.y += Math.round((ways.indexOf(toward) - (ways.length - 1) / 2) * step);
    }
  }
  return routes.map(({ line, points }) => ({ ...line, minor: !passes.has(line), path: pathThrough(points) }));
}

function pathThrough(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const last = points[index - 1];
    if (!last) return `M${x},${y}`;
    const bend = x === last.x ? x + COLUMN_GAP.least * 0.7 : (last.x + x) / 2;
    return `C${bend},${last.y} ${bend},${y} ${x},${y}`;
  });
  return steps.join('');
}

const sortKey = ({ kind, subtitle, title }: Box): string =>
  kind === 'service' ? `0 ${title}` : `${kind} ${subtitle} ${title}`;

export function drawingOf(model: MapModel): Drawing {
  const boxes = model.boxes.map((box) => sized(box, model.boxes.length <= 30));
  boxes.sort((a, b) => alphabetically(sortKey(a), sortKey(b)));
  // Ids differ between a scan and an aggregator, and the same system should look the same in both.
  const positions = new Map(boxes.map(({ id }, index) => [id, index]));
  const rankOf = ({ from, to }: Line): number => (positions.get(from) ?? 0) * boxes.length + (positions.get(to) ?? 0);
  const lines = model.lines.toSorted((a, b) => rankOf(a) - rankOf(b));
  const major = majorLines(lines, boxes.some(({ opens }) => opens) ? MOST_GROUP_LINES : MOST_LINES);
  const joined = new Set(major.flatMap(({ from, to }) => [from, to]));
  const linked = boxes.filter(({ id }) => joined.has(id));
  const loose = boxes.filter(({ id }) => !joined.has(id));
  const passes = placeInColumns(linked, major, loose.length > 0 ? 100 + 7 * loose.length : 0);
  const extent = (placed: PlacedBox[]): Pick<Drawing, 'width' | 'height'> => ({
    width: Math.max(0, ...placed.map(({ x, width }) => x + width)),
    height: Math.max(0, ...placed.map(({ y, height }) => y + height), ...[...passes.values()].flat().map(({ y }) => y)),
  });

  const above = extent(linked);
  const top = linked.length > 0 ? above.height + 48 : 0;
  const width = Math.max(0, ...loose.map((box) => box.width));
  const height = Math.max(0, ...loose.map((box) => box.height));
  const columns = Math.max(Math.floor(above.width / (width + ROW_GAP)), Math.ceil(Math.sqrt(loose.length / 2)));
  loose.forEach((box, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    Object.assign(box, { x: column * (width + ROW_GAP), y: top + row * (height + ROW_GAP), width });
  });
  const looseAt = linked.length > 0 && loose.length > 0 ? top : undefined;
  return { boxes, lines: routed(lines, boxes, passes), looseAt, ...extent(boxes) };
}
