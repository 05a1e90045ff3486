// Each format is read back by a real reader of it. Mermaid and HTML need a browser: see the dashboard's tests.
import { execFileSync } from 'node:child_process';
import { DomUtils, parseDocument } from 'htmlparser2';
import markdownIt from 'markdown-it';
import t from 'tap';
import { diffOf } from '../../../shared/diff/diff.js';
import { diffAsMarkdown, diffAsText } from '../../../shared/diff/write.js';
import { EXPORTS } from '../../../shared/exports/index.js';
import { writeSarif } from '../../../shared/exports/sarif.js';
import { jsonText } from '../../../shared/exports/text.js';
import { Lookup } from '../../../shared/inventory/lookup.js';
import { printable } from '../../../shared/terminal.js';
import { AWKWARD_NAMES, awkwardInventory, inventoryOf } from '../../support/inventories.js';
import { programPath } from '../../support/programs.js';

const lookup = new Lookup(awkwardInventory());
const diff = diffOf(new Lookup(inventoryOf([], [], AWKWARD_NAMES[0])), lookup, { base: 'a', head: AWKWARD_NAMES[3]! });
const shown = AWKWARD_NAMES.map(printable);
const missingFrom = (texts: string[]) => shown.filter((name) => !texts.includes(name));

t.test('no format passes a control character to a terminal', async (t) => {
  const texts = {
    ...Object.fromEntries(Object.entries(EXPORTS).map(([name, { write }]) => [name, write(lookup, '1')])),
    sarif: writeSarif(lookup, '1'),
    json: jsonText(lookup.inventory),
    diff: diffAsText(diff) + diffAsMarkdown(diff),
  };
  for (const [name, text] of Object.entries(texts)) t.notMatch(text.replace(/\r?\n/g, ''), /[\p{Cc}\u202e]/u, name);
});

t.test('JSON keeps each name exactly', async (t) => {
  t.strictSame(JSON.parse(jsonText(AWKWARD_NAMES)), AWKWARD_NAMES);
  const { services } = JSON.parse(EXPORTS.cyclonedx.write(lookup, '1'));
  t.strictSame(new Set(services.map(({ name }: never) => name)), new Set(AWKWARD_NAMES));
});

t.test('no cell starts a formula, whether commas or semicolons divide them', async (t) => {
  const text = EXPORTS.csv.write(lookup);
  t.notMatch(text, /(^|[,;])[\s"]*[=+@-]/m);
  const rows = text.trimEnd().split('\r\n');
  const cells = rows.map((row) => [...row.matchAll(/(?:^|,)("(?:[^"]|"")*"|[^,"]*)/g)].map(([, cell]) => cell!));
  t.strictSame(new Set(cells.map(({ length }) => length)), new Set([18]));
  t.strictSame(missingFrom(cells.flat().map((cell) => cell.replace(/^"|"$|"(")|'/g, '$1'))), []);
});

t.test('Graphviz draws the names and no further node', async (t) => {
  const drawn = execFileSync(programPath('dot'), ['-Tsvg'], { input: EXPORTS.dot.write(lookup), encoding: 'utf8' });
  const svg = parseDocument(drawn, { xmlMode: true });
  t.strictSame(missingFrom(DomUtils.getElementsByTagName('text', svg).map(DomUtils.textContent)), []);
  t.equal(DomUtils.findAll(({ attribs }) => attribs.class === 'node', svg).length, 2 * shown.length + 1);
});

t.test('Markdown makes no link, image or markup of a name', async (t) => {
  const own = /^(h[1-3]|p|table|thead|tbody|tr|th|td|code|em|strong)$/;
  for (const text of [EXPORTS.markdown.write(lookup), diffAsMarkdown(diff)]) {
    const page = parseDocument(markdownIt({ html: true, linkify: true }).render(text));
    const textsOf = (tag: string) => DomUtils.getElementsByTagName(tag, page).map(DomUtils.textContent);
    t.strictSame(
      DomUtils.findAll(({ name }) => !own.test(name), page),
      [],
    );
    t.strictSame(
      [...textsOf('em'), ...textsOf('strong')].filter((each) => !/^(To complete|Incomplete)/.test(each)),
      [],
    );
    t.strictSame(missingFrom(textsOf('code')), []);
  }
});

t.test('SARIF messages hold no link or placeholder, and paths are addresses', async (t) => {
  const { results } = JSON.parse(writeSarif(lookup, '1')).runs[0];
  const messages: string[] = results.map(({ message }: never) => message['text']);
  t.strictSame(
    messages.filter((text) => /[[\]{}\\]/.test(text.replace(/\\[[\]\\]|\{\{|\}\}/g, ''))),
    [],
  );
  const uris: string[] = results.map(
    ({ locations }: never) => locations[0]['physicalLocation']['artifactLocation']['uri'],
  );
  t.strictSame(
    uris.filter((uri) => !/^[\w%./!~*'()-]+$/.test(uri)),
    [],
  );
  t.strictSame(new Set(uris.map(decodeURIComponent)), new Set(AWKWARD_NAMES));
});
