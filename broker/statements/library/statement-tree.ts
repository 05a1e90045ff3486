import type { Statement as Lowered } from '../../languages/code.js';
import type { SourceNode } from '../../syntax/source-node.js';
import { nameOf } from '../function-names.js';
import { entryOf, type Graph, type Point } from '../graph.js';
import type { SourceFile } from './source-file.js';
import { BlockStatement, FunctionStatement, holds, SimpleStatement, type Statement } from './statement.js';

export interface Entry {
  statement: Statement;
  points: Point[];
  children: Statement[];
  /** Its position among its siblings. */
  position: number;
}

export interface StatementTree {
  top: Statement[];
  /** In the order of the source. */
  entries: Map<Statement, Entry>;
  statementOf: Map<Point, Statement>;
}

const SIMPLE = new Set<Lowered['kind']>(['expression', 'declare', 'return', 'throw', 'jump', 'import', 'namespace']);

/** Nests the points of a graph by the text that they cover, and makes a statement of each. */
export function treeOf(file: SourceFile, graph: Graph): StatementTree {
  const tree: StatementTree = { top: [], entries: new Map(), statementOf: new Map() };
  const placed = graph.routines
    .flatMap((routine) => routine.points)
    .flatMap((point) => (point.node && !isEntryOfDeclared(point) ? [{ point, node: point.node }] : []))
    .sort((a, b) => a.node.start - b.node.start || b.node.end - a.node.end);
  const open: Entry[] = [];
  for (const { point, node } of placed) {
    while (open.length > 0 && !holds((open.at(-1) as Entry).statement.node, node)) open.pop();
    const around = open.at(-1);
    let entry = around;
    // One piece of text may be lowered to several steps, as a list of imports is.
    if (!entry || !holds(node, entry.statement.node) || entry.points[0]?.routine !== point.routine) {
      const siblings = around?.children ?? tree.top;
      const statement = statementFor(file, graph, point, node, around?.statement);
      entry = { statement, points: [], children: [], position: siblings.length };
      siblings.push(statement);
      tree.entries.set(statement, entry);
      open.push(entry);
    }
    const declared = point.statement?.kind === 'function' ? graph.routineOf.get(point.statement.function) : undefined;
    for (const each of declared ? [point, entryOf(declared)] : [point]) {
      entry.points.push(each);
      tree.statementOf.set(each, entry.statement);
    }
  }
  return tree;
}

/** The entry of a file, type or declared function, which is no statement of its own. */
function isEntryOfDeclared(point: Point): boolean {
  const { function: code, host } = point.routine;
  return point.index === 0 && (!code || (host?.statement?.kind === 'function' && host.statement.function === code));
}

function statementFor(file: SourceFile, graph: Graph, point: Point, node: SourceNode, parent?: Statement): Statement {
  const { statement } = point;
  const routine = statement?.kind === 'function' ? graph.routineOf.get(statement.function) : point.routine;
  if (routine?.function && (routine !== point.routine || point.index === 0)) {
    return new FunctionStatement(file, routine.function, parent, nameOf(routine)?.at(-1));
  }
  const simple = statement ? SIMPLE.has(statement.kind) : point.routine.type !== undefined;
  return new (simple ? SimpleStatement : BlockStatement)(file, node, parent);
}
