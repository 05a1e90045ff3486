import { addToGroup } from '../../../shared/group-by.js';
import type { Language } from '../../languages/language.js';
import { lowerText, type Lowered } from '../../languages/lower-text.js';
import type { SourceNode } from '../../syntax/source-node.js';
import { buildGraph } from '../build-graph.js';
import { controllersIn } from '../control-dependence.js';
import type { Call, Definition, Graph, Point, Routine, Use } from '../graph.js';
import { overlap, ReachingDefinitions } from '../reaching.js';
import { Identifier } from './identifier.js';
import type { SourceFile } from './source-file.js';
import { FunctionStatement, holds, type Statement } from './statement.js';
import { treeOf, type StatementTree } from './statement-tree.js';

/** What an identifier does in its statement. */
interface Meaning {
  uses: Use[];
  definitions: Definition[];
  /** The calls whose function it names. */
  calls: Call[];
}

const NAME = /identifier$|identifier_pattern$|^(?:name|constant|variable_name|\w+_variable)$/;

/** Answers the library's questions about one file from its graph, each when it is first asked. */
export class FileIndex {
  readonly lowered: Lowered;
  readonly graph: Graph;
  private readonly tree: StatementTree;
  readonly reaching: ReachingDefinitions;
  private readonly identifiers = new Map<Statement, Map<SourceNode, Identifier>>();
  private readonly control = new Map<Routine, Record<'controllers' | 'controlled', Point[][]>>();
  private readonly readers = new Map<Definition['binding'], Map<Definition, Use[]>>();
  private readonly tainted = new Map<Routine, Set<Use>>();

  constructor(
    file: SourceFile,
    readonly language: Language,
  ) {
    this.lowered = lowerText(language, file.text, 'whole');
    this.graph = buildGraph(this.lowered.root, this.lowered.body, language);
    for (const line of new Set(this.lowered.cutShort)) this.graph.cutShort.push({ line, what: 'deeply nested code' });
    this.tree = treeOf(file, this.graph);
    this.reaching = new ReachingDefinitions(this.graph);
  }

  childrenOf(statement: Statement | undefined): readonly Statement[] {
    return statement ? (this.tree.entries.get(statement)?.children ?? []) : this.tree.top;
  }

  descendantsOf(statement: Statement | undefined): Statement[] {
    return this.childrenOf(statement).flatMap((child) => [child, ...this.descendantsOf(child)]);
  }

  siblingOf(statement: Statement, offset: number): Statement | undefined {
    return this.childrenOf(statement.parent)[(this.tree.entries.get(statement)?.position ?? 0) + offset];
  }

  statementAround(range: Pick<SourceNode, 'start' | 'end'>, within?: Statement): Statement | undefined {
    const children = this.childrenOf(within);
    let after = 0;
    for (let end = children.length; after < end;) {
      const middle = (after + end) >> 1;
      if ((children[middle] as Statement).node.start <= range.start) after = middle + 1;
      else end = middle;
    }
    const inner = children[after - 1];
    return inner && holds(inner.node, range) ? this.statementAround(range, inner) : within;
  }

  pointsOf(statement: Statement): Point[] {
    return this.tree.entries.get(statement)?.points ?? [];
  }

  /** The statements of these points, once each, in the order of the source. */
  statementsAt(points: readonly Point[]): Statement[] {
    const statements = new Set(points.flatMap((point) => this.tree.statementOf.get(point) ?? []));
    return [...statements].sort((a, b) => a.node.start - b.node.start);
  }

  neighboursOf(statement: Statement, direction: 'next' | 'previous'): Statement[] {
    const own = this.runningPointsOf(statement);
    const reached = new Set(own.flatMap((point) => point[direction]));
    const found: Point[] = [];
    for (const point of reached) {
      // Declaring a function does not run it.
      const passes = !this.tree.statementOf.has(point) || point.statement?.kind === 'function';
      if (passes) for (const beyond of point[direction]) reached.add(beyond);
      else if (own.length === 1 || !own.includes(point)) found.push(point);
    }
    return this.statementsAt(found);
  }

  controllersOf(statement: Statement): Statement[] {
    return this.controlEdges(statement, 'controllers');
  }

  controlledBy(statement: Statement): Statement[] {
    return this.controlEdges(statement, 'controlled');
  }

  namesIn(statement: Statement): Identifier[] {
    const nested = new Set(this.childrenOf(statement).map((child) => child.node));
    return namesUnder(statement.node, nested).map((node) => this.identifierAt(statement, node));
  }

  variablesIn(statement: Statement): Identifier[] {
    const points = this.pointsOf(statement);
    const callees = new Set(points.flatMap((point) => point.calls.map((call) => call.callee.node)));
    const uses = points.flatMap((point) => point.uses).filter((use) => !callees.has(use.node) || isVariable(use));
    const definitions = points.flatMap((point) => point.definitions.filter((each) => each.point === point));
    const nodes = new Set([...definitions.map(nameNodeOf), ...uses.map((use) => use.node)]);
    return [...nodes].sort((a, b) => a.start - b.start).map((node) => this.identifierAt(statement, node));
  }

  /** With the variables that its lambdas take from around them, whose values it holds too. */
  readsIn(statement: Statement): Identifier[] {
    const points = this.pointsOf(statement);
    if (statement instanceof FunctionStatement || points[0]?.statement?.kind === 'type') return statement.rightValues;
    const isOwn = ({ binding }: Use): boolean => points.some(({ routine }) => routine === binding.routine);
    const captured = this.childrenOf(statement)
      .filter((child) => child instanceof FunctionStatement && this.pointsOf(child)[0]?.index === 0)
      .flatMap((lambda) => this.descendantsOf(lambda).flatMap((inner) => inner.rightValues))
      .filter((read) => this.meaningOf(read).uses.some(isOwn));
    return [...statement.rightValues, ...captured];
  }

