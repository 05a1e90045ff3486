// A macro's arguments are only tokens. Most are ordinary expressions, so the usual ones are read back here.
import type { SourceNode } from '../../syntax/source-node.js';
import { call, inOrder, joined, member, named, operation } from '../builders.js';
import { itemAt, itemNamed, lastName } from '../children.js';
import type { Expression, Item } from '../code.js';
import { text } from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';

/** Longer chains start anew, since readers of the lowered form recurse. */
const MAX_CHAIN = 50;

function expressionOf(tree: SourceNode, tokens: SourceNode[], lower: Lowerer): Expression {
  const operands: Expression[] = [];
  let current: Expression | undefined;
  let links = 0;
  for (const [at, token] of tokens.entries()) {
    const before = tokens[at - 1]?.type;
    if (['.', '::', '!', '?', 'await'].includes(token.type)) continue;
    if (current && links++ < MAX_CHAIN && token.type === 'token_tree') {
      const group = lower.expression(token);
      const items = group.kind === 'list' || group.kind === 'record' ? group.items : [];
      if (before === '!') current = macroCall(token, current, items);
      else if (token.hasToken('['))
        current = { kind: 'index', node: token, object: current, key: items[0]?.value ?? group };
      else current = call(token, current, items);
    } else if (current && links < MAX_CHAIN && (before === '.' || before === '::'))
      current = member(token, current, token.text);
    else {
      if (current) operands.push(current);
      current = /identifier|literal|^self$|^token_tree$/.test(token.type) ? lower.expression(token) : undefined;
      links = 0;
    }
  }
  if (current) operands.push(current);
  return operands.length === 1 && operands[0] ? operands[0] : operation(tree, 'tokens', operands);
}

/** The items between commas. `name = value` and `"name": value` are named. */
export function tokenItems(tree: SourceNode | undefined, lower: Lowerer): Item[] {
  if (!tree) return [];
  const groups: SourceNode[][] = [[]];
  for (const token of inOrder(tree).slice(1, -1)) {
    if (token.type === ',' || token.type === ';') groups.push([]);
    else groups.at(-1)?.push(token);
  }
  return groups
    .filter((group) => group.length > 0)
    .map((group) =>
      group[1]?.type === '=' || group[1]?.type === ':'
        ? { name: group[0]?.text.replaceAll('"', ''), value: expressionOf(tree, group.slice(2), lower) }
        : { value: expressionOf(tree, group, lower) },
    );
}

export const tokenTree: ExpressionRule = (node, lower) => ({
  kind: node.hasToken('{') ? 'record' : 'list',
  node,
  items: tokenItems(node, lower),
});

const FORMATTING = /^(?:format|format_args|e?print(?:ln)?|write(?:ln)?|panic|bail|anyhow|trace|debug|info|warn|error)$/;

/** A format with its values in place. A name in braces that no argument has is a variable. */
function formatted(format: Expression & { kind: 'text' }, values: Item[]): Expression {
  const { node } = format;
  let next = 0;
  const parts = format.text.split(/(\{\{|\}\}|\{\w*(?::[^{}]*)?\})/).map((piece, at) => {
    if (at % 2 === 0) return text(node, piece);
    if (piece === '{{' || piece === '}}') return text(node, piece.slice(1));
    const key = /\w*/.exec(piece.slice(1))?.[0] ?? '';
    const given = /^\d*$/.test(key) ? itemAt(values, key ? Number(key) : next++) : itemNamed(values, key);
    return given ?? named(node, key);
  });
  return joined(node, parts);
}

export function macroCall(node: SourceNode, callee: Expression, items: Item[]): Expression {
  const macro = lastName(callee) ?? '';
  if (macro === 'vec') return { kind: 'list', node, items };
  if (macro === 'json' && items[0]) return items[0].value;
  const at = FORMATTING.test(macro) ? items.findIndex((item) => !item.name && item.value.kind === 'text') : -1;
  const format = items[at]?.value;
  if (format?.kind !== 'text') return call(node, callee, items);
  const value = formatted(format, items.slice(at + 1));
  return macro.startsWith('format') ? value : call(node, callee, [...items.slice(0, at), { value }]);
}
