import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  call,
  callOrCreate,
  declare,
  elementOf,
  entry,
  hole,
  interpolated,
  joined,
  lambda,
  list,
  member,
  operation,
  parameterFor,
} from '../builders.js';
import type { Expression, Item, Variable } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import {
  assignment,
  binary,
  evaluated,
  firstChild,
  forTypes,
  literal,
  name,
  noValue,
  returning,
  self,
  unary,
} from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';

function items(nodes: readonly SourceNode[], lower: Lowerer): Item[] {
  return nodes.flatMap((node): Item[] => {
    if (node.type === 'line_continuation') return [];
    if (node.type === 'pair') return entry(lower.field(node, 'key'), lower.field(node, 'value'));
    if (node.type === 'keyword_argument')
      return [{ name: node.field('name')?.text, value: lower.field(node, 'value') }];
    return [
      node.type.includes('splat')
        ? { value: firstChild(node, lower), spread: true }
        : { value: lower.expression(node) },
    ];
  });
}

export function parameters(parent: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (parent?.children ?? [])
    .filter((node) => !node.type.endsWith('separator'))
    .map((node) => {
      const written = node.field('name') ?? (node.type === 'typed_parameter' ? node.children[0] : undefined) ?? node;
      const rest = written.type.includes('splat');
      const target = rest ? (written.children[0] ?? written) : written;
      return parameterFor(target.type === 'identifier' ? name(target) : lower.expression(target), {
        type: typeOf(node.field('type')),
        value: lower.optional(node.field('value')),
        modifiers: rest ? ['rest'] : [],
      });
    });
}

/** A type hint. One that names a later class is in quotes. */
export function typeOf(node: SourceNode | undefined): string | undefined {
  return node?.text.replace(/["']/g, '');
}

/** `self` or `cls`, where the method around it takes that name first. */
function isReceiver(node: SourceNode): boolean {
  if (node.text !== 'self' && node.text !== 'cls') return false;
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (outer.type === 'function_definition' && receiverOf(outer) === node.text) return true;
  }
  return false;
}

export function receiverOf(definition: SourceNode): string | undefined {
  const whole = definition.parent?.type === 'decorated_definition' ? definition.parent : definition;
  if (whole.parent?.parent?.type !== 'class_definition') return undefined;
  return /^(?:self|cls)\b/.exec(definition.field('parameters')?.children[0]?.text ?? '')?.[0];
}

const string: ExpressionRule = (node, lower) => {
  const opening = node.children[0];
  const prefix = opening?.text.toLowerCase() ?? '';
  return interpolated(node, {
    start: opening?.end ?? node.start,
    end: node.child('string_end')?.start ?? node.end,
    holes: node.childrenOfType('interpolation').map((part) => hole(part, lower.field(part, 'expression'))),
    decode(raw) {
      const piece = prefix.includes('f') ? raw.replace(/([{}])\1/g, '$1') : raw;
      // An escape that Python does not know keeps its backslash.
      return prefix.includes('r')
        ? piece
        : decodeEscapes(
            piece.replace(/\\([^])/g, (all, next: string) => (/[\n\\'"abfnrtvxuU0-7]/.test(next) ? all : `\\${all}`)),
          );
    },
  });
};

const operator = binary({ join: ['+'], choice: ['or'] });

/** `format % values` is a call, unless a number on the right shows it to be arithmetic. */
const arithmetic: ExpressionRule = (node, lower) => {
  const formats =
    node.field('operator')?.text === '%' &&
    (node.field('left')?.type === 'string' || node.field('right')?.type !== 'integer');
  if (!formats) return operator(node, lower);
  return call(node, member(node, lower.field(node, 'left'), '%'), [{ value: lower.field(node, 'right') }]);
};

const comprehension: ExpressionRule = (node, lower) => {
  const clauses = node
    .childrenOfType('for_in_clause', 'if_clause')
    .map((clause) =>
      clause.type === 'if_clause'
        ? evaluated(firstChild(clause, lower))
        : declare(clause, lower.field(clause, 'left'), elementOf(lower.field(clause, 'right'))),
    );
  const result: Expression = { kind: 'list', node, items: items(node.fields('body'), lower) };
  return { kind: 'block', node, body: [...clauses, evaluated(result)] };
};

function operands(node: SourceNode, lower: Lowerer): Expression[] {
  return items(node.children, lower).map((item) => item.value);
}

export const expressions: Record<string, ExpressionRule> = {
  identifier: (node) => (isReceiver(node) ? self(node) : name(node)),
  ...forTypes('integer float true false none ellipsis', literal),
  string,
  concatenated_string: (node, lower) =>
    joined(
      node,
      operands(node, lower).flatMap((part) => (part.kind === 'join' ? part.parts : [part])),
    ),
  attribute: (node, lower) => member(node, lower.field(node, 'object'), node.field('attribute')?.text),
  subscript: (node, lower) => ({
    kind: 'index',
    node,
    object: lower.field(node, 'value'),
    key: lower.field(node, 'subscript'),
  }),
  call(node, lower) {
    const given = node.field('arguments');
    const nodes = given?.type === 'generator_expression' ? [given] : (given?.children ?? []);
    return callOrCreate(node, lower.field(node, 'function'), items(nodes, lower));
  },
  binary_operator: arithmetic,
  boolean_operator: operator,
  ...forTypes('not_operator unary_operator', unary),
  ...forTypes<ExpressionRule>('comparison_operator slice yield', (node, lower) =>
    operation(node, node.tokens[0]?.text ?? node.type, operands(node, lower)),
  ),
  conditional_expression(node, lower) {
    const [then, test, otherwise] = node.children.filter((child) => child.type !== 'line_continuation');
    return {
      kind: 'choice',
      node,
      test: lower.part(node, test),
      options: [lower.part(node, then), lower.part(node, otherwise)],
    };
  },
  ...forTypes('assignment augmented_assignment', assignment),
  named_expression: (node, lower) => assign(node, lower.field(node, 'name'), lower.field(node, 'value')),
  as_pattern: (node, lower) => assign(node, lower.field(node, 'alias'), firstChild(node, lower)),
  ...forTypes('parenthesized_expression await as_pattern_target list_splat', firstChild),
  ...forTypes<ExpressionRule>(
    'list set tuple expression_list pattern_list tuple_pattern list_pattern',
    (node, lower) => ({
      kind: 'list',
      node,
      items: items(node.children, lower),
    }),
  ),
  dictionary: (node, lower) => ({ kind: 'record', node, items: items(node.children, lower) }),
  ...forTypes('list_comprehension set_comprehension dictionary_comprehension generator_expression', comprehension),
  lambda: (node, lower) =>
    lambda(node, parameters(node.field('parameters'), lower), returning(lower.field(node, 'body'))),
  type: noValue,
};

/** Several expressions with commas between them are a tuple. */
export function tupleOf(parent: SourceNode, nodes: SourceNode[], lower: Lowerer): Expression {
  return nodes.length === 1
    ? lower.part(parent, nodes[0])
    : list(
        parent,
        nodes.map((node) => lower.expression(node)),
      );
}
