// A method names its receiver as it likes, and an inner declaration may take that name over.
import type { SourceNode } from '../../syntax/source-node.js';
import type { Expression } from '../code.js';
import { name, self } from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';

export const identifier: ExpressionRule = (node, lower) => (node.text === lower.receiver ? self(node) : name(node));

/** A name being declared. It hides the receiver until its scope ends. */
export function introduce(node: SourceNode, lower: Lowerer): Expression {
  if (node.text === lower.receiver) lower.receiver = undefined;
  return name(node);
}

/** For a rule whose node is a scope. */
export function scoped<Lowered>(
  rule: (node: SourceNode, lower: Lowerer) => Lowered,
): (node: SourceNode, lower: Lowerer) => Lowered {
  return (node, lower) => {
    const { receiver } = lower;
    const lowered = rule(node, lower);
    lower.receiver = receiver;
    return lowered;
  };
}
