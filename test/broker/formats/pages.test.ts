import t from 'tap';
import { extractFile } from '../../../broker/extract/extract-file.js';
import { addressesInHtml } from '../../../broker/formats/pages/markup.js';
import { MalformedFile } from '../../../broker/formats/reader.js';
import { PAGES } from './page-cases.js';

const textOf = (value) => value.map((part) => (typeof part === 'string' ? part : `{${part.hint ?? ''}}`)).join('');

/** What a script merely keeps in a variable is the code reader's to test. */
function shown(facts) {
  const lines = facts
    .filter(({ use }) => use !== 'kept')
    .map(
      (fact) => `${fact.line} ${fact.use ?? fact.kind} ${fact.value ? textOf(fact.value) : (fact.module ?? fact.what)}`,
    );
  return [...new Set(lines)];
}

const read = async (path, text) => shown(await extractFile({ path, text }));

for (const [path, { text, facts }] of Object.entries(PAGES)) {
  t.test(path, async (t) => t.strictSame(await read(path, text), facts));
}

t.test('a template that writes a script or a style sheet', async (t) => {
  t.strictSame(await read('app.js.erb', "\nfetch('https://api.test/<%= version %>');"), [
    '2 call https://api.test/{version}',
  ]);
  t.strictSame(await read('app.css.erb', "@import 'https://sheet.test/<%= theme %>';"), [
    '1 load https://sheet.test/{theme}',
  ]);
});

t.test('a script inside an old comment wrapper still runs', async (t) => {
  t.strictSame(await read('a.html', "<script><!--\nfetch('https://api.test');\n//--></script>"), [
    '2 call https://api.test',
  ]);
});

t.test('markers that never close do not hide what follows', async (t) => {
  const text = `${'{{ {% <% ${ <div>'.repeat(5000)}\n<script src="https://js.test/a.js"></script>`;
  for (const path of ['a.html', 'a.jsp', 'a.svelte', 'a.cshtml']) {
    t.strictSame(await read(path, text), ['2 load https://js.test/a.js'], path);
  }
});

t.test('HTML held in a string keeps the parts that code fills in', async (t) => {
  const region = { kind: 'variable', name: 'REGION' } as const;
  const html = ['<a href="https://docs.test?a=1">\n<script src="https://', region, '.js.test/a.js"></script>'];
  t.strictSame(addressesInHtml(html, 7), [
    { kind: 'address', line: 7, value: ['https://docs.test'], use: 'link' },
    { kind: 'address', line: 7, value: ['https://', region, '.js.test/a.js'], use: 'load' },
  ]);
  t.strictSame(addressesInHtml(['See https://docs.test'], 1), []);
});

t.test('a notebook that cannot be read says so', async (t) => {
  await t.rejects(
    read('a.ipynb', '{"cells": [\n<<<<<<< HEAD'),
    new MalformedFile('line 2: the notebook is not valid JSON'),
  );
  const inR = { metadata: { kernelspec: { language: 'R' } }, cells: [{ cell_type: 'code', source: 'x <- 1' }] };
  t.strictSame(await read('a.ipynb', JSON.stringify(inR)), ['1 cut-short cells in a language that is not read']);
});
