import fc from 'fast-check';
import t from 'tap';
import { TreeCopier } from '../../../broker/syntax/copy-tree.js';
import { getParser } from '../../../broker/syntax/grammars.js';

const PIECES = '( ) { } [ ] , ; . = => a f( "s,(" `t${ /*(*/ //,\n class if /,/ <b>'.split(' ');
const describe = (node) => `${node.type} ${node.fieldName} ${node.start}-${node.end}`;

/** The named nodes as the native tree gives them, and the places of its commas and brackets. */
function native(tree) {
  const found = [];
  const visit = (node, fieldName) => {
    if (node.type === 'comment') return;
    if (node.isNamed) found.push(describe({ type: node.type, fieldName, start: node.startIndex, end: node.endIndex }));
    else if (/^[,()]$/.test(node.type) && !node.isMissing) found.push(`${node.type} ${node.startIndex}`);
    if (!node.isNamed) return;
    const cursor = node.walk();
    for (let more = cursor.gotoFirstChild(); more; more = cursor.gotoNextSibling())
      visit(cursor.currentNode, cursor.currentFieldName);
  };
  for (const child of tree.rootNode.children) visit(child, undefined);
  return found.sort();
}

function copied(node) {
  const marks = node.tokens.filter(({ type, start, end }) => /^[,()]$/.test(type) && end > start);
  return [
    ...marks.map(({ type, start }) => `${type} ${start}`),
    ...node.children.flatMap((child) => [describe(child), ...copied(child)]),
  ].sort();
}

t.test('a copy holds what the native tree holds, even for broken code', async (t) => {
  const copier = new TreeCopier();
  const texts = fc.sample(fc.array(fc.constantFrom(...PIECES, ' ', '\n'), { maxLength: 25 }), {
    seed: 1,
    numRuns: 400,
  });
  const differing = texts
    .map((pieces) => pieces.join(''))
    .filter((text) => {
      const tree = getParser('javascript').parse(text);
      return copied(copier.copy(tree, text)).join('\n') !== native(tree).join('\n');
    });
  t.strictSame(differing, []);
});

t.test('a leaf keeps its text and loses its insides', async (t) => {
  const text = 'f("a\\n", b)';
  const root = new TreeCopier(new Set(['string'])).copy(getParser('javascript').parse(text), text);
  const [string, name] = root.children[0].children[0].children[1].children;
  t.strictSame([string.text, string.children.length, name.text], ['"a\\n"', 0, 'b']);
});
