import type { LeftOutRole, Role } from './roles.js';

/**
 * What the folders so far say about the names below them.
 * - `project`: names follow project conventions, so `docs` is documentation.
 * - `code`: names may be features, so `docs` may be a page and `vendor` a model.
 * - `packages`: names are parts of a package name, such as `com/example/test`.
 * - `static`: files are served to browsers, and libraries get copied here.
 */
type Zone = 'project' | 'code' | 'packages' | 'static';

interface FolderRule {
  role: LeftOutRole;
  name: RegExp;
  /** Where the name means this. Everywhere, when absent. */
  zones?: Zone[];
  /** Which files below it are meant. All, when absent. */
  files?: RegExp;
}

const BROWSER_FILE = /\.(?:[cm]?js|css|scss|less|html?|map|json)$/i;

/** Libraries that are often copied into static folders. */
const LIBRARIES =
  'ace|adminlte|amazeui|angular|axios|backbone|bootbox|bootstrap|chart|chartjs|ckeditor|codemirror|d3|datatables|dojo|dropzone|echarts|element-ui|ember|ext|fancybox|font-?awesome|fullcalendar|handlebars|highcharts|highlight|html5shiv|jquery|katex|knockout|layui|leaflet|lodash|mathjax|modernizr|moment|monaco-editor|mootools|mustache|owl\\.carousel|pdfjs|popper|prism|prototype|raphael|react|react-dom|redoc|require|respond|select2|semantic|slick|socket\\.io|sockjs|stomp|summernote|swagger-ui|sweetalert2?|swiper|three|tinymce|toastr|ueditor|underscore|vue|zepto';

const FOLDER_RULES: FolderRule[] = [
  {
    role: 'vendored',
    name: /^(?:node_modules|bower_components|jspm_packages|web_modules|site-packages|\.?venv|\.yarn|\.terraform|Pods|Carthage|Godeps)$/,
  },
  { role: 'vendored', name: /^(?:_?vendor|vendored|third[-_]?party|3rd[-_]?party)$/i, zones: ['project', 'static'] },
  { role: 'vendored', name: /^(?:vendors|libs?|webjars)$/i, zones: ['static'], files: BROWSER_FILE },
  {
    role: 'vendored',
    name: new RegExp(`^(?:${LIBRARIES})(?:[-_.@]?v?\\d[\\w.-]*)?$|^(?:jquery|bootstrap)[-_.]`, 'i'),
    zones: ['static'],
    files: /\.(?:js|css|scss|less|map)$/i,
  },
  { role: 'test', name: /^(?:__(?:tests?|mocks|fixtures|snapshots)__|testdata|\.storybook)$/ },
  {
    role: 'test',
    name: /^(?:tests?|e2e|cypress|playwright|mocks?|testutils?|testFixtures|test[-_](?:data|utils?|helpers?|fixtures))$|^step_definitions$|\.benchmarks?$|[-_.](?:tests|e2e)$|^(?:e2e|unit|integration|functional|acceptance|smoke|load|perf|performance|ui|api)[-_]tests?(?:[-_]|$)/i,
    zones: ['project', 'code', 'static'],
  },
  { role: 'test', name: /[a-z.]Tests$|\.\w*Test$/, zones: ['project', 'code'] },
  { role: 'test', name: /^(?:android|common|jvm|js|ios|integration|functional|int|native)Test$/, zones: ['code'] },
  { role: 'test', name: /^(?:specs?|fixtures|testing|benchmarks?|benches)$/i, zones: ['project'] },
  { role: 'docs', name: /^(?:docs?|documentation|javadocs?|apidocs?|man)$/i, zones: ['project'] },
  { role: 'examples', name: /^_?(?:examples?|samples?|demos)$/i, zones: ['project', 'static'] },
  {
    role: 'generated',
    name: /^(?:__generated__|__pycache__|generated-(?:test-)?sources|\.next|\.nuxt|\.svelte-kit|\.angular|\.gradle)$/,
  },
  { role: 'generated', name: /^(?:generated|genproto)$/i, zones: ['project', 'code'] },
  { role: 'generated', name: /^(?:dist|build|out|coverage)$/, zones: ['project', 'static'], files: BROWSER_FILE },
  {
    role: 'translations',
    name: /^(?:locales?|_locales|i18n|l10n|translations?|langs?|languages?)$/i,
    files:
      /\.(?:json|ya?ml|properties|xml|toml|ini)$|(?:^|\/)[a-z]{2}(?:[-_][A-Za-z]{2,4})?(?:\.(?:[jt]s|php)$|\/.*\.php$)/,
  },
  {
    role: 'tooling',
    name: /^\.(?:git|hg|svn|github|gitlab|gitea|circleci|buildkite|ci|husky|devcontainer|vscode|idea|settings|mvn|changeset|tx|claude|cursor)$/,
  },
];

