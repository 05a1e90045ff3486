import type { SourceNode } from '../../syntax/source-node.js';
import { findAll, functionStatement, list, operation, returningLast, variable } from '../builders.js';
import type { Case, Expression, Statement, Variable } from '../code.js';
import { block, evaluated, firstChild, forTypes, noStatement } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { capturesOf, items, parameters } from './expressions.js';

/** The test of `if` or `while`, or the negated test of `unless` or `until`. */
function testOf(node: SourceNode, lower: Lowerer): Expression {
  const test = lower.field(node, 'condition');
  return node.type.startsWith('un') ? operation(test.node, '!', [test]) : test;
}

function valueOf(node: SourceNode, lower: Lowerer): Expression | undefined {
  const given = node.child('argument_list');
  return (
    given && (given.children.length === 1 && !given.child('pair') ? firstChild(given, lower) : lower.expression(given))
  );
}

const CLAUSES = ['rescue', 'else', 'ensure'];

/** A body, which may end in `rescue`, `else` and `ensure`. */
const guarded: StatementRule = (node, lower) => {
  const body = lower.statements(node.children.filter((child) => !CLAUSES.includes(child.type)));
  if (!node.child(...CLAUSES)) return { kind: 'block', node, body };
  const [otherwise, last] = [node.child('else'), node.child('ensure')];
  const catches = node.childrenOfType('rescue').map((clause) => ({
    node: clause,
    name: clause.field('variable')?.children[0]?.text,
    body: lower.body(clause.field('body')),
  }));
  return {
    kind: 'try',
    node,
    body,
    catches,
    otherwise: otherwise && lower.body(otherwise),
    finally: last && lower.body(last),
  };
};

function branch(node: SourceNode, lower: Lowerer): Case {
  if (node.type === 'else') return { node, tests: [], body: lower.body(node), fallsThrough: false };
  const body = lower.body(node.field('body'));
  if (node.type === 'when')
    return { node, tests: node.fields('pattern').map((test) => lower.expression(test)), body, fallsThrough: false };
  const guard = node.field('guard');
  const tests = [operation(node, 'pattern', guard ? [testOf(guard, lower)] : [])];
  return { node, tests, binds: list(node, capturesOf(node.field('pattern'))), body, fallsThrough: false };
}

const method: StatementRule = (node, lower) => {
  const written = node.field('name')?.text;
  const body = lower.body(node.field('body'));
  const constructs = written === 'initialize';
  const shared = node.type === 'singleton_method' || node.parent?.parent?.type === 'singleton_class';
  return functionStatement(node, {
    name: constructs ? 'constructor' : written,
    parameters: parameters(node.field('parameters'), lower),
    modifiers: shared ? ['static'] : [],
    body: constructs ? body : returningLast(body),
  });
};

function isConstant(node: SourceNode): boolean {
  return node.type === 'assignment' && node.field('left')?.type === 'constant';
}

/** The fields that `attr_accessor` names and that the constructor sets. */
function instanceFields(members: SourceNode[]): Variable[] {
  const found = members.flatMap((node) => {
    if (node.field('method')?.text.startsWith('attr_'))
      return node.field('arguments')?.childrenOfType('simple_symbol') ?? [];
    if (node.field('name')?.text !== 'initialize') return [];
    return findAll(node, (part) => part.type === 'instance_variable' && part.fieldName === 'left');
  });
  const byName = new Map<string, Variable>();
  for (const node of found)
    if (!byName.has(node.text.slice(1))) byName.set(node.text.slice(1), variable(node, node.text.slice(1)));
  return [...byName.values()];
}

