import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { getLanguage, getParser, GRAMMAR_NAMES, Query } from '../../../broker/syntax/index.js';

t.test('what is read from each generated parser agrees with its binary', async (t) => {
  for (const name of GRAMMAR_NAMES) {
    const language = getLanguage(name);
    const root = getParser(name).parse('a = "b";\n').rootNode;
    const wrong = [];
    for (const state of [0, 1, language.parseStateCount - 1]) {
      const iterator = language.lookaheadIterator(state)!;
      for (const kind of iterator) {
        if (language.nodeKindForId(iterator.currentTypeId)?.split('\0')[0] !== kind) wrong.push(kind);
      }
    }
    t.strictSame(
      [wrong, [14, 15].includes(language.abiVersion), language.lookaheadIterator(language.parseStateCount)],
      [[], true, undefined],
      name,
    );
    if (!root.isError) t.equal(language.idForNodeKind(root.type), root.typeId);
  }
});

t.test('kinds, fields and supertypes', async (t) => {
  const python = getLanguage('python');
  const call = getParser('python').parse('f(1)').rootNode.descendantsOfType('call')[0]!;
  t.equal(call.childForFieldId(python.fieldIdForName('function')!)?.text, 'f');
  t.equal(call.functionNode.text, 'f');
  t.equal(python.fieldNameForId(python.fieldCount), 'value');
  t.strictSame(
    [python.fieldNameForId(0), python.fieldIdForName('none'), python.idForNodeKind('def')],
    [undefined, undefined, undefined],
  );
  const keyword = python.idForNodeKind('def', false)!;
  t.strictSame([python.nodeKindIsNamed(keyword), python.nodeKindIsVisible(keyword)], [false, true]);
  const primary = python.idForNodeKind('primary_expression')!;
  t.ok(python.supertypes.includes(primary) && python.nodeKindIsSupertype(primary));
  t.ok(python.subtypes(primary).includes(call.typeId));
  t.strictSame([python.name, python.abiVersion, python.semanticVersion], ['python', 15, [0, 25, 0]]);
  t.equal(getLanguage('c_sharp'), getLanguage('csharp'));
  t.throws(() => getLanguage('cobol'), /There is no grammar named "cobol"/);
});

t.test("the parser's options", async (t) => {
  const parser = getParser('json');
  const point = (column: number) => ({ row: 0, column });
  const includedRanges = [{ startIndex: 3, endIndex: 6, startPosition: point(3), endPosition: point(6) }];
  t.equal(String(parser.parse('<< [1] >>', null, { includedRanges }).rootNode), '(document (array (number)))');
  t.equal(String(parser.parse((index) => '[true]'.slice(index, index + 2)).rootNode), '(document (array (true)))');
  t.equal(parser.parse('["😀", 1]').rootNode.descendantsOfType('number')[0]?.startIndex, 7);

  const old = parser.parse('[1]');
  old.edit({
    startIndex: 2,
    oldEndIndex: 2,
    newEndIndex: 4,
    startPosition: point(2),
    oldEndPosition: point(2),
    newEndPosition: point(4),
  });
  t.equal(String(parser.parse('[1,2]', old).rootNode), '(document (array (number) (number)))');

  t.equal(parser.parse(`[${'1,'.repeat(5000)}1]`, null, { progressCallback: () => true }), null);
  parser.reset();

  const types = new Set<string>();
  const graphs = join(t.testdir(), 'graphs.dot');
  const descriptor = openSync(graphs, 'w');
  parser.setLogger((_message, _details, type) => types.add(type));
  parser.printDotGraphs(true, descriptor);
  parser.parse('[]');
  parser.printDotGraphs(false);
  t.strictSame([...types].sort(), ['lex', 'parse']);
  t.match(readFileSync(graphs, 'utf8'), 'digraph');
});

t.test('queries, and the position of each kind of mistake', async (t) => {
  const json = getLanguage('json');
  const { rootNode } = getParser('json').parse('[1, 2]');
  for (const query of [json.query('(number) @n'), new Query(json, '(number) @n')])
    t.strictSame(
      query.captures(rootNode).map(({ node }) => node.text),
      ['1', '2'],
    );
  const mistakes: [string, number, number, string][] = [
    [')', 1, 1, 'syntax'],
    ['; é😀\n  (nothing)', 2, 4, 'no such kind'],
    ['(pair name: (_))', 1, 7, 'no such field'],
    ['(number (pair))', 1, 9, 'never builds'],
    ['((number) @n (#eq? @m "1"))', 1, 21, 'no such capture'],
    ['((number) @n (#eq? @n "1")\n (#like? @n "1"))', 2, 2, 'Unknown query predicate'],
    ['((number) @n (#match? @n "("))', 1, 14, 'Invalid regular expression'],
  ];
  for (const [source, line, column, message] of mistakes) t.throws(() => json.query(source), { line, column, message });
});