const FILE_RULES: [LeftOutRole, RegExp][] = [
  [
    'lock',
    /\.lock(?:b|file)?$|[-.]lock\.(?:json|ya?ml|hcl)$|^(?:npm-shrinkwrap\.json|go(?:\.work)?\.sum|Package\.resolved)$/,
  ],
  ['minified', /[.-]min\.(?:[cm]?js|css)$|\.(?:bundle|chunk)\.(?:js|css)$|\.(?:js|css)\.map$/],
  [
    'test',
    /_test\.(?:go|py|rb|cc?|cpp|rs|sh)$|_spec\.rb$|^test_.*\.py$|^(?:conftest|tests)\.py$|[.-](?:test|spec|cy|stories|mock)\.[cm]?[jt]sx?$|\.postman_(?:collection|environment)\.json$|^\.(?:test\.env|env\.test(?:ing)?(?:\.\w+)?)$|^setupTests\.[jt]s$/,
  ],
  [
    'generated',
    /\.pb(?:\.gw|\.validate)?\.(?:go|cc|h|swift)$|_pb2(?:_grpc)?\.py$|_pb\.(?:js|ts|d\.ts|rb)$|[._]generated\.\w+$|^zz_generated|\.(?:g|[dD]esigner)\.cs$/,
  ],
  ['docs', /\.(?:md|mdx|markdown|rst|adoc|asciidoc)$|^(?:LICEN[CS]E|NOTICE|COPYING|CHANGELOG|AUTHORS)(?:\.txt)?$/],
  ['translations', /\.(?:pot?|xlf|xliff|arb|resx|strings)$|^(?:[mM]essages|ValidationMessages)(?:_\w+)?\.properties$/],
  [
    'tooling',
    /^\.(?:eslint|prettier|stylelint|babel|mocha|nyc|jshint|markdownlint|yamllint|golangci|goreleaser|rubocop|pre-commit|travis|gitlab-ci|drone|codecov|codeclimate|gitpod|readthedocs|releaserc|swiftlint|asf\.)|^(?:eslint|prettier|stylelint|babel|jest|vitest|playwright|cypress|commitlint|postcss|tailwind|karma|protractor)\.conf(?:ig)?\.\w+$|^(?:Jenkinsfile|mvnw(?:\.cmd)?|gradlew(?:\.bat)?|(?:gradle|maven)-wrapper\.properties|renovate\.json5?|sonar-project\.properties|phpunit\.xml(?:\.dist)?|checkstyle[\w-]*\.xml|(?:azure-pipelines|bitbucket-pipelines|appveyor|codecov|crowdin|mkdocs|cloudbuild|buildspec)\.ya?ml)$/,
  ],
];

/** A library's own file: its name, then at most a version or a build's name. `jquery.anything.js` is a plugin. */
const LIBRARY_FILE = new RegExp(
  `^(?:${LIBRARIES})(?:[-.](?:v?\\d[\\d.]*|slim|all|umd|esm|bundle|debug|development|production))*\\.(?:js|css)$|^(?:jquery|bootstrap|swagger-ui)[-.].*\\.(?:js|css)$`,
  'i',
);

