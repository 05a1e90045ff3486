import { posix } from 'node:path';
import type { Fact, ManifestFact } from '../../extract/facts.js';
import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import { documentOf } from '../documents/documents.js';
import { entriesAt, itemsAt, textAt } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named, type Scope } from './manifest.js';

/** What a Gradle file says that only other files can complete. */
export type GradleFact =
  /** A version catalog's entry. `alias` is as build scripts write it; a bundle's `members` are aliases too. */
  | { kind: 'gradle-alias'; line: number; alias: string; library?: string; members?: string[] }
  | { kind: 'gradle-alias-use'; line: number; alias: string; scope: Scope }
  | { kind: 'gradle-root'; line: number; name?: string };

const TOKEN = /"(?:[^"\\\n]|\\.){0,500}"|'[^'\n]{0,500}'|[\w.]+|[^\s]|\n/g;
const RUNTIME =
  /^(?:api|implementation|compile|runtime|runtimeOnly|provided\w+|optional|shadow|\w*[aA]gent|\w+(?:Implementation|Api|RuntimeOnly))$/;
const DEVELOPMENT = /test|debug|jmh|development|compileOnly|annotationProcessor|kapt|ksp|classpath|cucumber/i;
/** Blocks whose dependencies are versions or tools, and not the program's. */
const NOT_THE_PROGRAM = new Set([
  'buildscript',
  'dependencyManagement',
  'constraints',
  'pluginManagement',
  'resolutionStrategy',
]);
const PROGRAM_PLUGIN =
  /(?:\bid|\bplugin:|\balias)[ (]{0,3}['"]?(?:org\.springframework\.boot|spring-boot|libs\.plugins\.spring[.\w]{0,12}boot|application|war|io\.quarkus|io\.micronaut\.application|io\.ktor\.plugin|com\.android\.application|com\.google\.cloud\.tools\.jib)['")](?!.{0,80}apply[ (]false)|^[ \t]{0,16}(?:application|war)[ \t]{0,4}$/m;

export const gradle: Reader = {
  name: 'gradle',
  matches: named(/\.gradle(?:\.kts)?$/),
  read(file) {
    const text = withoutComments(file.text, 'slash');
    const name = posix.basename(file.path).replace(/\.gradle(?:\.kts)?$/, '');
    if (name === 'settings')
      return [{ kind: 'gradle-root', line: 1, name: /rootProject\.name ?= ?['"]([^'"\n]{1,200})/.exec(text)?.[1] }];
    const folder = posix.basename(posix.dirname(`/${file.path}`));
    const dependencies = dependenciesIn(text);
    if (name !== 'build' && name !== folder) return dependencies;
    // Projects refer to each other by folder, so a project's name has no group.
    return [manifest('maven', builds(text), folder && `:${folder}`), ...dependencies];
  },
};

function builds(text: string): ManifestFact['builds'] {
  if (/\bsubprojects ?[{)]/.test(text)) return 'parent';
  if (PROGRAM_PLUGIN.test(text) && !/bootJar\b[^}]{0,80}enabled ?= ?false/.test(text)) return 'program';
  return /['"`](?:java-library|com\.android\.library|java-platform|kotlin-dsl|groovy-gradle-plugin)['"`]/.test(text)
    ? 'library'
    : 'unknown';
}

function dependenciesIn(text: string): Fact[] {
  const source = new SourceText(text);
  const tokens = [...text.matchAll(TOKEN)];
  const facts: Fact[] = [];
  const word = (index: number): string => tokens[index]?.[0] ?? '';
  const unquoted = (index: number): string => word(index).replace(/^['"]|['"]$/g, '');
  const blocks: boolean[] = [];
  let scope: Scope | undefined;
  let parentheses = 0;
  let group: string | undefined;
  for (const [index, { 0: token, index: offset }] of tokens.entries()) {
    const line = (): number => source.lineAt(offset);
    if (
      token === '{' ||
      token === '}' ||
      token === ';' ||
      (token === '\n' && parentheses === 0 && word(index - 1) !== ',')
    ) {
      if (token === '{') blocks.push(blocks.at(-1) === true || NOT_THE_PROGRAM.has(word(index - 1)));
      if (token === '}') blocks.pop();
      scope = group = undefined;
      parentheses = 0;
    } else if (token === '(' || token === '[') parentheses++;
    else if (token === ')' || token === ']') parentheses--;
    else if (!scope) {
      if (blocks.at(-1) !== false) continue;
      const name = unquoted(index);
      if (/^\w+$/.test(name))
        scope = DEVELOPMENT.test(name) ? 'development' : RUNTIME.test(name) ? 'runtime' : undefined;
    } else if (/^(?:enforcedP|p)latform$/.test(word(index - 2))) continue;
    else if (/^['"]/.test(token)) {
      const [first = '', second] = unquoted(index).split(':');
      if (word(index - 2) === 'group') group = first;
      else if (word(index - 2) === 'name' && group) facts.push(dependency('maven', `${group}:${first}`, scope, line()));
      else if (word(index - 2) === 'project' || word(index - 2) === 'path')
        facts.push(dependency('maven', `:${unquoted(index).split(':').at(-1)}`, scope, line()));
      else if (second && /^[\w.-]+$/.test(first + second))
        facts.push(dependency('maven', `${first}:${second}`, scope, line()));
    } else if (token.startsWith('projects.')) {
      const folder = (token.split('.').at(-1) ?? '').replace(/[A-Z]/g, '-$&').toLowerCase();
      facts.push(dependency('maven', `:${folder}`, scope, line()));
    } else if (/^\w*[lL]ibs\./.test(token))
      facts.push({ kind: 'gradle-alias-use', line: line(), alias: token.replace(/\.get$/, ''), scope });
  }
  return facts;
}

export const gradleCatalog: Reader = {
  name: 'gradle-catalog',
  matches: named(/\.versions\.toml$/),
  read(file) {
    const root = documentOf(file, 'toml');
    const catalog = posix.basename(file.path, '.versions.toml');
    const aliasOf = (key: string): string => `${catalog}.${key.replace(/[-_]/g, '.')}`;
    const libraries = entriesAt(root, 'libraries').map(([key, entry]): Fact => {
      const coordinates =
        textAt(entry) ?? textAt(entry, 'module') ?? `${textAt(entry, 'group')}:${textAt(entry, 'name')}`;
      return {
        kind: 'gradle-alias',
        line: entry.line,
        alias: aliasOf(key),
        library: coordinates.split(':', 2).join(':'),
      };
    });
    const bundles = entriesAt(root, 'bundles').map(([key, entry]): Fact => {
      const members = itemsAt(entry).map((member) => aliasOf(textAt(member) ?? ''));
      return { kind: 'gradle-alias', line: entry.line, alias: aliasOf(`bundles.${key}`), members };
    });
    return [...libraries, ...bundles];
  },
};
