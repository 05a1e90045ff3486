import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import {
  ConsoleLogger,
  LanguageManager,
  NullLogger,
  URLDetector,
  type DetectorOptionsConfig,
} from '../../../broker/urls/index.js';
import { packagePath } from '../../../shared/package-path.js';
import { temporaryFolder, writeFiles } from '../../support/folders.js';

const found = (source: string, language: string, options: DetectorOptionsConfig = {}) =>
  new URLDetector(options).detectURLs(source, language).map(({ url, sourceType }) => `${sourceType} ${url}`);

t.test('each of the twenty languages tells a string from a comment', async (t) => {
  const [S, C] = ['"https://s.io/a"', 'https://c.io/b'];
  const sources: Record<string, string> = {
    javascript: `a = ${S}; // ${C}`,
    typescript: `let a: string = ${S}; /* ${C} */`,
    java: `class A { String a = ${S}; } // ${C}`,
    c: `char *a = ${S}; // ${C}`,
    cpp: `auto a = ${S}; // ${C}`,
    csharp: `var a = ${S}; // ${C}`,
    html: `<a href=${S}>https://text.io</a><script>// ${C}\n</script>`,
    css: `@import ${S}; /* ${C} */`,
    python: `a = ${S} # ${C}`,
    php: `<?php $a = ${S}; # ${C}`,
    ruby: `a = ${S} # ${C}`,
    go: `package a\nvar a = ${S} // ${C}`,
    json: `[${S}] // ${C}`,
    toml: `a = ${S} # ${C}`,
    xml: `<a b=${S}><!-- ${C} --></a>`,
    bash: `a=${S} # ${C}`,
    swift: `let a = ${S} /* ${C} */`,
    kotlin: `val a = ${S} // ${C}`,
    scala: `val a = ${S} // ${C}`,
    yaml: `a: ${S} # ${C}`,
  };
  t.strictSame(new LanguageManager().getSupportedLanguages(), Object.keys(sources));
  for (const [language, source] of Object.entries(sources))
    t.strictSame(found(source, language), ['string https://s.io/a', 'comment https://c.io/b'], language);
});

t.test('positions, context, schemas and the fallback', async (t) => {
  t.strictSame(new URLDetector({ context: 1 }).detectURLs('a\n<script>\n"😀 //cdn.io/x"\n</script>\nb', '.html'), [
    {
      url: '//cdn.io/x',
      start: 15,
      end: 25,
      line: 3,
      column: 5,
      sourceType: 'string',
      context: ['<script>', '"😀 //cdn.io/x"', '</script>'],
    },
  ]);
  const text = '"-//W3C//DTD XHTML 1.0//EN" see http://a.io';
  t.strictSame(found(text, 'prose'), ['unknown http://a.io']);
  t.strictSame(found(text, 'prose', { fallbackRegex: false }), []);
});

t.test('detectURLs applies the filters that were asked for', async (t) => {
  const source = 'f("https://a.io", "http://b.a.io", "//localhost/x", "https://a.io") // https://www.w3.org';
  const urls = (options: DetectorOptionsConfig) =>
    found(source, 'javascript', options).map((each) => each.split(' ')[1]);
  t.equal(urls({}).length, 5);
  t.strictSame(urls({ protocol: ['HTTPS:'], unique: true, includeComments: false }), ['https://a.io']);
  t.strictSame(urls({ protocol: '//,http' }), ['http://b.a.io', '//localhost/x']);
  t.strictSame(urls({ ignoreDomains: ['*.a.io', 'www.W3.org'], includeNonFqdn: false }), [
    'https://a.io',
    'https://a.io',
  ]);
  t.throws(() => new URLDetector({ maxDepth: -1 }), /Max depth must be >= 0/);
});

t.test('resolve adds what is put together', async (t) => {
  const built = (source: string, language: string) =>
    new URLDetector({ resolve: true })
      .detectURLs(source, language)
      .flatMap(({ url, resolved, start, end }) => (resolved ? `${url} ${source.slice(start, end)}` : []));
  t.strictSame(
    built('const h = "a.io"; f(`https://${h}/v1/${id}`); g("https://b.io"); k("https://c.io" + "")', 'javascript'),
    ['https://a.io/v1/* `https://${h}/v1/${id}`'],
  );
  t.strictSame(built('package p\nfunc f() { g(fmt.Sprintf("https://%s/x", "a.io")) }', 'go'), [
    'https://a.io/x fmt.Sprintf("https://%s/x", "a.io")',
  ]);
  t.strictSame(built('<p><script>f("https://" + "a.io")</script>', 'html'), ['https://a.io "https://" + "a.io"']);
});

