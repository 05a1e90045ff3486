import t from 'tap';
import { withoutCommentLines } from '../../../../broker/extract/code/comments.js';
import { importFacts } from '../../../../broker/extract/code/imports.js';
import { detect, readScript } from '../../../../broker/extract/code/reader.js';
import { lastName } from '../../../../broker/languages/children.js';
import { languageOf } from '../../../../broker/languages/registry.js';

const script = (path, text) => ({ path, text, language: languageOf(path) });

const IMPORTS = [
  [
    'a.ts',
    `import a, { b as c } from 'one';\nimport type { T } from 'types';\nimport { type U } from 'types';\n// import 'old';
import 'two';\nexport {\n d\n} from "three";\nimport './own';\nconst e = require('four'), f = await import('five');`,
    '1 one, 5 two, 6 three, 10 four, 10 five',
  ],
  ['a.go', 'package a\nimport "one"\nimport (\n  // "old"\n  _ "a.io/two"\n)\nvar s = "text"', '2 one, 5 a.io/two'],
  [
    'A.java',
    'package com.acme.shop;\nimport java.util.List;\nimport com.acme.shop.own.B;\nimport static a.B.c;\n/*\nimport old.A;\n*/\nimport d.*;',
    '4 a.B.c, 8 d',
  ],
  [
    'a.py',
    '"""\nimport doc\n"""\nimport a.b as c, d\nfrom e import (f,\n g)\nfrom . import own\nimport_module("h")',
    '4 a.b, 4 d, 5 e, 8 h',
  ],
  ['a.rb', `require 'a/b'\n# require 'old'\nrequire_relative 'own'`, '1 a/b'],
  ['A.cs', 'global using A.B;\nusing C = D.E;\nusing (var f = g()) {}', '1 A.B, 2 D.E'],
  ['a.php', '<?php\nuse A\\B;\n$c = new \\C\\D();', '2 A.B, 3 C.D'],
  ['a.rs', 'use a::b::{c, d};\nuse crate::own;\nfn f() { ee::g(); }', '1 a.b, 3 ee'],
  ['a.swift', 'import Stripe', '1 Stripe'],
  ['a.c', '#include <curl/curl.h>', '1 curl/curl.h'],
];

for (const [path, text, expected] of IMPORTS) {
  const language = languageOf(path);
  const facts = importFacts(language, withoutCommentLines(language, text));
  t.equal(facts.map(({ line, module }) => `${line} ${module}`).join(', '), expected, `imports of ${path}`);
}

t.test('only comments that start a line are blanked', async (t) => {
  const blanked = (text) => withoutCommentLines(languageOf('a.js'), text);
  t.equal(blanked('// a\n  /* b\n c */ d("http://e") // f'), '\n\n d("http://e") // f');
  t.equal(blanked('`\n/* a glob\n` + "http://e"'), '`\n/* a glob\n` + "http://e"');
});

const ORIGINS = [
  ['a.js', `import axios from 'axios'; const api = axios.create(); api.probe()`, 'axios create.probe'],
  [
    'a.js',
    `const { S3 } = require('aws-sdk'); class A { constructor() { this.s3 = new S3() } f() { this.s3.probe() } }`,
    'aws-sdk S3.probe',
  ],
  ['a.js', `import axios from 'axios'; function f(axios) { axios.probe() }`, undefined],
  [
    'a.ts',
    `import { Http } from 'web'; class A { constructor(private http: Http) {} f() { this.http.probe() } }`,
    'web Http.probe',
  ],
  ['A.java', 'import a.Rest; class A { Rest rest; void f() { rest.probe(); } }', 'a.Rest probe'],
  [
    'a.go',
    'package a\nimport "a.io/pay"\nfunc (s *S) f() { s.c.probe() }\ntype S struct { c *pay.Client }',
    'a.io/pay Client.probe',
  ],
  ['a.py', 'import boto3\ndef make():\n  return boto3.client("s3")\nmake().probe()', 'boto3 client.probe'],
];

for (const [path, text, expected] of ORIGINS) {
  const origins = [];
  const start = (code) => ({
    expression: (call) =>
      call.kind === 'call' && lastName(call.callee) === 'probe' && origins.push(code.originOf(call.callee)),
  });
  detect(script(path, text), [{ name: 'probe', cue: () => true, start }]);
  t.strictSame(
    origins.map((origin) => origin && `${origin.module} ${origin.path.join('.')}`),
    [expected],
    text,
  );
}

const linesOf = (facts, kind) => facts.filter((fact) => fact.kind === kind).map(({ line }) => line);

t.test('an embedded script has the lines of its file', async (t) => {
  const facts = readScript({ ...script('a.js', `import 'one';\napp.get('/a', f)`), lineOffset: 10 });
  t.strictSame([linesOf(facts, 'import'), linesOf(facts, 'route')], [[11], [12]]);
});

t.test('a file with syntax errors gives what can be read', async (t) => {
  t.strictSame(
    linesOf(readScript(script('a.js', `app.get('/a', f);\nlet = = ) ;\napp.get('/b', f);`)), 'route'),
    [1, 3],
  );
});

t.test('code nested too deeply is reported, and the rest is read', async (t) => {
  const facts = readScript(script('a.js', `app.get('/a', f);\nx = ${'f('.repeat(3000)}${')'.repeat(3000)}`));
  t.strictSame([linesOf(facts, 'route'), linesOf(facts, 'cut-short')], [[1], [2]]);
});

t.test('a value that takes too many steps is reported', async (t) => {
  const chain = (length) =>
    ["const v0 = 'https://api.one-labs.com/';", ...Array.from({ length }, (_, at) => `const v${at + 1} = v${at};`)]
      .concat(`fetch(v${length});`)
      .join('\n');
  t.strictSame(linesOf(readScript(script('a.js', chain(20))), 'cut-short'), []);
  t.ok(linesOf(readScript(script('a.js', chain(500))), 'cut-short').includes(502));
});
