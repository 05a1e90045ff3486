import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  entry,
  hole,
  inOrder,
  interpolated,
  lambda,
  list,
  member,
  named,
  operation,
  type Hole,
} from '../builders.js';
import type { Expression, Item } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import {
  assignment,
  binary,
  dotted,
  firstChild,
  forTypes,
  increment,
  inField,
  lastChild,
  literal,
  name,
  positional,
  returning,
  self,
  text,
  unary,
} from '../forms.js';
import { nothing, type ExpressionRule, type Lowerer } from '../lower.js';
import { argumentsOf, parameters, qualified } from './declarations.js';

/** An escape that PHP does not know keeps its backslash. */
function decode(raw: string): string {
  return decodeEscapes(
    raw.replace(/\\([^])/g, (all, next: string) => (/[\\$"efnrtvxu0-7]/.test(next) ? all : `\\${all}`)),
  );
}

function holes(node: SourceNode | undefined, lower: Lowerer): Hole[] {
  const braces = new Set(node?.tokens.filter((token) => token.type === '{').map((token) => token.end));
  return (node?.children ?? [])
    .filter((part) => !['string_content', 'escape_sequence', 'nowdoc_string'].includes(part.type))
    .map((part) => {
      const found = hole(part, lower.expression(part));
      return braces.has(part.start)
        ? {
            ...found,
            start: part.start - 1,
            end: node?.source.text.indexOf('}', part.end) === part.end ? part.end + 1 : part.end,
          }
        : found;
    });
}

const heredoc: ExpressionRule = (node, lower) => {
  const source = node.source.text;
  return interpolated(node, {
    start: source.indexOf('\n', node.start) + 1,
    end: source.lastIndexOf('\n', node.end - 1),
    holes: holes(node.field('value'), lower),
    decode: node.type === 'heredoc' ? decode : undefined,
    indented: true,
  });
};

/** `$a->b`, `A::$b`, and `$a->$b`, whose name is computed. */
function access(node: SourceNode, lower: Lowerer): Expression {
  const object = lower.part(node, node.field('object') ?? node.field('scope'));
  const written = node.field('name');
  if (written?.type === 'name' || node.type === 'scoped_property_access_expression')
    return member(node, object, written?.text.replace('$', ''));
  return { kind: 'index', node, object, key: lower.part(node, written) };
}

function collection(node: SourceNode, items: Item[]): Expression {
  return { kind: items.some((item) => item.name !== undefined) ? 'record' : 'list', node, items };
}

const array: ExpressionRule = (node, lower) =>
  collection(
    node,
    node.children.flatMap((element): Item[] => {
      const value = lastChild(element, lower);
      if (element.children.length > 1) return entry(firstChild(element, lower), value);
      return [element.child('variadic_unpacking') ? { value, spread: true } : { value }];
    }),
  );

/** `[$a, , 'key' => $b] = ...` */
const destructuring: ExpressionRule = (node, lower) => {
  const slots: SourceNode[][] = [[]];
  for (const part of inOrder(node)) {
    if (part.type === ',') slots.push([]);
    else if (/^\w/.test(part.type) && part.type !== 'list') slots.at(-1)?.push(part);
  }
  return collection(
    node,
    slots.flatMap(([first, second]) =>
      second ? entry(lower.part(node, first), lower.expression(second)) : [{ value: lower.part(node, first) }],
    ),
  );
};

const keywordCall: ExpressionRule = (node, lower) => {
  const given = node.children.flatMap((child) => (child.type === 'sequence_expression' ? child.children : [child]));
  return call(
    node,
    named(node, node.type.replace(/_(?:expression|intrinsic|statement)$/, '')),
    positional(given, lower),
  );
};

/** `$list[] = $item` adds to the list. */
const plainAssignment: ExpressionRule = (node, lower) => {
  const [left, value] = [node.field('left'), lower.field(node, 'right')];
  const adds = left?.type === 'subscript_expression' && left.children.length === 1;
  return adds
    ? assign(node, firstChild(left, lower), list(node, [value]), '+=')
    : assign(node, lower.part(node, left), value);
};

export const expressions: Record<string, ExpressionRule> = {
  variable_name: (node) => (node.text === '$this' ? self(node) : named(node, node.text.slice(1))),
  dynamic_variable_name: (node, lower) =>
    node.child('name') ? firstChild(node, lower) : operation(node, '$', [firstChild(node, lower)]),
  name: (node) => (node.text === 'self' || node.text === 'static' ? self(node) : name(node)),
  ...forTypes<ExpressionRule>('qualified_name relative_name', (node) => dotted(node, qualified(node))),
  relative_scope: (node) => (node.text === 'parent' ? named(node, 'super') : self(node)),
  ...forTypes('integer float boolean null', literal),
  string: (node) =>
    text(
      node,
      node.text
        .replace(/^b/i, '')
        .slice(1, -1)
        .replace(/\\([\\'])/g, '$1'),
    ),
  ...forTypes<ExpressionRule>('encapsed_string shell_command_expression', (node, lower) =>
    interpolated(node, {
      start: node.start + (/^b/i.test(node.text) ? 2 : 1),
      end: node.end - 1,
      holes: holes(node, lower),
      decode,
    }),
  ),
  ...forTypes('heredoc nowdoc', heredoc),
  ...forTypes('member_access_expression nullsafe_member_access_expression scoped_property_access_expression', access),
  class_constant_access_expression: (node, lower) => member(node, firstChild(node, lower), node.children[1]?.text),
  subscript_expression(node, lower) {
    const key = node.children[1];
    // Inside a string, the key of "$row[id]" has no quotes.
    const bare =
      key?.type === 'name' &&
      /^(?:encapsed_string|heredoc_body)$/.test(node.parent?.type ?? '') &&
      node.source.text[node.start - 1] !== '{';
    return {
      kind: 'index',
      node,
      object: firstChild(node, lower),
      key: bare ? text(key, key.text) : lower.part(node, key),
    };
  },
  function_call_expression: (node, lower) =>
    call(node, lower.field(node, 'function'), argumentsOf(node.field('arguments'), lower)),
  ...forTypes<ExpressionRule>(
    'member_call_expression nullsafe_member_call_expression scoped_call_expression',
    (node, lower) => call(node, access(node, lower), argumentsOf(node.field('arguments'), lower)),
  ),
  object_creation_expression(node, lower) {
    const items = argumentsOf((node.child('anonymous_class') ?? node).child('arguments'), lower);
    return { kind: 'call', node, callee: firstChild(node, lower), items, creates: true };
  },
  ...forTypes(
    'echo_statement exit_statement print_intrinsic include_expression include_once_expression require_expression require_once_expression',
    keywordCall,
  ),
  array_creation_expression: array,
  list_literal: destructuring,
  binary_expression: binary({ join: ['.'], choice: ['??'] }),
  unary_op_expression: unary,
  update_expression: (node, lower) => increment(node, firstChild(node, lower)),
  ...forTypes('assignment_expression reference_assignment_expression', plainAssignment),
  augmented_assignment_expression: (node, lower) =>
    node.hasToken('.=')
      ? assign(node, lower.field(node, 'left'), lower.field(node, 'right'), '+=')
      : assignment(node, lower),
  conditional_expression(node, lower) {
    const [test, then, otherwise] = [
      lower.field(node, 'condition'),
      lower.optional(node.field('body')),
      lower.field(node, 'alternative'),
    ];
    return then
      ? { kind: 'choice', node, test, options: [then, otherwise] }
      : { kind: 'choice', node, options: [test, otherwise] };
  },
  ...forTypes(
    'parenthesized_expression error_suppression_expression clone_expression by_ref variadic_unpacking',
    firstChild,
  ),
  array_element_initializer: lastChild,
  cast_expression: inField('value'),
  ...forTypes<ExpressionRule>(
    'yield_expression sequence_expression unset_statement global_declaration',
    (node, lower) =>
      operation(
        node,
        node.tokens[0]?.text ?? '',
        node.children.map((child) => lower.expression(child)),
      ),
  ),
  anonymous_function: (node, lower) => lambda(node, parameters(node, lower), lower.body(node.field('body'))),
  arrow_function: (node, lower) => lambda(node, parameters(node, lower), returning(lower.field(node, 'body'))),
  variadic_placeholder: nothing,
};
