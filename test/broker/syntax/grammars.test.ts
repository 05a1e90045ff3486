import t from 'tap';
import { GRAMMARS, type GrammarName } from '../../../broker/syntax/grammar-list.js';
import { parse } from '../../../broker/syntax/parse.js';

t.test('every bundled grammar loads and parses', async (t) => {
  for (const name of Object.keys(GRAMMARS) as GrammarName[]) t.equal(parse(name, 'a\n').root.text, 'a\n', name);
});

t.test('the copy has fields, tokens and lines, and no comments', async (t) => {
  const { root } = parse('javascript', '// é\n"😀" + /* c */ b;');
  const sum = root.children[0].children[0];
  t.same(
    [root.children.length, sum.line, sum.field('operator').text, sum.children.map((child) => child.text)],
    [1, 2, '+', ['"😀"', 'b']],
  );
});
