import type { SourceNode } from '../../syntax/source-node.js';
import { capturing, declare, ifChain, inOrder, operation } from '../builders.js';
import type { Case, Expression, Statement } from '../code.js';
import { evaluated, forTypes, lastChild, noStatement } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { declarations } from './declarations.js';
import { capturesOf } from './expressions.js';

/** The conditions of `if`, `guard` and `while`, between commas. `let a = b` declares, and then tests `a`. */
function conditions(node: SourceNode, lower: Lowerer): { setup: Statement[]; test: Expression } {
  const groups: SourceNode[][] = [[]];
  let depth = 0;
  for (const part of inOrder(node)) {
    depth += Number(part.type === '(') - Number(part.type === ')');
    if (part.type === ',' && depth === 0) groups.push([]);
    else if (part.fieldName !== undefined) groups.at(-1)?.push(part);
  }
  const setup: Statement[] = [];
  const tests = groups.map((group) => {
    const equals = group.findIndex((part) => part.type === '=');
    const names = (equals < 0 ? [] : group.slice(0, equals)).flatMap(capturesOf);
    const value = lower.part(
      node,
      equals < 0 ? group.find((part) => part.type !== 'value_binding_pattern') : group[equals + 1],
    );
    const target = capturing(node, names, true);
    if (!target) return value;
    setup.push(declare(names[0] ?? node, target, value));
    return operation(target.node, 'is', [target]);
  });
  return { setup, test: tests.length === 1 && tests[0] ? tests[0] : operation(node, '&&', tests) };
}

function branches(node: SourceNode, lower: Lowerer): { then: Statement[]; otherwise: Statement[] } {
  const split = node.child('else')?.start ?? node.end;
  const bodies = node.childrenOfType('statements', 'if_statement').filter((body) => !body.fieldName);
  return {
    then: lower.body(bodies.find((body) => body.start < split)),
    otherwise: lower.body(bodies.find((body) => body.start > split)),
  };
}

function branch(node: SourceNode, lower: Lowerer): Case {
  const patterns = node.childrenOfType('switch_pattern');
  const names = patterns.filter((pattern) => /\b(?:let|var)\b/.test(pattern.text)).flatMap(capturesOf);
  const tests = patterns.map((pattern) => {
    const value = pattern.children[0]?.children[0];
    return value?.text === pattern.text && value.type !== 'wildcard_pattern'
      ? lower.expression(value)
      : operation(pattern, 'pattern', []);
  });
  const guard = node.children.find((_, at) => node.children[at - 1]?.type === 'where_keyword');
  if (guard) tests.push(lower.expression(guard));
  return {
    node,
    tests,
    binds: capturing(node, names, false),
    body: lower.body(node.child('statements')),
    fallsThrough: node.hasToken('fallthrough'),
  };
}

/** A label stands before its statement, as a sibling. */
const sequence: StatementRule = (node, lower) => ({
  kind: 'block',
  node,
  body: node.children.flatMap((child, at): Statement[] => {
    const [before, body] = [node.children[at - 1], lower.statement(child)];
    return before?.type === 'statement_label'
      ? [{ kind: 'label', node: before, label: before.text.slice(0, -1), body }]
      : body;
  }),
});

export const statements: Record<string, StatementRule> = {
  ...declarations,
  ...forTypes('source_file statements', sequence),
  ...forTypes(
    'statement_label enum_entry directive diagnostic shebang_line typealias_declaration associatedtype_declaration operator_declaration precedence_group_declaration macro_declaration',
    noStatement,
  ),
  call_expression(node, lower) {
    const deferred =
      node.children[0]?.text === 'defer' ? node.child('call_suffix')?.child('lambda_literal') : undefined;
    return deferred
      ? { kind: 'defer', node, body: lower.body(deferred.child('statements')) }
      : evaluated(lower.expression(node));
  },
  if_statement: (node, lower) => ({ kind: 'if', node, ...conditions(node, lower), ...branches(node, lower) }),
  // What a guard declares lives on after it.
  guard_statement(node, lower) {
    const { setup, test } = conditions(node, lower);
    return [...setup, { kind: 'if', node, test, ...branches(node, lower) }];
  },
  ...forTypes<StatementRule>('while_statement repeat_while_statement', (node, lower) => {
    const { setup, test } = conditions(node, lower);
    return {
      kind: 'loop',
      node,
      setup,
      test,
      testsLast: node.hasToken('repeat'),
      body: lower.body(node.child('statements')),
    };
  }),
  for_statement(node, lower) {
    const [filter, body] = [node.child('where_clause'), lower.body(node.child('statements'))];
    return {
      kind: 'each',
      node,
      target: lower.field(node, 'item'),
      over: lower.field(node, 'collection'),
      body: filter ? ifChain(filter, [{ node: filter, test: lastChild(filter, lower), body }], []) : body,
    };
  },
  switch_statement: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'expr'),
    cases: node.childrenOfType('switch_entry').map((entry) => branch(entry, lower)),
    breakable: true,
  }),
  do_statement: (node, lower) => ({
    kind: 'try',
    node,
    body: lower.body(node.child('statements')),
    catches: node.childrenOfType('catch_block').map((clause) => ({
      node: clause,
      name: clause.fields('error').flatMap(capturesOf)[0]?.text ?? 'error',
      body: lower.body(clause.child('statements')),
    })),
  }),
  control_transfer_statement(node, lower) {
    const result = node.field('result');
    if (node.child('throw_keyword')) return { kind: 'throw', node, value: lastChild(node, lower) };
    const how = node.tokens[0]?.type;
    return how === 'break' || how === 'continue'
      ? { kind: 'jump', node, how, label: result?.text }
      : { kind: 'return', node, value: lower.optional(result) };
  },
};
