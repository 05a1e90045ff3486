import { wordSet } from '../../../shared/taxonomy/words.js';
import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  entry,
  findAll,
  joined,
  lambda,
  list,
  member,
  named,
  operation,
  parameterFor,
  returningLast,
  variable,
} from '../builders.js';
import type { Expression, Item, Variable } from '../code.js';
import {
  assignment,
  binary,
  firstChild,
  forTypes,
  literal,
  name,
  noValue,
  self,
  ternary,
  text,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';
import { heredoc, string } from './strings.js';

export function items(nodes: readonly SourceNode[] | undefined, lower: Lowerer): Item[] {
  return (nodes ?? []).flatMap((node): Item[] => {
    if (node.type === 'heredoc_body') return [];
    if (node.type === 'pair') {
      const key = node.field('key');
      const value = lower.optional(node.field('value')) ?? named(node, key?.text ?? '');
      return entry(lower.part(node, key), value);
    }
    const spread = node.type.endsWith('splat_argument') || node.type === 'rest_assignment';
    return [spread ? { value: firstChild(node, lower), spread } : { value: lower.expression(node) }];
  });
}

export function parameters(parent: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (parent?.children ?? [])
    .filter((node) => node.fieldName !== 'locals')
    .map((node) =>
      node.type === 'destructured_parameter'
        ? parameterFor(lower.expression(node))
        : variable(node, (node.field('name') ?? node).text, {
            value: lower.optional(node.field('value')),
            modifiers: node.type.includes('splat') ? ['rest'] : [],
          }),
    );
}

function blockOf(node: SourceNode, lower: Lowerer, declared = node.field('parameters')): Expression {
  const implicit = declared ? undefined : /^(?:\{|do)\s*(?:[\w.]+\()?(it|_1)\b/.exec(node.text)?.[1];
  const taken = implicit ? [variable(node, implicit)] : parameters(declared, lower);
  return lambda(node, taken, returningLast(lower.body(node.field('body'))));
}

/** Methods that do something although they take no argument. Any other reads like a field. */
const ACTIONS = wordSet(
  'call chomp delete destroy downcase get join lstrip perform post rstrip save strip to_json upcase',
);
const STATEMENT_LISTS = wordSet('program body_statement block_body then else do begin ensure');

function readsField(node: SourceNode, method: string): boolean {
  if (node.field('arguments') || node.field('block')) return false;
  if (node.fieldName === 'left') return true;
  const unused = STATEMENT_LISTS.has(node.parent?.type ?? '') && node.parent?.children.at(-1) !== node;
  return !unused && !ACTIONS.has(method) && !method.endsWith('!');
}

const methodCall: ExpressionRule = (node, lower) => {
  const method = node.field('method')?.text ?? 'call';
  const receiver = lower.optional(node.field('receiver'));
  const given = items(node.field('arguments')?.children, lower);
  const block = node.field('block');
  if (block) {
    // The block of `fetch` is only its default.
    const fallback = method === 'fetch' && !block.field('parameters') ? block.field('body') : undefined;
    given.push({ value: fallback?.children.length === 1 ? firstChild(fallback, lower) : blockOf(block, lower) });
  }
  if (!receiver) return call(node, named(node, method), given);
  if (method === 'new') return { kind: 'call', node, callee: receiver, items: given, creates: true };
  const scheme = method === 'build' ? /^URI::(HTTPS?)$/.exec(receiver.node.text)?.[1] : undefined;
  if (scheme)
    return {
      kind: 'record',
      node,
      type: 'URL',
      items: [{ name: 'scheme', value: text(node, scheme.toLowerCase()) }, ...given],
    };
  if (method === 'class' && receiver.kind === 'self') return receiver;
  const callee = member(node, receiver, method);
  return readsField(node, method) ? callee : call(node, callee, given);
};

const operator = binary({ join: ['+'], choice: ['||', 'or'] });
const OPERATOR_METHODS = new Map([
  ['%', '%'],
  ['<<', 'append'],
]);

const listOf: ExpressionRule = (node, lower) => ({ kind: 'list', node, items: items(node.children, lower) });

export const expressions: Record<string, ExpressionRule> = {
  ...forTypes('identifier constant super', name),
  global_variable: (node) => named(node, node.text.slice(1)),
  ...forTypes<ExpressionRule>('instance_variable class_variable', (node) =>
    member(node, self(node), node.text.replace(/^@+/, '')),
  ),
  self,
  ...forTypes('integer float complex rational true false nil regex file line encoding', literal),
  ...forTypes('string bare_string bare_symbol delimited_symbol subshell', string),
  heredoc_beginning: heredoc,
  ...forTypes('heredoc_body forward_argument', noValue),
  chained_string: (node, lower) =>
    joined(
      node,
      node.children.map((part) => lower.expression(part)),
    ),
  ...forTypes<ExpressionRule>('simple_symbol character', (node) => text(node, node.text.slice(1))),
  hash_key_symbol: (node) => text(node, node.text),
  scope_resolution(node, lower) {
    const scope = lower.optional(node.field('scope'));
    return scope ? member(node, scope, node.field('name')?.text) : lower.field(node, 'name');
  },
  element_reference(node, lower) {
    const keys = items(node.children.slice(1), lower);
    const key = keys.length === 1 && keys[0] ? keys[0].value : { kind: 'list' as const, node, items: keys };
    return { kind: 'index', node, object: lower.field(node, 'object'), key };
  },
  call: methodCall,
  yield: (node, lower) => call(node, named(node, 'yield'), items(node.children[0]?.children, lower)),
  lambda: (node, lower) => blockOf(node.field('body') ?? node, lower, node.field('parameters')),
  binary(node, lower) {
    const method = OPERATOR_METHODS.get(node.field('operator')?.text ?? '');
    if (!method || (node.field('right')?.type === 'integer' && node.field('left')?.type !== 'string'))
      return operator(node, lower);
    return call(node, member(node, lower.field(node, 'left'), method), [{ value: lower.field(node, 'right') }]);
  },
  // `+"text"` is that text, unfrozen.
  unary: (node, lower) => (node.hasToken('+') ? firstChild(node, lower) : unary(node, lower)),
  range: (node, lower) =>
    operation(
      node,
      '..',
      node.children.map((end) => lower.expression(end)),
    ),
  conditional: ternary,
  rescue_modifier: (node, lower) => ({
    kind: 'choice',
    node,
    options: [lower.field(node, 'body'), lower.field(node, 'handler')],
  }),
  ...forTypes('assignment operator_assignment', assignment),
  ...forTypes<ExpressionRule>('match_pattern test_pattern', (node, lower) =>
    assign(node, list(node, capturesOf(node.field('pattern'))), lower.field(node, 'value')),
  ),
  parenthesized_statements: (node, lower) =>
    node.children.length === 1
      ? firstChild(node, lower)
      : { kind: 'block', node, body: lower.statements(node.children) },
  ...forTypes('block_argument splat_argument pattern in', firstChild),
  ...forTypes(
    'array string_array symbol_array argument_list left_assignment_list right_assignment_list destructured_left_assignment destructured_parameter',
    listOf,
  ),
  hash: (node, lower) => ({ kind: 'record', node, items: items(node.children, lower) }),
};

/** The variables that a pattern of `in` sets. */
export function capturesOf(pattern: SourceNode | undefined): Expression[] {
  const captures = (node: SourceNode): boolean =>
    node.type === 'identifier'
      ? node.parent?.type !== 'variable_reference_pattern'
      : node.type === 'hash_key_symbol' && !node.parent?.field('value');
  return pattern ? findAll(pattern, captures).map(name) : [];
}
