import type { SourceNode, SourceText } from '../../syntax/source-node.js';
import { findAll, hole, interpolated, type Hole } from '../builders.js';
import { decodeEscapes } from '../escapes.js';
import { lastChild, text } from '../forms.js';
import type { ExpressionRule, Lowerer } from '../lower.js';

function holes(node: SourceNode, lower: Lowerer): Hole[] {
  return node.childrenOfType('interpolation').map((part) => hole(part, lastChild(part, lower)));
}

export const string: ExpressionRule = (node, lower) => {
  const plain = /^(?::?'|%q)/.test(node.text);
  return interpolated(node, {
    start: node.children[0]?.start ?? node.end,
    end: node.children.at(-1)?.end ?? node.end,
    holes: holes(node, lower),
    decode: plain ? (raw) => raw.replace(/\\([\\'])/g, '$1') : decodeEscapes,
  });
};

const heredocBodies = new WeakMap<SourceText, Map<SourceNode, SourceNode | undefined>>();

/** A heredoc's body comes after the line that opens it, anywhere in the tree, but always in the same order. */
function bodyOf(opening: SourceNode): SourceNode | undefined {
  let bodies = heredocBodies.get(opening.source);
  if (!bodies) {
    let root = opening;
    while (root.parent) root = root.parent;
    const all = findAll(root, (node) => node.type === 'heredoc_body' || node.type === 'heredoc_beginning');
    const written = all.filter((node) => node.type === 'heredoc_body');
    bodies = new Map(all.filter((node) => node.type !== 'heredoc_body').map((node, at) => [node, written[at]]));
    heredocBodies.set(opening.source, bodies);
  }
  return bodies.get(opening);
}

export const heredoc: ExpressionRule = (node, lower) => {
  const body = bodyOf(node);
  if (!body) return text(node, '');
  const source = node.source.text;
  return interpolated(node, {
    start: source.indexOf('\n', body.start) + 1,
    end: source.lastIndexOf('\n', body.end - 1) + 1,
    holes: holes(body, lower),
    decode: node.text.endsWith("'") ? undefined : decodeEscapes,
    indented: node.text.startsWith('<<~'),
  });
};
