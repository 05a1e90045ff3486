import type Parser from 'tree-sitter';

/** These stand between a comment and what it describes. */
const BETWEEN = /^(?:attribute_item|decorator)$/;
/** These may begin on an earlier line than the definition that they hold. */
const WRAPPERS = /^(?:export_statement|decorated_definition|template_declaration)$/;

/** A comment's node may take in its line break. */
function lastRow({ endPosition: { row, column } }: Parser.SyntaxNode): number {
  return column === 0 ? row - 1 : row;
}

function commentsAbove(definition: Parser.SyntaxNode, text: string): Parser.SyntaxNode[] {
  const comments = [];
  let below = definition;
  for (let node = below.previousNamedSibling; node; below = node, node = node.previousNamedSibling) {
    if (comments.length === 0 && BETWEEN.test(node.type)) continue;
    const startsLine = text.slice(node.startIndex - node.startPosition.column, node.startIndex).trim() === '';
    const touches = lastRow(node) >= below.startPosition.row - 1;
    if (!node.type.endsWith('comment') || !startsLine || !touches || node.text.startsWith('#!')) break;
    comments.unshift(node);
  }
  return comments;
}

/** The comments that stand directly above a definition, as written. `isDefinition` stops the search outwards. */
export function docComment(
  definition: Parser.SyntaxNode,
  text: string,
  isDefinition: (node: Parser.SyntaxNode) => boolean,
): string | undefined {
  for (let node = definition; ;) {
    const comments = commentsAbove(node, text);
    if (comments.length > 0) return comments.map((comment) => comment.text.trimEnd()).join('\n');
    const { parent } = node;
    if (!parent || isDefinition(parent)) return undefined;
    if (parent.startPosition.row !== node.startPosition.row && !WRAPPERS.test(parent.type)) return undefined;
    node = parent;
  }
}
