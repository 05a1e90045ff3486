import t from 'tap';
import { extractFile } from '../../../../broker/extract/extract-file.js';
import { RepositoryFacts } from '../../../../broker/resolve/repository-facts.js';

/** What the last file declares, one line a fact. */
async function declared(files: Record<string, string>) {
  const facts = new Map();
  for (const [path, text] of Object.entries(files)) facts.set(path, await extractFile({ path, text }));
  const repository = new RepositoryFacts('shop', Object.keys(files), facts);
  const file = Object.keys(files).at(-1) ?? '';
  return [
    ...repository
      .inFile(file, 'manifest')
      .map(({ builds, name, parent }) => [builds, name, parent].filter(Boolean).join(' ')),
    ...repository.inFile(file, 'dependency').map(({ line, name, scope }) => `${line} ${name} ${scope}`),
  ];
}

const CASES: [string, string, string[]][] = [
  [
    'package.json',
    '{"name":"web","scripts":{"start":"x"},\n"dependencies":{"pay":"npm:stripe@1","@types/pg":"1"},\n"devDependencies":{"tap":"1"}}',
    ['program web', '2 stripe runtime', '2 @types/pg development', '3 tap development'],
  ],
  [
    'go.mod',
    'module a.io/web\nrequire a.io/one v1\nrequire (\n\ta.io/two v1 // indirect\n)\nreplace a.io/x => ../x',
    ['unknown a.io/web', '2 a.io/one runtime', '4 a.io/two transitive'],
  ],
  [
    'pom.xml',
    `<project><parent><groupId>g</groupId><artifactId>p</artifactId></parent><artifactId>web</artifactId><packaging>war</packaging>
    <dependencyManagement><dependencies><dependency><groupId>m</groupId><artifactId>m</artifactId></dependency></dependencies></dependencyManagement>
    <dependencies><dependency><groupId>\${project.groupId}</groupId><artifactId>core</artifactId></dependency>
    <!-- <dependency><groupId>c</groupId><artifactId>c</artifactId></dependency> -->
    <dependency><groupId>j</groupId><artifactId>junit</artifactId><scope>test</scope></dependency></dependencies></project>`,
    ['program g:web g:p', '3 g:core runtime', '5 j:junit development'],
  ],
  [
    'web/build.gradle',
    `plugins { id 'org.springframework.boot' }
    buildscript { dependencies { classpath 'b:b:1' } }
    dependencies { implementation 'a:one:1', "a:two:$v"
      // implementation 'c:c:1'
      runtimeOnly group: 'a', name: 'three'
      implementation project(':libs:core')
      implementation platform('p:bom:1')
      testImplementation('j:junit:1') }`,
    [
      'program :web',
      '3 a:one runtime',
      '3 a:two runtime',
      '5 a:three runtime',
      '6 :core runtime',
      '8 j:junit development',
    ],
  ],
  [
    'requirements.txt',
    '-r base.txt\nDjango_Redis[x]>=1\n# boto3\nsix==1\n    # via django\n-e git+https://a.io/b#egg=pay',
    ['unknown', '2 django-redis runtime', '4 six transitive', '6 pay runtime'],
  ],
  ['requirements/dev.txt', 'pytest', ['1 pytest development']],
  [
    'pyproject.toml',
    '[project]\nname = "Web"\ndependencies = [\n"stripe>=1"]\n[dependency-groups]\ndev = ["ruff"]',
    ['unknown web', '4 stripe runtime', '6 ruff development'],
  ],
  [
    'pyproject.toml',
    '[tool.poetry]\nname = "web"\n[tool.poetry.dependencies]\npython = "3"\nredis = "1"\n[tool.poetry.group.test.dependencies]\nmoto = "1"',
    ['unknown web', '5 redis runtime', '7 moto development'],
  ],
  [
    'Pipfile',
    '[packages]\nredis = "*"\n[dev-packages]\nmoto = "*"',
    ['unknown', '2 redis runtime', '4 moto development'],
  ],
  [
    'setup.cfg',
    '[options]\ninstall_requires =\n  redis\n[options.extras_require]\ntest = moto',
    ['3 redis runtime', '5 moto development'],
  ],
  [
    'setup.py',
    'import setuptools\nsetup(name="web", install_requires=[\n"redis>1"],\nextras_require={"dev": ["moto"]})',
    ['unknown web', '3 redis runtime', '4 moto development'],
  ],
  [
    'Gemfile',
    `gem 'pg'\ngroup :development, :test do\n  gem "rspec"\nend\ngem 'pry', group: :test\ngroup :production do\n  gem 'ddtrace'\nend`,
    ['unknown', '1 pg runtime', '3 rspec development', '5 pry development', '7 ddtrace runtime'],
  ],
  [
    'composer.json',
    '{"name":"a/web","type":"project","require":{"php":"8","Stripe/stripe-php":"1"},"require-dev":{"a/unit":"1"}}',
    ['program a/web', '1 stripe/stripe-php runtime', '1 a/unit development'],
  ],
  [
    'Web.csproj',
    '<Project Sdk="Microsoft.NET.Sdk.Web"><ItemGroup>\n<PackageReference Include="Npgsql" />\n<PackageReference Include="Lint" PrivateAssets="All" />\n<ProjectReference Include="..\\Core\\Core.csproj" /></ItemGroup></Project>',
    ['program Web', '2 Npgsql runtime', '3 Lint development', '4 Core runtime'],
  ],
  [
    'Cargo.toml',
    '[package]\nname = "web"\n[dependencies]\ndb = { package = "sqlx" }\n[dev-dependencies]\nmock = "1"',
    ['unknown web', '4 sqlx runtime', '6 mock development'],
  ],
  [
    'build.sbt',
    'name := "web"\nlibraryDependencies ++= Seq("a" %% "one" % "1",\n"a" % "spec" % "1" % Test)',
    ['unknown :web', '2 a:one runtime', '3 a:spec development'],
  ],
  [
    'Package.swift',
    'let p = Package(name: "Web",\ndependencies: [.package(url: "https://a.io/b/Redis.git", from: "1")], targets: [.executableTarget(name: "W")])',
    ['program Web', '2 redis runtime'],
  ],
  ['package-lock.json', '{ broken', []],
];
for (const [path, text, expected] of CASES)
  t.test(path, async (t) => t.strictSame(await declared({ [path]: text }), expected));

t.test('Gradle version catalogs and parents', async (t) => {
  const files = {
    'settings.gradle.kts': 'rootProject.name = "shop"',
    'build.gradle.kts': 'subprojects { }',
    'gradle/libs.versions.toml':
      '[libraries]\npg-jdbc = "org.postgresql:postgresql:1"\nredis = { module = "r:jedis" }\nunused = "u:u:1"\n[bundles]\ncache = ["redis"]',
    'web/build.gradle.kts': 'dependencies {\nimplementation(libs.pg.jdbc)\ntestImplementation(libs.bundles.cache)\n}',
  };
  t.strictSame(await declared(files), [
    'unknown :web :shop',
    '2 org.postgresql:postgresql runtime',
    '3 r:jedis development',
  ]);
});

t.test('a broken manifest is refused with its line', async (t) => {
  await t.rejects(declared({ 'package.json': '{\n"name": }' }), /line 2: not valid JSON/);
  await t.rejects(declared({ 'go.mod': 'module a\nrequire (\n' }), /line 2: a block is never closed/);
  await t.rejects(declared({ 'pom.xml': '<project>\n<dependencies>' }), /line 2: an XML element is never closed/);
});