const classOrModule: StatementRule = (node, lower) => {
  const members = node.field('body')?.children ?? [];
  const constants = members
    .filter(isConstant)
    .map((set) =>
      variable(set, set.field('left')?.text, { value: lower.field(set, 'right'), modifiers: ['static', 'final'] }),
    );
  const path = (node.field('name')?.text ?? '').split('::').filter(Boolean).slice(-20);
  const base = node.field('superclass')?.children[0];
  const shape = { node, form: 'class' as const, bases: [], annotations: [], fields: [] };
  const innermost: Statement = {
    kind: 'type',
    node,
    type: {
      ...shape,
      name: path.pop() ?? '',
      bases: base ? [base.text] : [],
      fields: [...constants, ...instanceFields(members)],
      body: lower.statements(members.filter((child) => !isConstant(child))),
    },
  };
  // `class A::B` is `B` inside `A`.
  return path.reduceRight<Statement>(
    (inner, name) => ({ kind: 'type', node, type: { ...shape, name, body: [inner] } }),
    innermost,
  );
};

/** Calls of `Kernel` that other languages have statements for. */
const kernelCall: StatementRule = (node, lower) => {
  const called = node.field('receiver') ? undefined : node.field('method')?.text;
  if (called === 'raise' || called === 'fail') {
    return {
      kind: 'throw',
      node,
      value: { kind: 'list', node, items: items(node.field('arguments')?.children, lower) },
    };
  }
  const body = node.field('block')?.field('body');
  if (called === 'loop' && body) return { kind: 'loop', node, body: lower.body(body) };
  const value = lower.expression(node);
  const given = value.kind === 'call' ? value.items[0]?.value : undefined;
  if ((called !== 'require' && called !== 'require_relative') || given?.kind !== 'text') return evaluated(value);
  const module = called === 'require' || given.text.startsWith('.') ? given.text : `./${given.text}`;
  return { kind: 'import', node, import: { node, module, bindings: [] } };
};

/** In a block, `next` gives the block's value. Only in a loop does it jump. */
function inLoop(node: SourceNode): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (/^(?:while|until|for)/.test(outer.type)) return true;
    if (outer.type === 'block' || outer.type === 'do_block') return outer.parent?.field('method')?.text === 'loop';
  }
  return false;
}

export const statements: Record<string, StatementRule> = {
  ...forTypes('program block_body then else do ensure begin_block end_block', block),
  ...forTypes('body_statement begin', guarded),
  ...forTypes('heredoc_body empty_statement alias undef uninterpreted redo retry', noStatement),
  call: kernelCall,
  identifier: (node, lower) => (node.text === 'raise' ? { kind: 'throw', node } : evaluated(lower.expression(node))),
  assignment: (node, lower) =>
    isConstant(node)
      ? { kind: 'declare', node, target: lower.field(node, 'left'), value: lower.field(node, 'right'), constant: true }
      : evaluated(lower.expression(node)),
  ...forTypes<StatementRule>('if elsif unless if_modifier unless_modifier', (node, lower) => ({
    kind: 'if',
    node,
    test: testOf(node, lower),
    then: lower.body(node.field('consequence') ?? node.field('body')),
    otherwise: lower.body(node.field('alternative')),
  })),
  ...forTypes<StatementRule>('while until while_modifier until_modifier', (node, lower) => ({
    kind: 'loop',
    node,
    test: testOf(node, lower),
    testsLast: node.field('body')?.type === 'begin',
    body: lower.body(node.field('body')),
  })),
  for: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'pattern'),
    over: lower.field(node, 'value'),
    body: lower.body(node.field('body')),
  }),
  ...forTypes<StatementRule>('case case_match', (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.optional(node.field('value')),
    cases: node.childrenOfType('when', 'in_clause', 'else').map((clause) => branch(clause, lower)),
    breakable: false,
  })),
  return: (node, lower) => ({ kind: 'return', node, value: valueOf(node, lower) }),
  ...forTypes<StatementRule>('break next', (node, lower) =>
    inLoop(node)
      ? { kind: 'jump', node, how: node.type === 'next' ? 'continue' : 'break' }
      : { kind: 'return', node, value: valueOf(node, lower) },
  ),
  ...forTypes('method singleton_method', method),
  ...forTypes('class module', classOrModule),
  singleton_class: (node, lower) => lower.body(node.field('body')),
};
