import type { SourceNode } from '../../syntax/source-node.js';
import type { Case, Statement } from '../code.js';
import * as forms from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { functionCode, typeStatement } from './declarations.js';

function declared(node: SourceNode, declarator: SourceNode, owner: SourceNode, lower: Lowerer): Statement {
  const type = owner.field('type')?.text;
  return {
    kind: 'declare',
    node,
    target: lower.field(declarator, 'name'),
    type: type === 'var' ? undefined : type,
    value: lower.optional(declarator.field('value')),
    constant: owner.child('modifiers')?.hasToken('final') ?? false,
  };
}

const declaration: StatementRule = (node, lower) =>
  node
    .fields('declarator')
    .map((declarator, _, all) => declared(all.length > 1 ? declarator : node, declarator, node, lower));

const importStatement: StatementRule = (node) => {
  const module = node.children[0]?.text ?? '';
  const local = node.child('asterisk') ? '*' : module.slice(module.lastIndexOf('.') + 1);
  return { kind: 'import', node, import: { node, module, bindings: [{ name: '*', local }] } };
};

function branch(node: SourceNode, lower: Lowerer): Case {
  const labels = node.childrenOfType('switch_label');
  const tests = labels.flatMap((label) => label.children);
  const bound = tests
    .find((test) => test.type === 'pattern')
    ?.child('type_pattern')
    ?.child('identifier');
  return {
    node,
    tests: labels.some((label) => label.hasToken('default'))
      ? []
      : tests.map((test) => (test.type === 'pattern' ? forms.literal(test) : lower.expression(test))),
    binds: lower.optional(bound),
    body: lower.statements(node.children.filter((child) => child.type !== 'switch_label')),
    fallsThrough: node.type === 'switch_block_statement_group',
  };
}

const tryStatement: StatementRule = (node, lower) => {
  const resources = (node.field('resources')?.children ?? []).filter((resource) => resource.field('name'));
  const finalizer = node.child('finally_clause');
  return {
    kind: 'try',
    node,
    body: [
      ...resources.map((resource) => declared(resource, resource, resource, lower)),
      ...lower.body(node.field('body')),
    ],
    catches: node.childrenOfType('catch_clause').map((handler) => ({
      node: handler,
      name: handler.child('catch_formal_parameter')?.field('name')?.text,
      body: lower.body(handler.field('body')),
    })),
    finally: finalizer && lower.body(finalizer.child('block')),
  };
};

export const statements: Record<string, StatementRule> = {
  ...forms.forTypes('block constructor_body', forms.block),
  ...forms.forTypes('class_declaration interface_declaration enum_declaration record_declaration', typeStatement),
  ...forms.forTypes<StatementRule>(
    'method_declaration constructor_declaration compact_constructor_declaration',
    (node, lower) => ({ kind: 'function', node, function: functionCode(node, lower) }),
  ),
  ...forms.forTypes<StatementRule>('expression_statement assert_statement', (node, lower) => ({
    kind: 'expression',
    node,
    value: forms.firstChild(node, lower),
  })),
  ...forms.forTypes('try_statement try_with_resources_statement', tryStatement),
  ...forms.forTypes('annotation_type_declaration module_declaration', forms.noStatement),
  package_declaration: (node) => ({ kind: 'namespace', node, name: node.children.at(-1)?.text ?? '' }),
  import_declaration: importStatement,
  local_variable_declaration: declaration,
  if_statement: forms.ifElse,
  while_statement: forms.whileLoop(false),
  do_statement: forms.whileLoop(true),
  for_statement: forms.forLoop('init'),
  enhanced_for_statement: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'name'),
    type: node.field('type')?.text,
    over: lower.field(node, 'value'),
    body: lower.body(node.field('body')),
  }),
  switch_expression: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'condition'),
    cases: node.field('body')?.children.map((child) => branch(child, lower)) ?? [],
    breakable: true,
  }),
  yield_statement: (node, lower) => [
    { kind: 'expression', node, value: forms.firstChild(node, lower) },
    { kind: 'jump', node, how: 'break' },
  ],
  return_statement: forms.leaving('return'),
  throw_statement: forms.leaving('throw'),
  break_statement: forms.jump('break'),
  continue_statement: forms.jump('continue'),
  labeled_statement: forms.labelled,
};