/** Named like a test, which in the main source of a JVM project is as likely a blood test. */
const TEST_CLASS = /[a-z0-9]Tests?\.(?:java|kt|scala|cs|php|swift)$/;

/** An API schema describes what runs, although it is often kept with the documentation or in `spec`. */
const API_SCHEMA = /(?:openapi|swagger|asyncapi).*\.(?:json|ya?ml)$|(?:^|[/._-])api\.(?:json|ya?ml)$|\.proto$/i;
const SCHEMA_FOLDER = /^(?:docs?|documentation|apidocs?|specs?)$/i;

const CODE_FOLDER = /^(?:src|app|lib|pkg|internal|pages|routes|components|controllers|models|views|modules)$/;
const STATIC_FOLDER = /^(?:static|public|assets|wwwroot|www|webapp|webroot|htdocs|WebContent)$/;
const PACKAGE_ROOT = /^(?:java|kotlin|scala|groovy)$/;

function zoneBelow(zone: Zone, parent: string, name: string): Zone {
  if (zone === 'packages') return zone;
  if (/^main$|Main$/.test(parent) && (PACKAGE_ROOT.test(name) || name === 'proto')) return 'packages';
  if ((parent === 'src' || parent === '' || PACKAGE_ROOT.test(parent)) && /^(?:com|org)$/.test(name)) return 'packages';
  if (STATIC_FOLDER.test(name)) return 'static';
  // Some projects keep their own browser code in `public/src`.
  if (zone === 'static') return name === 'src' || name === 'app' ? 'code' : zone;
  return CODE_FOLDER.test(name) ? 'code' : zone;
}

interface Folder {
  name: string;
  zone: Zone;
  /** The rules that it or a folder above it matched, outermost first. */
  matches: { rule: FolderRule; name: string; length: number }[];
}

const MAVEN_OUTPUT: FolderRule = { role: 'generated', name: /^(?:classes|test-classes|maven-\w+|resources)$/ };

function enter(parent: Folder, name: string, length: number): Folder {
  const rules = FOLDER_RULES.filter((rule) => (rule.zones?.includes(parent.zone) ?? true) && rule.name.test(name));
  if (/^(?:target|build)$/.test(parent.name) && MAVEN_OUTPUT.name.test(name)) rules.push(MAVEN_OUTPUT);
  const matches = [...parent.matches, ...rules.map((rule) => ({ rule, name, length }))];
  return { name, zone: zoneBelow(parent.zone, parent.name, name), matches };
}

/** Gives a function from a path to its role, which remembers the folders that it has seen. `wanted` roles are passed over. */
export function pathRoles(wanted: readonly LeftOutRole[] = []): (path: string) => Role {
  const folders = new Map<string, Folder>([['', { name: '', zone: 'project', matches: [] }]]);
  const folderAt = (prefix: string): Folder => {
    let folder = folders.get(prefix);
    if (!folder) {
      const start = prefix.length < 2 ? 0 : prefix.lastIndexOf('/', prefix.length - 2) + 1;
      folder = enter(folderAt(prefix.slice(0, start)), prefix.slice(start, -1), prefix.length);
      folders.set(prefix, folder);
    }
    return folder;
  };
  return (path) => {
    const start = path.lastIndexOf('/') + 1;
    const { zone, matches } = folderAt(path.slice(0, start));
    for (const { rule, name, length } of matches) {
      const below = path.slice(length);
      if (wanted.includes(rule.role) || (SCHEMA_FOLDER.test(name) && API_SCHEMA.test(below))) continue;
      if (rule.files?.test(below) ?? true) return rule.role;
    }
    const name = path.slice(start);
    for (const [role, pattern] of FILE_RULES) if (pattern.test(name) && !wanted.includes(role)) return role;
    if (zone === 'static' && LIBRARY_FILE.test(name) && !wanted.includes('vendored')) return 'vendored';
    return zone === 'project' && TEST_CLASS.test(name) && !wanted.includes('test') ? 'test' : 'runtime';
  };
}

export function roleOfPath(path: string): Role {
  return pathRoles()(path);
}
