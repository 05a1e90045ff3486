// The statement graph of one file. The library and the flow summaries both read it.
import type { Expression, FunctionCode, Statement, TypeCode, Variable } from '../languages/code.js';
import type { SourceNode } from '../syntax/source-node.js';

export type Call = Extract<Expression, { kind: 'call' }>;

/** Code with a control flow of its own: a file's top level, a function, or the body of a type. */
export interface Routine {
  function?: FunctionCode;
  /** The type whose body this is. */
  type?: TypeCode;
  /** The point that declares it. */
  host?: Point;
  /** An argument of a call, which is taken to run during that call. */
  callback: boolean;
  /** Its body was left out. */
  unread?: boolean;
  /** The entry, the exit, then the rest in the order of the source. */
  points: Point[];
  /** Steps spent on its data dependence so far. */
  work: number;
}

/** A statement without those nested in it, or a place where paths meet. */
export interface Point {
  /** Its position in the routine's `points`. */
  index: number;
  routine: Routine;
  /** Absent for the exit and for a place where paths only meet. */
  node?: SourceNode;
  statement?: Statement;
  next: Point[];
  previous: Point[];
  uses: Use[];
  /** With those that its nested functions make to variables around them. */
  definitions: Definition[];
  calls: Call[];
}

/** A variable. An `outer` one is not declared in this file's code: it is imported, inherited or global. */
export interface Binding {
  name: string;
  kind: 'parameter' | 'local' | 'self' | 'outer';
  routine?: Routine;
  type?: string;
  definitions: Definition[];
  uses: Use[];
}

/** A variable or a part of one: `user.address.city` has the path `['address', 'city']`. */
export interface Access {
  binding: Binding;
  path: string[];
  point: Point;
  node: SourceNode;
}

export type Use = Access;

/** Where a definition's value comes from. */
export type Given =
  | { kind: 'parameter'; index: number; parameter: Variable }
  | { kind: 'value'; value: Expression }
  | { kind: 'element'; of: Expression }
  /** A call that changes its receiver, such as `list.add(item)`. */
  | { kind: 'arguments'; values: Expression[] }
  | { kind: 'declaration'; statement: Statement }
  | { kind: 'nothing' };

export interface Definition extends Access {
  given: Given;
  /** The keys or positions that destructuring takes from the value. */
  picks: (string | number)[];
  /** For the rest of a destructured record: the keys that went elsewhere. */
  omits?: string[];
  /** Whether the earlier value is gone afterwards. */
  replaces: boolean;
}

/** A part of a file on which the analysis stopped early, to bound the work. */
export interface CutShort {
  line: number;
  what: string;
}

export interface Graph {
  /** The file's top level first. A routine comes before those nested in it. */
  routines: Routine[];
  routineOf: Map<FunctionCode | TypeCode, Routine>;
  /** By the whole expression that reads the variable, such as `user.email`. */
  useOf: Map<Expression, Use>;
  cutShort: CutShort[];
}

export const entryOf = (routine: Routine): Point => routine.points[0] as Point;
export const exitOf = (routine: Routine): Point => routine.points[1] as Point;

export function addPoint(routine: Routine, node?: SourceNode, statement?: Statement): Point {
  const index = routine.points.length;
  const point = { index, routine, node, statement, next: [], previous: [], uses: [], definitions: [], calls: [] };
  routine.points.push(point);
  return point;
}

export function connect(from: readonly Point[], to: Point): void {
  for (const point of from) {
    if (point.next.length < to.previous.length ? point.next.includes(to) : to.previous.includes(point)) continue;
    point.next.push(to);
    to.previous.push(point);
  }
}

/** Notes, once, that the work on a routine was stopped. */
export function reportCut(graph: Graph, routine: Routine, analysis: string): void {
  const line = entryOf(routine).node?.line ?? 1;
  const what = `${analysis} of ${routine.function ? (routine.function.name ?? 'a function') : 'the top level'}`;
  if (!graph.cutShort.some((cut) => cut.line === line && cut.what === what)) graph.cutShort.push({ line, what });
}
