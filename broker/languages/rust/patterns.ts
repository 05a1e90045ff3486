import type { SourceNode } from '../../syntax/source-node.js';
import { capturing, findAll, list, parameterFor } from '../builders.js';
import type { Expression, Variable } from '../code.js';
import { name } from '../forms.js';
import { nothing, type ExpressionRule, type Lowerer } from '../lower.js';

/** A lower-case name in a pattern is a variable. Others are constants and variants. */
function captures(node: SourceNode): boolean {
  return node.type.endsWith('identifier') && /^[a-z_]\w*$/.test(node.text) && node.fieldName !== 'type';
}

/** What a pattern binds. A wrapper of one value, such as `Some(x)` or `Json(x)`, counts as that value. */
export function bindingOf(pattern: SourceNode): Expression | undefined {
  const leaves = findAll(pattern, (node) => node.type.endsWith('identifier'));
  const names = leaves.filter(
    (leaf) => captures(leaf) && !(leaf.fieldName === 'name' && leaf.parent?.field('pattern')),
  );
  return capturing(pattern, names, !/[,{]/.test(pattern.text));
}

const inner: ExpressionRule = (node, lower) => targetOf(node, node.children.at(-1), lower);

export function targetOf(parent: SourceNode, pattern: SourceNode | undefined, lower: Lowerer): Expression {
  if (!pattern) return nothing(parent);
  return Object.hasOwn(patterns, pattern.type) ? lower.expression(pattern) : (bindingOf(pattern) ?? nothing(pattern));
}

export const patterns: Record<string, ExpressionRule> = {
  mut_pattern: inner,
  ref_pattern: inner,
  reference_pattern: inner,
  tuple_pattern(node, lower) {
    const slots = [...node.children, ...node.tokens.filter((token) => token.type === '_')].sort(
      (a, b) => a.start - b.start,
    );
    return list(
      node,
      slots.map((slot) => targetOf(node, slot, lower)),
    );
  },
  struct_pattern: (node, lower) => ({
    kind: 'record',
    node,
    items: node.childrenOfType('field_pattern').map((field) => {
      const key = field.field('name') ?? field;
      return {
        name: key.text,
        value: field.field('pattern') ? targetOf(field, field.field('pattern'), lower) : name(key),
      };
    }),
  }),
};

export function parameters(parent: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (parent?.children ?? [])
    .filter(
      (node) =>
        node.type !== 'self_parameter' && node.type !== 'attribute_item' && node.field('pattern')?.type !== 'self',
    )
    .map((node) =>
      node.type === 'parameter'
        ? parameterFor(targetOf(node, node.field('pattern'), lower), { type: typeOf(node.field('type')) })
        : parameterFor(targetOf(node, node, lower)),
    );
}

/** A type without the marks of borrowing. */
export function typeOf(node: SourceNode | undefined): string | undefined {
  return (node?.type === 'reference_type' ? node.field('type') : node)?.text;
}