  meaningOf({ statement, node }: Identifier): Meaning {
    const points = this.pointsOf(statement);
    // `user` and `email` in `user.email` both stand for that access.
    const is = (whole: SourceNode): boolean =>
      holds(whole, node) && (whole.end === node.end || (whole.start === node.start && node.children.length < 2));
    return {
      uses: points.flatMap((point) => point.uses.filter((use) => is(use.node))),
      definitions: points.flatMap((point) =>
        point.definitions.filter((each) => each.point === point && is(nameNodeOf(each))),
      ),
      calls: points.flatMap((point) => point.calls.filter(({ callee }) => namesCallee(node, callee))),
    };
  }

  dependenciesOf(identifier: Identifier): Statement[] {
    const definitions = this.meaningOf(identifier).uses.flatMap((use) => this.reaching.of(use).definitions);
    return this.statementsAt(definitions.map((definition) => definition.point));
  }

  dependentsOf(identifier: Identifier): Statement[] {
    const uses = this.meaningOf(identifier).definitions.flatMap((definition) => this.readersOf(definition));
    return this.statementsAt(uses.map((use) => use.point));
  }

  isTainted(identifier: Identifier): boolean {
    const { uses, definitions } = this.meaningOf(identifier);
    if (definitions.some(({ given }) => given.kind === 'parameter')) return true;
    const reads = uses.length > 0 ? uses : definitions.flatMap((definition) => definition.point.uses);
    return reads.some((use) => {
      // A lambda also sees the parameters of the functions around it.
      for (let routine: Routine | undefined = use.point.routine; routine; routine = routine.host?.routine) {
        if (this.taintedIn(routine).has(use)) return true;
      }
      return false;
    });
  }

  private taintedIn(routine: Routine): Set<Use> {
    let uses = this.tainted.get(routine);
    if (uses) return uses;
    this.tainted.set(routine, (uses = new Set()));
    const points = new Set(routine.function ? routine.points.slice(0, 1) : []);
    for (const point of points) {
      for (const definition of point.definitions) {
        if (definition.point !== point) continue;
        for (const use of this.readersOf(definition)) {
          uses.add(use);
          points.add(use.point);
        }
      }
    }
    return uses;
  }

  private readersOf(definition: Definition): Use[] {
    const { binding } = definition;
    let readers = this.readers.get(binding);
    if (!readers) {
      this.readers.set(binding, (readers = new Map<Definition, Use[]>()));
      for (const use of binding.uses) {
        for (const reaching of this.reaching.of(use).definitions) {
          if (!overlap(reaching.path, use.path)) continue;
          addToGroup(readers, reaching, use);
        }
      }
    }
    return readers.get(definition) ?? [];
  }

  private runningPointsOf(statement: Statement): Point[] {
    return this.pointsOf(statement).filter((point) => point.statement?.kind !== 'function');
  }

  private controlEdges(statement: Statement, direction: 'controllers' | 'controlled'): Statement[] {
    const edges = (point: Point): Point[] => this.controlOf(point.routine)[direction][point.index] ?? [];
    const reached = new Set(this.runningPointsOf(statement).flatMap(edges));
    // A place where paths only part stands for the statements that lead to it.
    for (const point of reached) if (!point.node) for (const beyond of edges(point)) reached.add(beyond);
    return this.statementsAt([...reached]).filter((other) => other !== statement);
  }

  private controlOf(routine: Routine): Record<'controllers' | 'controlled', Point[][]> {
    let control = this.control.get(routine);
    if (!control) {
      const controllers = controllersIn(this.graph, routine);
      const controlled = routine.points.map((): Point[] => []);
      for (const point of routine.points)
        for (const by of controllers[point.index] ?? []) controlled[by.index]?.push(point);
      this.control.set(routine, (control = { controllers, controlled }));
    }
    return control;
  }

  private identifierAt(statement: Statement, node: SourceNode): Identifier {
    let known = this.identifiers.get(statement);
    if (!known) this.identifiers.set(statement, (known = new Map<SourceNode, Identifier>()));
    let identifier = known.get(node);
    if (!identifier) known.set(node, (identifier = new Identifier(statement, node)));
    return identifier;
  }
}

/** A name that is called is a variable only if it holds a function, as a parameter may. */
function isVariable({ binding }: Use): boolean {
  return binding.definitions.some(({ given }) => given.kind !== 'declaration');
}

function namesCallee(node: SourceNode, callee: Call['callee']): boolean {
  if (callee.kind !== 'name' && callee.kind !== 'member') return false;
  return holds(callee.node, node) && node.text === callee.name;
}

function namesUnder(root: SourceNode, skipped?: ReadonlySet<SourceNode>, first?: string): SourceNode[] {
  const names: SourceNode[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (NAME.test(node.type) && (node.children.length === 0 || node.type === 'variable_name')) {
      if (first === undefined) names.push(node);
      else if (node.text.replace(/^[$@]/, '') === first) return [node];
    } else
      for (const child of node.children.toReversed()) if (!skipped?.has(child) || child === root) pending.push(child);
  }
  return names;
}

const nameNodes = new WeakMap<Definition, SourceNode>();

/** A parameter, field or function is defined by its whole declaration; its identifier is only the name. */
function nameNodeOf(definition: Definition): SourceNode {
  const { binding, path, node, point } = definition;
  const name = point.routine.type && binding.kind === 'self' ? path[0] : path.length === 0 ? binding.name : undefined;
  if (name === undefined) return node;
  let found = nameNodes.get(definition);
  if (!found) nameNodes.set(definition, (found = namesUnder(node, undefined, name)[0] ?? node));
  return found;
}