t.test('tokens give what the parser gives', async (t) => {
  const inside = fc
    .array(
      fc.constantFrom(
        'https://a.io/x',
        '//b.io',
        ' ',
        '\\\\',
        '\\"',
        "'",
        '/*',
        '//',
        '#',
        '--x',
        '&amp;',
        '`',
        '\\n',
        '\\/',
        '\\u0041',
      ),
      {
        maxLength: 4,
      },
    )
    .map((parts) => parts.join(''));
  const comments = [(x: string) => `// ${x}\n`, (x: string) => `/* ${x} \n*/`];
  const shapes: Record<string, [string, ((x: string) => string)[], string]> = {
    go: [
      'package p\nvar a = f(',
      [...comments, (x) => `"${x}",`, (x) => `\`${x.replaceAll('`', '')}\n// https://r.io\`,`, () => `'"',`],
      ')\n',
    ],
    java: [
      'class A { Object[] a = {',
      [...comments, (x) => `"${x}",`, (x) => `"""\n// ${x} """,`, () => `'"',`],
      '}; }',
    ],
    javascript: [
      '[',
      [...comments, (x) => `"${x}",`, () => '/"[//]/,', () => '`\n// https://t.io ${1}`,', () => '1 / 2,'],
      ']',
    ],
    json: ['[', [...comments, (x) => `"${x}",`], '1]'],
    xml: [
      '<?xml version="1.0"?><r>',
      [
        (x) => `<!-- ${x.replaceAll('-', '')} -->`,
        (x) => `<a b="${x.replaceAll('"', '')}>"/>`,
        (x) => `<b>${x}</b>`,
        (x) => `<![CDATA[${x}]]>`,
        () => '&amp;',
      ],
      '</r>',
    ],
    kotlin: ['', [comments[0]!, () => '/* /* */ https://n.io */', (x) => `f("${x}")\n`], '\n'],
    python: ['', [(x) => `# ${x}\n`, (x) => `"""\n# ${x} """\n`], ''],
  };
  for (const [language, [head, forms, tail]] of Object.entries(shapes)) {
    const parts = fc.array(fc.tuple(fc.constantFrom(...forms), inside), { maxLength: 5 });
    const differing = fc.sample(parts, { seed: 8, numRuns: 300 }).flatMap((sample) => {
      const source = head + sample.map(([form, text]) => form(text)).join('') + tail;
      const [quick, slow] = ['on', 'off'].map((shortcuts) => {
        process.env.PORTOLAN_SHORTCUTS = shortcuts;
        return JSON.stringify(new URLDetector().detectURLs(source, language));
      });
      return quick === slow ? [] : source;
    });
    t.strictSame(differing, [], language);
  }
  delete process.env.PORTOLAN_SHORTCUTS;
});

t.test('process', async (t) => {
  const folder = writeFiles(temporaryFolder(t), {
    'a.js': '"https://a.io"; "https://a.io"; "http://localhost"; "http://www.w3.org/x" // https://c.io',
    'one/Ownfile': 'x = "https://a.io" # https://c.io\ny = "https://d.io"',
    'one/two/b.txt': 'https://b.io',
  });
  const before = process.cwd();
  process.chdir(folder);
  t.teardown(() => process.chdir(before));
  const urls = async (options: DetectorOptionsConfig) =>
    (await new URLDetector({ concurrency: 1, ...options }).process()).map(({ urls }) =>
      urls.map(({ url }) => url.slice(8)).join(),
    );
  t.strictSame(await urls({}), ['a.io,a.io', 'a.io,c.io,d.io', 'b.io']);
  t.strictSame(await urls({ unique: true, maxDepth: 1 }), ['a.io', 'c.io,d.io']);
  t.strictSame(await urls({ maxDepth: 0, protocol: ['http'] }), ['']);

  const warnings: string[] = [];
  const languageManager = new LanguageManager({ ...NullLogger, warn: (message) => warnings.push(message) }, [
    {
      name: 'own',
      module: join(packagePath('node_modules'), 'tree-sitter-ruby'),
      extensions: [],
      filenames: ['Ownfile'],
    },
    { name: 'gone', module: 'tree-sitter-gone', extensions: ['.txt'] },
  ]);
  t.strictSame(await urls({ languageManager, fallbackRegex: false }), ['', 'a.io,d.io', '']);
  t.strictSame(warnings, ["Failed to load gone parser: Cannot find module 'tree-sitter-gone'"]);

  const broken = new LanguageManager(NullLogger, [{ name: 'broken', module: 'node:os', extensions: ['.txt'] }]);
  const logger = { ...NullLogger, warn: (message: string) => warnings.push(message) };
  t.strictSame(await urls({ scan: '**/*.txt', languageManager: broken, logger }), ['b.io']);
  t.match(warnings.slice(1), [/b\.txt, falling back to regex: Invalid language/]);
});

t.test('a logger works as an object and as a class', async (t) => {
  const printed = t.capture(console, 'warn');
  for (const logger of [ConsoleLogger, new ConsoleLogger(), NullLogger]) found('', 'prose', { logger });
  found('', 'prose', { logger: ConsoleLogger, quiet: true });
  const warning = ['Failed to parse <unknown>, falling back to regex: there is no parser for prose'];
  t.strictSame(printed.args(), [warning, warning]);
});
