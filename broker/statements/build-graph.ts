import type { Expression, FunctionCode, Statement, TypeCode } from '../languages/code.js';
import type { Language } from '../languages/language.js';
import type { SourceNode } from '../syntax/source-node.js';
import { Accesses, type Nested } from './accesses.js';
import { addPoint, connect, entryOf, exitOf } from './graph.js';
import type { Given, Graph, Point, Routine } from './graph.js';
import { Jumps } from './jumps.js';
import { Names, routineScope, type Scope } from './scopes.js';

type Of<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

interface Shared {
  graph: Graph;
  names: Names;
  isRead: (code: FunctionCode) => boolean;
}

/** Builds control flow and scopes in one pass, in linear time. A function that is not read gets only its parameters. */
export function buildGraph(
  root: SourceNode,
  body: readonly Statement[],
  language: Language,
  isRead: Shared['isRead'] = () => true,
): Graph {
  const graph: Graph = { routines: [], routineOf: new Map(), useOf: new Map(), cutShort: [] };
  const names = new Names(graph, language);
  new RoutineWalk({ graph, names, isRead }, root, { callback: false }, {}).finish(body);
  names.bind();
  return graph;
}

class RoutineWalk implements Nested {
  private readonly routine: Routine;
  private readonly jumps: Jumps;
  private scope: Scope;
  /** The points from which control falls into whatever comes next. */
  private open: Point[];

  constructor(
    private readonly shared: Shared,
    node: SourceNode,
    routine: Omit<Routine, 'points' | 'work'>,
    scope: Omit<Scope, 'routine'>,
  ) {
    this.routine = { ...routine, points: [], work: 0 };
    this.scope = { ...scope, routine: this.routine };
    this.open = [addPoint(this.routine, node)];
    this.jumps = new Jumps(addPoint(this.routine));
    shared.graph.routines.push(this.routine);
    const code = routine.function ?? routine.type;
    if (code) shared.graph.routineOf.set(code, this.routine);
  }

  finish(body: readonly Statement[]): void {
    for (const statement of body) this.statement(statement);
    this.jumps.leave(this.open, { how: 'return' });
    this.jumps.finish(exitOf(this.routine));
  }

  function(code: FunctionCode, host: Point, callback: boolean): void {
    const scope = { parent: this.scope, owner: code.owner };
    const walk = new RoutineWalk(this.shared, code.node, { function: code, host, callback }, scope);
    const accesses = walk.at(entryOf(walk.routine));
    code.parameters.forEach((parameter, index) => {
      const { name, node, pattern, type } = parameter;
      accesses.read(parameter.value);
      accesses.write(pattern ?? { kind: 'name', name, node }, {
        given: { kind: 'parameter', index, parameter },
        picks: [],
        replaces: true,
        declare: (each) => this.shared.names.declare(walk.scope, each, 'parameter', pattern ? undefined : type),
      });
    });
    walk.routine.unread = !this.shared.isRead(code);
    walk.finish(walk.routine.unread ? [] : code.body);
  }

  block(body: Statement[]): void {
    this.scoped(() => body.forEach((statement) => this.statement(statement)));
  }

  private type(code: TypeCode, host: Point): void {
    const scope = { parent: this.scope, owner: code.name, fields: new Set(code.fields.map((field) => field.name)) };
    const walk = new RoutineWalk(this.shared, code.node, { type: code, host, callback: false }, scope);
    for (const { name, node, value } of code.fields) {
      const target: Expression = { kind: 'member', node, name, object: { kind: 'self', node } };
      walk.at(walk.step(node, undefined, value)).write(target, { given: givenBy(value), picks: [], replaces: true });
    }
    walk.finish(code.body);
  }

  private at(point: Point): Accesses {
    return new Accesses(this.shared.names, this, this.scope, point);
  }

  private scoped(build: () => void): void {
    const outer = this.scope;
    this.scope = { parent: outer, routine: this.routine };
    build();
    this.scope = outer;
  }

  /** Adds a point that reads `values`. Statements inside those values run before it. */
  private step(node?: SourceNode, statement?: Statement, ...values: (Expression | undefined)[]): Point {
    const point = addPoint(this.routine, node, statement);
    if (values.length > 0) {
      const accesses = this.at(point);
      for (const value of values) accesses.read(value);
    }
    connect(this.open, point);
    this.open = [point];
    if (node) this.jumps.mayThrow(point);
    return point;
  }

  /** Builds `body` as reached from `from`, and gives the points at which it ends. */
  private branch(from: Point[], body: Statement[] = []): Point[] {
    this.open = from;
    this.block(body);
    return this.open;
  }

  private introduce(point: Point, target: Expression, given: Given, type?: string, hoisted = false): void {
    const { names } = this.shared;
    const scope = hoisted || names.language.scope === 'function' ? routineScope(this.scope) : this.scope;
    const everywhere = hoisted || given.kind === 'declaration';
    const declare = (name: string): void =>
      names.declare(scope, name, 'local', target.kind === 'name' ? type : undefined, everywhere);
    const replaces = !hoisted || given.kind !== 'nothing';
    this.at(point).write(target, { given, picks: [], replaces, declare });
  }

