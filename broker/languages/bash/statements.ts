import type { SourceNode } from '../../syntax/source-node.js';
import {
  findAll,
  functionStatement,
  ifChain,
  importing,
  list,
  operation,
  returningLast,
  variable,
} from '../builders.js';
import type { Expression } from '../code.js';
import { block, evaluated, firstChild, forLoop, forTypes } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { valueOf } from './expressions.js';

function testOf(parent: SourceNode, commands: SourceNode[], lower: Lowerer): Expression {
  return commands.length === 1
    ? lower.part(parent, commands[0])
    : { kind: 'block', node: parent, body: lower.statements(commands) };
}

const conditional: StatementRule = (node, lower) => {
  const branches = [node, ...node.childrenOfType('elif_clause')].map((branch) => {
    const split = branch.tokens.find((token) => token.type === 'then')?.start ?? branch.end;
    const own = branch.children.filter((child) => !child.type.endsWith('_clause'));
    const test = testOf(
      branch,
      own.filter((child) => child.start < split),
      lower,
    );
    return { node: branch, test, body: lower.statements(own.filter((child) => child.start > split)) };
  });
  return ifChain(node, branches, lower.statements(node.child('else_clause')?.children ?? []));
};

/** Commands that other languages have statements for. */
const builtin: StatementRule = (node, lower) => {
  const [called, first] = [node.field('name')?.text, node.field('argument')];
  if (called === 'break' || called === 'continue') return { kind: 'jump', node, how: called };
  if (called === 'return' || called === 'exit')
    return { kind: called === 'exit' ? 'throw' : 'return', node, value: lower.optional(first) };
  const file = called === 'source' || called === '.' ? lower.optional(first) : undefined;
  return file?.kind === 'text'
    ? importing(node, /^[./]/.test(file.text) ? file.text : `./${file.text}`, '*')
    : evaluated(lower.expression(node));
};

/** A function's parameters are the positions that it reads, and its value is what it prints last. */
const definition: StatementRule = (node, lower) => {
  const read = findAll(node, (part) => part.type === 'variable_name' && /^[1-9]$/.test(part.text));
  const count = read.reduce((most, part) => Math.max(most, Number(part.text)), 0);
  return functionStatement(node, {
    name: node.field('name')?.text,
    parameters: Array.from({ length: count }, (_, at) => variable(node, String(at + 1))),
    body: returningLast(lower.body(node.field('body'))),
  });
};

export const statements: Record<string, StatementRule> = {
  ...forTypes('program compound_statement do_group subshell', block),
  variable_assignments: (node, lower) => lower.statements(node.children),
  command: builtin,
  declaration_command: (node, lower) =>
    node.childrenOfType('variable_assignment').flatMap((one) =>
      node.hasToken('export') || one.hasToken('+=')
        ? lower.statement(one)
        : {
            kind: 'declare',
            node: one,
            target: lower.field(one, 'name'),
            value: valueOf(one, lower),
            constant: node.hasToken('readonly'),
            hoisted: true,
          },
    ),
  // `a && b` runs `b` only if `a` succeeds.
  list(node, lower) {
    const body = lower.body(node.children.at(-1));
    const [then, otherwise] = node.hasToken('&&') ? [body, []] : [[], body];
    return { kind: 'if', node, test: firstChild(node, lower), then, otherwise };
  },
  redirected_statement(node, lower) {
    const body = node.field('body');
    if (!body || body.type === 'command' || body.type === 'pipeline') return evaluated(lower.expression(node));
    return [...lower.statements(node.fields('redirect')), ...lower.statement(body)];
  },
  function_definition: definition,
  if_statement: conditional,
  while_statement(node, lower) {
    const test = testOf(node, node.fields('condition'), lower);
    return {
      kind: 'loop',
      node,
      test: node.hasToken('until') ? operation(test.node, '!', [test]) : test,
      body: lower.body(node.field('body')),
    };
  },
  for_statement: (node, lower) => ({
    kind: 'each',
    node,
    target: lower.field(node, 'variable'),
    over: list(
      node,
      node.fields('value').map((value) => lower.expression(value)),
    ),
    body: lower.body(node.field('body')),
  }),
  c_style_for_statement: forLoop('initializer'),
  case_statement: (node, lower) => ({
    kind: 'switch',
    node,
    subject: lower.field(node, 'value'),
    cases: node.childrenOfType('case_item').map((item) => ({
      node: item,
      tests: item.fields('value').flatMap((test) => (test.text === '*' ? [] : [lower.expression(test)])),
      body: lower.statements(item.children.filter((child) => child.fieldName !== 'value')),
      fallsThrough: item.field('fallthrough') !== undefined,
    })),
    breakable: false,
  }),
};
