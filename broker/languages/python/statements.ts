import type { SourceNode } from '../../syntax/source-node.js';
import { call, findAll, functionStatement, ifChain, list, named, operation, variable } from '../builders.js';
import { pathOf } from '../children.js';
import type { Annotation, Case, Statement, Variable } from '../code.js';
import {
  block,
  dotted,
  evaluated,
  firstChild,
  forTypes,
  jump,
  leaving,
  name,
  noStatement,
  positional,
} from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { parameters, receiverOf, tupleOf, typeOf } from './expressions.js';

function decorators(definition: SourceNode, lower: Lowerer): Annotation[] {
  if (definition.parent?.type !== 'decorated_definition') return [];
  return definition.parent.childrenOfType('decorator').map((node) => {
    const value = firstChild(node, lower);
    const [callee, given] = value.kind === 'call' ? [value.callee, value.items] : [value, []];
    return { node, name: pathOf(callee)?.join('.') ?? callee.node.text, items: given };
  });
}

const definition: StatementRule = (node, lower) => {
  const written = node.field('name')?.text;
  return functionStatement(node, {
    name: written === '__init__' ? 'constructor' : written,
    parameters: parameters(node.field('parameters'), lower).slice(receiverOf(node) ? 1 : 0),
    returns: typeOf(node.field('return_type')),
    annotations: decorators(node, lower),
    modifiers: node.hasToken('async') ? ['async'] : [],
    body: lower.body(node.field('body')),
  });
};

/** The attributes that a class's methods set on `self`. Their values stay in those methods. */
function instanceFields(body: SourceNode): Variable[] {
  return findAll(body, (node) => node.type === 'assignment' || node.type === 'class_definition').flatMap((node) => {
    const target = node.field('left');
    if (target?.type !== 'attribute' || target.field('object')?.text !== 'self') return [];
    return [variable(node, target.field('attribute')?.text, { type: typeOf(node.field('type')) })];
  });
}

const classDefinition: StatementRule = (node, lower) => {
  const members = node.field('body') ?? node;
  const fields = new Map<string, Variable>();
  const body = members.children.flatMap((child) => {
    const set = child.type === 'expression_statement' ? child.child('assignment') : undefined;
    const target = set?.field('left');
    if (!set || target?.type !== 'identifier' || fields.has(target.text)) return lower.statement(child);
    const value = lower.optional(set.field('right'));
    const modifiers = target.text === target.text.toUpperCase() ? ['static'] : [];
    fields.set(target.text, variable(set, target.text, { type: typeOf(set.field('type')), value, modifiers }));
    return [];
  });
  for (const field of instanceFields(members)) if (!fields.has(field.name)) fields.set(field.name, field);
  const bases = (node.field('superclasses')?.children ?? [])
    .filter((base) => base.type !== 'keyword_argument')
    .map((base) => base.text);
  const form = bases.some((base) => /(?:Enum|Choices)$/.test(base)) ? 'enum' : 'class';
  const typeName = node.field('name')?.text ?? '';
  return {
    kind: 'type',
    node,
    type: {
      node,
      name: typeName,
      form,
      bases,
      annotations: decorators(node, lower),
      fields: [...fields.values()],
      body,
    },
  };
};

function imported(node: SourceNode): { name: string; local: string }[] {
  return node.fields('name').map((part) => {
    const written = (part.field('name') ?? part).text;
    return { name: written, local: part.field('alias')?.text ?? written };
  });
}

/** Imports under `if TYPE_CHECKING:` never run. */
function importStatement(node: SourceNode, module: string, bindings: { name: string; local: string }[]): Statement {
  const typesOnly = node.parent?.parent?.field('condition')?.text.endsWith('TYPE_CHECKING');
  return { kind: 'import', node, import: { node, module, bindings, ...(typesOnly && { typesOnly }) } };
}

function elseOf(node: SourceNode, lower: Lowerer): Statement[] | undefined {
  const clause = node.child('else_clause');
  return clause && lower.body(clause.field('body'));
}