  private statement(statement: Statement, labels: string[] = []): void {
    const { node } = statement;
    switch (statement.kind) {
      case 'expression':
        return void this.step(node, statement, statement.value);
      case 'declare': {
        const { target, value, type, hoisted } = statement;
        return this.introduce(this.step(node, statement, value), target, givenBy(value), type, hoisted);
      }
      case 'block':
        return this.block(statement.body);
      case 'if':
        return this.scoped(() => {
          statement.setup?.forEach((each) => this.statement(each));
          const test = this.step(node, statement, statement.test);
          this.open = [...this.branch([test], statement.then), ...this.branch([test], statement.otherwise)];
        });
      case 'loop':
        return this.scoped(() => this.loop(statement, labels));
      case 'each':
        return this.scoped(() => this.each(statement, labels));
      case 'switch':
        return this.scoped(() => this.switch(statement, labels));
      case 'try':
        return this.try(statement);
      case 'return':
      case 'throw':
        this.jumps.leave([this.step(node, statement, statement.value)], { how: statement.kind });
        this.open = [];
        return;
      case 'jump':
        this.jumps.leave([this.step(node, statement)], statement);
        this.open = [];
        return;
      case 'label':
        return this.label(statement, labels);
      case 'defer':
        return this.defer(statement);
      default:
        return this.declaration(statement);
    }
  }

  private declaration(statement: Of<'function' | 'type' | 'import' | 'namespace'>): void {
    const { node } = statement;
    const point = this.step(node, statement);
    const introduce = (name: string): void =>
      this.introduce(point, { kind: 'name', name, node }, { kind: 'declaration', statement });
    if (statement.kind === 'function') {
      const code = statement.function;
      if (code.name && !code.owner && !this.routine.type) introduce(code.name);
      this.function(code, point, false);
    } else if (statement.kind === 'type') {
      introduce(statement.type.name);
      this.type(statement.type, point);
    } else if (statement.kind === 'import') {
      for (const { local } of statement.import.bindings) if (local !== '*') introduce(local);
    }
  }

  private loop(loop: Of<'loop'>, labels: string[]): void {
    loop.setup?.forEach((each) => this.statement(each));
    const start = this.step();
    let test = loop.testsLast ? undefined : this.step(loop.node, loop, loop.test);
    const { breaks, continues } = this.jumps.within('loop', labels, () => this.block(loop.body));
    this.branch([...this.open, ...continues], loop.update);
    test ??= this.step(loop.node, loop, loop.test);
    connect(this.open, start);
    const endless = !loop.test || (loop.test.kind === 'literal' && /^(?:true|1)$/i.test(loop.test.text));
    this.open = [...this.branch(endless ? [] : [test], loop.otherwise), ...breaks];
  }

  private each(loop: Of<'each'>, labels: string[]): void {
    const head = this.step(loop.node, loop, loop.over);
    this.introduce(head, loop.target, { kind: 'element', of: loop.over }, loop.type);
    const { breaks, continues } = this.jumps.within('loop', labels, () => this.block(loop.body));
    connect([...this.open, ...continues], head);
    this.open = [...this.branch([head], loop.otherwise), ...breaks];
  }

  private switch(statement: Of<'switch'>, labels: string[]): void {
    statement.setup?.forEach((each) => this.statement(each));
    const head = this.step(statement.node, statement, statement.subject);
    const ends: Point[] = statement.cases.some((each) => each.tests.length === 0) ? [] : [head];
    let falling: Point[] = [];
    const { breaks } = this.jumps.within(statement.breakable ? 'switch' : 'label', labels, () => {
      for (const each of statement.cases) {
        const build = (): void => {
          this.open = [head];
          const point = this.step(each.node, undefined, ...each.tests);
          if (each.binds) this.introduce(point, each.binds, givenBy(statement.subject));
          this.open = [point, ...falling];
          // Where paths meet, so that a long run of empty cases stays linear.
          if (falling.length > 0) this.step();
          for (const inner of each.body) this.statement(inner);
        };
        // Cases that fall through share one scope.
        if (each.fallsThrough && !each.binds) build();
        else this.scoped(build);
        falling = each.fallsThrough ? this.open : [];
        if (!each.fallsThrough) for (const end of this.open) ends.push(end);
      }
    });
    this.open = [...ends, ...falling, ...breaks];
  }

  private try(statement: Of<'try'>): void {
    const head = this.step(statement.node, statement);
    const attempt = (): void => {
      if (statement.catches.length === 0) {
        this.jumps.mayThrow(head);
        return this.block(statement.body);
      }
      const thrown = this.jumps.catching(() => this.block(statement.body));
      const ends = [this.branch(this.open, statement.otherwise)];
      this.open = [head, ...thrown];
      const failure = this.step();
      for (const { node, name, body } of statement.catches) {
        this.scoped(() => {
          this.open = [failure];
          const point = this.step(node);
          if (name) this.introduce(point, { kind: 'name', name, node }, { kind: 'nothing' });
          ends.push(this.branch([point], body));
        });
      }
      this.open = ends.flat();
    };
    if (!statement.finally) return attempt();
    const held = this.jumps.holding(attempt);
    const completes = this.open.length > 0;
    const ends = this.branch([...this.open, ...held.points], statement.finally);
    for (const jump of held.jumps) this.jumps.leave(ends, jump);
    this.open = completes ? ends : [];
  }

  private label(statement: Of<'label'>, labels: string[]): void {
    this.jumps.mark(statement.label, this.step(statement.node, statement));
    const all = [...labels, statement.label];
    const { breaks } = this.jumps.within('label', all, () => {
      statement.body.forEach((each, position) => this.statement(each, position === 0 ? all : []));
    });
    this.open = [...this.open, ...breaks];
  }

  private defer(statement: Of<'defer'>): void {
    const point = this.step(statement.node, statement);
    this.open = [];
    const start = this.step();
    this.jumps.defer(start, this.branch([start], statement.body), this.scope === routineScope(this.scope));
    this.open = [point];
  }
}

function givenBy(value: Expression | undefined): Given {
  return value ? { kind: 'value', value } : { kind: 'nothing' };
}
