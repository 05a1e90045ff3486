// How each template language marks what is not part of the page.

export interface Marker {
  /** A regular expression, with no capturing group. */
  open: string;
  /** The text that ends it. Without one, the opening is all of it. A lone bracket is paired with its opening. */
  close?: string;
  /** `output` is written into the page, `code` only runs, and `verbatim` is left as it is. */
  role: 'comment' | 'output' | 'code' | 'verbatim';
}

export interface Dialect {
  /** Where several open at one place, the first wins. */
  markers: Marker[];
  /** The extension of the language in its markers, where the scanner reads that language. */
  code?: string;
  /** Tags are written by indentation. */
  indented?: boolean;
  /** Its scripts are modules of the program, whose imports matter even where no address is written. */
  component?: boolean;
}

const comment = (open: string, close?: string): Marker => ({ open, close, role: 'comment' });
const output = (open: string, close?: string): Marker => ({ open, close, role: 'output' });
const code = (open: string, close?: string): Marker => ({ open, close, role: 'code' });

/** Old pages wrap a script's text in a comment, which browsers still run. */
const HTML = [comment(String.raw`<!--(?<!<script[^<>]{0,200}>\s{0,40}(?://\s?)?<!--)`, '-->')];
const PERCENT = [
  comment('<%!?--', '--%>'),
  comment('<%#', '%>'),
  comment('<%@', '%>'),
  output('<%(?:==?|:|-(?=.{0,200}\\w\\s?%>))', '%>'),
  code('<%[-_!]?', '%>'),
];
const PHP = [output('<\\?=', '?>'), output('<\\?php\\s+echo\\b', '?>'), code('<\\?php', '?>')];
const BRACES = [
  comment('\\{\\{~?!--', '--}}'),
  comment('\\{\\{--', '--}}'),
  comment('\\{\\{~?!(?!!)', '}}'),
  comment('\\{\\{(?:- )?/\\*', '*/'),
  comment(String.raw`\{#(?![\w-]{1,80} ?[{,.:>])`, '#}'),
  comment(String.raw`\{%-?\s{0,9}comment\b`, 'endcomment'),
  code(String.raw`\{\{[-~]?\s{0,9}(?:[#/^]|(?:if|else|end|range|with|define|block)\b)`, '}}'),
  output('\\{\\{\\{', '}}}'),
  output('\\{\\{', '}}'),
  code(String.raw`\{%-?\s{0,9}(?=(?:if|el|end|for|block|set|with|unless|load|extends|include|macro|assign))`, '%}'),
  output('\\{%', '%}'),
];
const DOLLAR = [output('\\$!?\\{', '}')];
const ATTRIBUTE_BRACES = [output('\\{(?<==\\{)', '}')];
const OWN_SCRIPTS: Marker[] = [
  { open: '<script\\b', close: '</script', role: 'verbatim' },
  { open: '<style\\b', close: '</style', role: 'verbatim' },
];
const INTERPOLATION = [output('[#!]\\{', '}')];
const RAZOR = [
  comment('@\\*', '*@'),
  { open: '@@', role: 'verbatim' } satisfies Marker,
  code(String.raw`@(?:code|functions)\s{0,9}\{`, '}'),
  output('@\\(', ')'),
  output(
    String.raw`(?<!\w)@(?!import|font-face|media|namespace)[A-Za-z_](?:\w|\.\w|\[[^\[\]\n]{0,200}\]|\([^()\n]{0,400}\)){0,200}`,
  ),
];

const DIALECTS: [extensions: string, Dialect][] = [
  // A plain page may be any engine's template, so it gets the markers that cannot be mistaken for anything else.
  [
    'html htm xhtml shtml jinja jinja2 j2 njk nunjucks twig liquid hbs handlebars mustache tmpl gohtml gotmpl tera peb djhtml dust mjml',
    { markers: [...HTML, ...BRACES, ...PERCENT, ...PHP] },
  ],
  ['erb rhtml', { markers: [...HTML, ...PERCENT], code: 'rb' }],
  ['ejs eta', { markers: [...HTML, ...PERCENT], code: 'js' }],
  ['jsp jspf jspx tag gsp', { markers: [...HTML, ...PERCENT, ...DOLLAR], code: 'java' }],
  ['aspx ascx master asp', { markers: [...HTML, ...PERCENT] }],
  ['eex heex leex', { markers: [...HTML, ...PERCENT, ...ATTRIBUTE_BRACES] }],
  ['cshtml razor vbhtml', { markers: [...HTML, ...RAZOR], code: 'cs' }],
  ['php phtml ctp', { markers: [...HTML, ...PHP] }],
  [
    'blade.php',
    { markers: [...HTML, output('\\{!!', '!!}'), code('@php(?!\\s?\\()', '@endphp'), ...BRACES, ...PHP], code: 'php' },
  ],
  ['ftl ftlh', { markers: [...HTML, comment('<#--', '-->'), code('</?#', '>'), ...DOLLAR] }],
  ['vm vtl', { markers: [...HTML, comment('#\\*', '*#'), comment('##[^\\n]*'), ...DOLLAR] }],
  [
    'tpl latte',
    { markers: [...HTML, comment('\\{\\*', '*}'), ...BRACES, output('\\{(?=\\$)', '}'), ...PERCENT, ...PHP] },
  ],
  ['vue', { markers: [], component: true }],
  [
    'svelte astro',
    {
      markers: [...HTML, ...OWN_SCRIPTS, comment('\\{/\\*', '*/}'), ...ATTRIBUTE_BRACES, output('\\{[\\w.$]{1,80}\\}')],
      component: true,
    },
  ],
  ['pug jade', { markers: INTERPOLATION, indented: true, code: 'js' }],
  ['haml slim', { markers: INTERPOLATION, indented: true, code: 'rb' }],
];

const byExtension = new Map(
  DIALECTS.flatMap(([extensions, dialect]) => extensions.split(' ').map((end) => [end, dialect] as const)),
);

export function dialectOf(path: string): Dialect | undefined {
  const dot = path.lastIndexOf('.');
  return dot < 0
    ? undefined
    : byExtension.get(path.endsWith('.blade.php') ? 'blade.php' : path.slice(dot + 1).toLowerCase());
}
