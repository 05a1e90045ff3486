import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  hole,
  interpolated,
  joined,
  list,
  member,
  named,
  operation,
  unnamed,
  type Hole,
} from '../builders.js';
import type { Expression } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import { binary, firstChild, forTypes, increment, name, noValue, positional, ternary, text, unary } from '../forms.js';
import { nothing, type ExpressionRule, type Lowerer } from '../lower.js';

const all = (nodes: readonly SourceNode[], lower: Lowerer): Expression[] => nodes.map((node) => lower.expression(node));

function holes(node: SourceNode, lower: Lowerer): Hole[] {
  return (
    node.children
      .filter((part) => !part.type.endsWith('_content'))
      // The grammar counts the spaces before an expansion as part of it.
      .map((part) => ({
        ...hole(part, lower.expression(part)),
        start: part.start + Math.max(0, part.text.search(/[$`]/)),
      }))
  );
}

const decode = (raw: string): string => raw.replace(/\\(?:\n|([$`"\\]))/g, '$1');

const expansion: ExpressionRule = (node, lower) => {
  const [subject, ...rest] = node.children;
  const mark = node.field('operator');
  const value = lower.part(node, subject);
  if (!mark) return value;
  const operands = all(rest, lower);
  if (subject && mark.start < subject.start) return operation(node, mark.text, [value]);
  const other = operands.length === 1 && operands[0] ? operands[0] : joined(node, operands);
  if (/^:?-$/.test(mark.text)) return { kind: 'choice', node, options: [value, other] };
  if (/^:?=$/.test(mark.text)) return assign(node, value, { kind: 'choice', node, options: [value, other] });
  if (/^:?\?$/.test(mark.text)) return value;
  if (/^:?\+$/.test(mark.text)) return { kind: 'choice', node, test: value, options: [other, text(node, '')] };
  if (!/^[%#/,^]/.test(mark.text) || rest.some((part) => /[*?[]/.test(part.text)))
    return operation(node, mark.text, [value, ...operands]);
  if (mark.text.startsWith('/') && operands.length === 1) operands.push(text(node, ''));
  return call(node, member(node, value, mark.text.charAt(0)), unnamed(operands));
};

/** Variables set for one command, and what is redirected into it, are further arguments. */
function command(node: SourceNode, lower: Lowerer): Expression {
  const written = node.field('name')?.children[0];
  const callee = written?.type === 'word' ? named(written, written.text) : lower.part(node, written);
  const set = node
    .childrenOfType('variable_assignment')
    .map((one) => ({ name: one.field('name')?.text, value: valueOf(one, lower) }));
  return call(node, callee, [...positional([...node.fields('argument'), ...node.fields('redirect')], lower), ...set]);
}

export function valueOf(assignment: SourceNode, lower: Lowerer): Expression {
  return lower.optional(assignment.field('value')) ?? text(assignment, '');
}

/** In arithmetic, a bare word is a variable. */
const word: ExpressionRule = (node) => {
  let outer = node.parent;
  while (outer?.type.endsWith('_expression')) outer = outer.parent;
  const counts = outer !== node.parent && outer?.type !== 'test_command' && /^[a-z_]\w*$/i.test(node.text);
  return counts ? name(node) : text(node, node.text.replace(/\\([^])/g, '$1'));
};

export const expressions: Record<string, ExpressionRule> = {
  ...forTypes('variable_name special_variable_name', name),
  ...forTypes('word number regex extglob_pattern test_operator brace_expression', word),
  raw_string: (node) => text(node, node.text.slice(1, -1)),
  ansi_c_string: (node) => text(node, decodeEscapes(node.text.slice(2, -1))),
  string: (node, lower) =>
    interpolated(node, { start: node.start + 1, end: node.end - 1, holes: holes(node, lower), decode }),
  heredoc_body: (node, lower) =>
    interpolated(node, { start: node.start, end: node.end, holes: holes(node, lower), decode }),
  concatenation: (node, lower) => joined(node, all(node.children, lower)),
  expansion,
  subscript: (node, lower) => ({
    kind: 'index',
    node,
    object: lower.field(node, 'name'),
    key: lower.field(node, 'index'),
  }),
  array: (node, lower) => list(node, all(node.children, lower)),
  variable_assignment: (node, lower) =>
    assign(node, lower.field(node, 'name'), valueOf(node, lower), node.hasToken('+=') ? '+=' : '='),
  command,
  ...forTypes<ExpressionRule>('command_substitution process_substitution', (node, lower) =>
    node.children.length === 1
      ? firstChild(node, lower)
      : { kind: 'block', node, body: lower.statements(node.children) },
  ),
  // Each command of a pipeline takes the output of the one before, as a last argument. Long ones stay side by side.
  pipeline(node, lower) {
    const stages = all(node.children, lower);
    if (stages.length > 20 || stages.length === 0) return operation(node, '|', stages);
    return stages.reduce((input, stage) =>
      stage.kind === 'call'
        ? { ...stage, items: [...stage.items, { name: 'stdin', value: input }] }
        : operation(node, '|', [input, stage]),
    );
  },
  redirected_statement(node, lower) {
    const body = lower.optional(node.field('body')) ?? nothing(node);
    const redirects = node.children.filter((child) => child.fieldName !== 'body');
    if (body.kind !== 'call') return operation(node, 'redirect', [body, ...all(redirects, lower)]);
    const fed = redirects.filter(
      (redirect) => !redirect.text.includes('/dev/null') || redirect.type !== 'file_redirect',
    );
    return {
      ...body,
      items: [...body.items, ...fed.map((redirect) => ({ name: 'redirect', value: lower.expression(redirect) }))],
    };
  },
  ...forTypes<ExpressionRule>(
    'file_redirect heredoc_redirect herestring_redirect test_command arithmetic_expansion unset_command',
    (node, lower) =>
      operation(
        node,
        node.tokens[0]?.text ?? '',
        all(
          node.children.filter((child) => !/^heredoc_(?:start|end)$/.test(child.type)),
          lower,
        ),
      ),
  ),
  ...forTypes('binary_expression list', binary({ join: [] })),
  ...forTypes('unary_expression negated_command', unary),
  postfix_expression: (node, lower) => increment(node, firstChild(node, lower)),
  ternary_expression: ternary,
  ...forTypes('simple_expansion translated_string parenthesized_expression', firstChild),
  file_descriptor: noValue,
};
