// Prints a syntax tree, without recursion.
import type Parser from 'tree-sitter';
import { printable } from '../../../shared/terminal.js';
import { hexOf, inAnsi, type ParseTheme } from './theme.js';

/** Deeper nodes are not indented further, or a long chain would print in quadratic space. */
const MAX_INDENT = 200;

interface Visit {
  node: Parser.SyntaxNode;
  field?: string;
  depth: number;
  isLeaf: boolean;
}

function* nodesOf(tree: Parser.Tree): Generator<Visit> {
  const cursor = tree.walk();
  for (let depth = 0; ;) {
    const visit = { node: cursor.currentNode, field: cursor.currentFieldName || undefined, depth };
    const isLeaf = !cursor.gotoFirstChild();
    yield { ...visit, isLeaf };
    if (!isLeaf) depth++;
    else for (; !cursor.gotoNextSibling(); depth--) if (!cursor.gotoParent()) return;
  }
}

const indent = (depth: number): string => '  '.repeat(Math.min(depth, MAX_INDENT));
const kindOf = (node: Parser.SyntaxNode): string => (node.isNamed ? node.type : printable(JSON.stringify(node.type)));

/** The named nodes, in the form that queries are written in. Rows and columns count from 0. */
export function sExpression(tree: Parser.Tree, withRanges = true): string {
  const open: number[] = [];
  const parts: string[] = [];
  for (const { node, field, depth } of nodesOf(tree)) {
    if (!node.isNamed && !node.isMissing) continue;
    for (; (open.at(-1) ?? -1) >= depth; open.pop()) parts.push(')');
    const { startPosition: from, endPosition: to } = node;
    const range = withRanges ? ` [${from.row}, ${from.column}] - [${to.row}, ${to.column}]` : '';
    const label = `${field ? `${field}: ` : ''}(${node.isMissing ? 'MISSING ' : ''}${kindOf(node)}`;
    parts.push(`${parts.length > 0 ? '\n' : ''}${indent(open.length)}${label}${range}`);
    open.push(depth);
  }
  return parts.join('') + ')'.repeat(open.length);
}

/** Every node, a line each, with the text of the leaves. Without a theme it is plain. */
export function concreteTree(tree: Parser.Tree, theme?: ParseTheme): string {
  const paint = (part: keyof ParseTheme, text: string): string => inAnsi(text, theme && { color: hexOf(theme[part]) });
  const rows = [...nodesOf(tree)].map(({ node, field, depth, isLeaf }) => {
    const { startPosition: from, endPosition: to, isNamed, isMissing } = node;
    const part = isMissing
      ? 'missing'
      : node.isError
        ? 'error'
        : node.isExtra
          ? 'extra'
          : isNamed
            ? 'node-kind'
            : 'literal';
    let label =
      (field ? paint('field', `${field}: `) : '') + paint(part, `${isMissing ? 'MISSING ' : ''}${kindOf(node)}`);
    if (isLeaf && isNamed && !isMissing) {
      const lines = node.text.split('\n').map((line) => paint('node-text', printable(line)));
      label += ` ${paint('backtick', '`')}${lines.join(paint('line-feed', '\\n'))}${paint('backtick', '`')}`;
    }
    return { range: `${from.row}:${from.column} - ${to.row}:${to.column}`, isNamed, text: indent(depth) + label };
  });
  const width = rows.reduce((most, { range }) => Math.max(most, range.length), 0);
  return rows
    .map(
      ({ range, isNamed, text }) => `${paint(isNamed ? 'row-color-named' : 'row-color', range.padEnd(width))}  ${text}`,
    )
    .join('\n');
}

/** Where the parser first had to skip or invent something. */
export function firstError(tree: Parser.Tree): Parser.SyntaxNode | undefined {
  if (!tree.rootNode.hasError) return undefined;
  for (const { node } of nodesOf(tree)) if (node.isError || node.isMissing) return node;
  return tree.rootNode;
}
