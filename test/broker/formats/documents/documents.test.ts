import fc from 'fast-check';
import t from 'tap';
import { type DocumentFormat, documentsOf } from '../../../../broker/formats/documents/documents.js';
import { valueOfText } from '../../../../broker/formats/documents/placeholders.js';
import { leavesOf } from '../../../../broker/formats/documents/tree.js';
import { MalformedFile } from '../../../../broker/formats/reader.js';

const leaves = (format: DocumentFormat, text: string) =>
  documentsOf({ path: 'file', text }, format).flatMap((tree) =>
    leavesOf(tree).map(([key, leaf]) => `${leaf.line} ${key}=${leaf.text}`),
  );

const READ: [string, DocumentFormat, string, string[]][] = [
  ['several documents', 'yaml', 'a: 1\n---\n---\nb: [x, y]', ['1 a=1', '4 b.0=x', '4 b.1=y']],
  [
    'anchors and merges',
    'yaml',
    'a: &base\n  x: 1\n  y: 2\nb:\n  <<: *base\n  y: 3',
    ['2 a.x=1', '3 a.y=2', '6 b.y=3', '2 b.x=1'],
  ],
  ['repeated keys', 'yaml', 'a:\n  x: 1\na:\n  y: 2', ['2 a.x=1', '4 a.y=2']],
  ['brackets closed at the key’s depth', 'yaml', 'a:\n  b: [\n  x,\n  ]\n  c: 1', ['3 a.b.0=x', '5 a.c=1']],
  ['control characters', 'yaml', 'a: x\u001by', ['1 a=x y']],
  ['Helm markers', 'yaml', '{{- if .on }}\nhost: {{ .Values.host }}\n{{- end }}', ['2 host={{ .Values.host }}']],
  ['ERB markers', 'yaml', '<% x = 1 %>\nurl: <%= ENV["A"] ? "a: b" : 2 %>', ['2 url=<%= ENV["A"] ? "a: b" : 2 %>']],
  ['Maven markers', 'yaml', 'name: @project.name@', ['1 name=@project.name@']],
  ['placeholders escaped for Gradle', 'yaml', 'a: "\\${b}/c"', ['1 a=${b}/c']],
  ['comments and trailing commas', 'json', '{ // c\n"a": [1, /* d */ "x",],\n}', ['2 a.0=1', '2 a.1=x']],
  ['markers', 'json', '{"port": ${PORT},\n"a": "b"}', ['1 port=${PORT}', '2 a=b']],
  ['tables', 'toml', 'a = 1\n[[b]]\nc = "x"\n[[b]]\nc = [\n"y"]', ['1 a=1', '3 b.0.c=x', '6 b.1.c.0=y']],
  [
    'attributes and CDATA',
    'xml',
    '<r a="1">\n<x:b>&lt;</x:b>\n<b><![CDATA[&]]></b></r>',
    ['1 r.@a=1', '2 r.b.0=<', '3 r.b.1=&'],
  ],
  ['entities, unexpanded', 'xml', '<!DOCTYPE r SYSTEM "r.dtd"><r>&secret;</r>', ['1 r=&secret;']],
];
for (const [what, format, text, expected] of READ)
  t.test(`${format}: ${what}`, async (t) => t.strictSame(leaves(format, text), expected));

const aliases = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`).join('\n');
const REFUSED: [DocumentFormat, string, RegExp][] = [
  [
    'yaml',
    'a: 1\nb: "secret',
    /^line 2: not valid YAML \(unexpected end of the stream within a double quoted scalar\)$/,
  ],
  ['yaml', 'a: !secret!x 1', /^line 1: not valid YAML \([a-z ]+\)$/],
  ['yaml', `a0: &a0 x\n${aliases}`, /aliases expand to more than/],
  ['json', '{\n"a" 1}', /^line 2: not valid JSON \(colon expected\)$/],
  ['json', '['.repeat(100_000), /nested more than 200 levels/],
  ['toml', 'a = 1\nb = ', /^line 2: not valid TOML$/],
  ['xml', '<a>\n<b></a>', /^line 2: an XML element is never closed$/],
];
for (const [format, text, message] of REFUSED)
  t.test(`${format}: refuses with ${message}`, async (t) => t.throws(() => leaves(format, text), message));

t.test('any text is read or refused as malformed', async (t) => {
  const pieces = fc.constantFrom(...'{ } [ ] < > / : = " \' , - & * ! ? | a 1 {{ }} <% %> ${'.split(' '), '\n', ' ');
  const outcome = fc.check(
    fc.property(
      fc.constantFrom<DocumentFormat>('yaml', 'json', 'toml', 'xml'),
      fc.array(pieces, { maxLength: 20 }),
      (format, parts) => {
        try {
          return Array.isArray(leaves(format, parts.join('')));
        } catch (error) {
          return error instanceof MalformedFile;
        }
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
  t.equal(outcome.counterexample, null);
});

t.test('placeholders', async (t) => {
  const variable = { kind: 'variable', name: 'HOST' };
  for (const text of [
    '${HOST}',
    '$HOST',
    '$(HOST)',
    '%env(resolve:HOST)%',
    '<%= ENV["HOST"] %>',
    '${env:HOST}',
    '${HOST:?needed}',
  ])
    t.strictSame(valueOfText(`//${text}/`), ['//', variable, '/'], text);
  for (const text of ['${HOST:db}', '${HOST:-db}', '<%= ENV.fetch("HOST") { "db" } %>'])
    t.strictSame(valueOfText(text), [{ ...variable, fallback: ['db'] }], text);
  t.strictSame(valueOfText('${db.host:${HOST}}'), [{ kind: 'setting', key: 'db.host', fallback: [variable] }]);
  t.strictSame(valueOfText('100% of ${'), ['100% of ${']);
});