function matchCase(node: SourceNode, lower: Lowerer): Case {
  const patterns = node.childrenOfType('case_pattern');
  const leaves = patterns.flatMap((pattern) =>
    findAll(pattern, (part) => ['dotted_name', 'identifier', 'string', 'integer'].includes(part.type)),
  );
  // The first name of `Point(x=a)` and of `x=a` is not a variable.
  const labels = (leaf: SourceNode): boolean =>
    /^(?:class|keyword)_pattern$/.test(leaf.parent?.type ?? '') && leaf.parent?.children[0] === leaf;
  const captures = (leaf: SourceNode): boolean =>
    leaf.type === 'identifier' || (leaf.type === 'dotted_name' && leaf.children.length === 1);
  const parts = leaves.filter((leaf) => !labels(leaf));
  const tests = parts
    .filter((leaf) => !captures(leaf))
    .map((leaf) => (leaf.type === 'dotted_name' ? dotted(leaf, leaf.text) : lower.expression(leaf)));
  const guard = node.field('guard');
  if (guard) tests.push(firstChild(guard, lower));
  if (tests.length === 0 && !patterns.every((pattern) => /^\w+$/.test(pattern.text)))
    tests.push(operation(node, 'pattern', []));
  const bound = parts.filter(captures).map(name);
  return {
    node,
    tests,
    binds: bound.length > 0 ? list(node, bound) : undefined,
    body: lower.body(node.field('consequence')),
    fallsThrough: false,
  };
}

export const statements: Record<string, StatementRule> = {
  ...forTypes('module block', block),
  ...forTypes('pass_statement future_import_statement type_alias_statement', noStatement),
  expression_statement(node, lower) {
    const [only] = node.children;
    // A string that stands alone is documentation.
    if (only?.type === 'string' || only?.type === 'concatenated_string') return [];
    const type = only?.type === 'assignment' ? typeOf(only.field('type')) : undefined;
    if (only && type && only.field('left')?.type === 'identifier') {
      const value = lower.optional(only.field('right'));
      return { kind: 'declare', node, target: lower.field(only, 'left'), type, value, constant: false, hoisted: true };
    }
    return evaluated(tupleOf(node, node.children, lower));
  },
  ...forTypes<StatementRule>(
    'assert_statement delete_statement global_statement nonlocal_statement exec_statement',
    (node, lower) =>
      evaluated(
        operation(
          node,
          node.tokens[0]?.text ?? '',
          node.children.map((child) => lower.expression(child)),
        ),
      ),
  ),
  print_statement: (node, lower) =>
    evaluated(call(node, named(node, 'print'), positional(node.fields('argument'), lower))),
  if_statement: (node, lower) =>
    ifChain(
      node,
      [node, ...node.childrenOfType('elif_clause')].map((branch) => ({
        node: branch,
        test: lower.field(branch, 'condition'),
        body: lower.body(branch.field('consequence')),
      })),
      elseOf(node, lower) ?? [],
    ),
  while_statement: (node, lower) => ({
    kind: 'loop',
    node,
    test: lower.field(node, 'condition'),
    body: lower.body(node.field('body')),
    otherwise: elseOf(node, lower),
  }),
  for_statement: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'left'),
    over: lower.field(node, 'right'),
    body: lower.body(node.field('body')),
    otherwise: elseOf(node, lower),
  }),
  match_statement: (node, lower) => ({
    kind: 'switch',
    node,
    subject: tupleOf(node, node.fields('subject'), lower),
    cases:
      node
        .field('body')
        ?.childrenOfType('case_clause')
        .map((clause) => matchCase(clause, lower)) ?? [],
    breakable: false,
  }),
  try_statement(node, lower) {
    const last = node.child('finally_clause');
    return {
      kind: 'try',
      node,
      body: lower.body(node.field('body')),
      catches: node.childrenOfType('except_clause').map((clause) => ({
        node: clause,
        name: (clause.child('as_pattern') ?? clause).field('alias')?.text,
        body: lower.body(clause.child('block')),
      })),
      otherwise: elseOf(node, lower),
      finally: last && lower.body(last.child('block')),
    };
  },
  with_statement(node, lower) {
    const resources = node.child('with_clause')?.children.map((item) => evaluated(lower.field(item, 'value'))) ?? [];
    return { kind: 'try', node, body: [...resources, ...lower.body(node.field('body'))], catches: [] };
  },
  return_statement: leaving('return'),
  raise_statement: leaving('throw'),
  break_statement: jump('break'),
  continue_statement: jump('continue'),
  decorated_definition: (node, lower) => lower.statement(node.field('definition')),
  function_definition: definition,
  class_definition: classDefinition,
  import_statement: (node) =>
    imported(node).map(({ name: module, local }) => importStatement(node, module, [{ name: '*', local }])),
  import_from_statement: (node) =>
    importStatement(
      node,
      node.field('module_name')?.text ?? '',
      node.child('wildcard_import') ? [{ name: '*', local: '*' }] : imported(node),
    ),
};
