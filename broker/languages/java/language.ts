import { wordSet } from '../../../shared/taxonomy/words.js';
import { forTypes } from '../forms.js';
import type { Idiom, Language, StringIdioms } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

/** The idioms of Java's libraries, which Kotlin and Scala use too. */
export const JVM_CALLS: StringIdioms['calls'] = {
  ...forTypes<Idiom>(
    '.toString .intern .build .toUri .toURI .toURL .toUriString .toExternalForm .encode .newBuilder .buildUpon ' +
      '.buildAndExpand .expand .queryParam .queryParams .query .addQueryParameter .addParameter .setParameter ' +
      '.appendQueryParameter .orElseThrow String.valueOf URLEncoder.encode URI.create Uri.parse HttpUrl.parse ' +
      'HttpUrl.get Optional.of Optional.ofNullable Objects.requireNonNull Collections.unmodifiableList ' +
      'Collections.unmodifiableMap',
    'same',
  ),
  ...forTypes<Idiom>(
    '.concat String StringBuilder StringBuffer URIBuilder HttpUrl.Builder Uri.Builder UriBuilder.fromUri ' +
      'UriBuilder.fromPath UriComponentsBuilder.newInstance UriComponentsBuilder.fromHttpUrl ' +
      'UriComponentsBuilder.fromUriString UriComponentsBuilder.fromUri UriComponentsBuilder.fromPath',
    'concat',
  ),
  ...forTypes<Idiom>('.trim .strip StringUtils.trim', 'trim'),
  ...forTypes<Idiom>('.replace .replaceAll .replaceFirst StringUtils.replace', 'replace'),
  ...forTypes<Idiom>('String.format .formatted format', 'printf'),
  ...forTypes<Idiom>('.scheme .setScheme', 'set-scheme'),
  ...forTypes<Idiom>('.host .setHost .authority', 'set-host'),
  ...forTypes<Idiom>('.port .setPort', 'set-port'),
  ...forTypes<Idiom>(
    '.path .setPath .pathSegment .addPathSegment .addPathSegments .encodedPath .appendPath',
    'append-path',
  ),
  ...forTypes<Idiom>('URL URI', 'url'),
  ...forTypes<Idiom>('.orElse Objects.requireNonNullElse defaultIfBlank defaultIfEmpty firstNonNull', 'first'),
  ...forTypes<Idiom>('List.of Set.of Arrays.asList Collections.singletonList ImmutableList.of', 'list'),
  ...forTypes<Idiom>('Map.of ImmutableMap.of Collections.singletonMap', 'pairs'),
  ...forTypes<Idiom>('.get .getOrDefault', 'get'),
  ...forTypes<Idiom>('System.getenv dotenv.get', 'variable'),
  ...forTypes<Idiom>('getProperty getRequiredProperty config.getString conf.getString config.getValue', 'setting'),
  '.append': 'append',
  '.toLowerCase': 'lower-case',
  '.toUpperCase': 'upper-case',
  '.resolve': 'resolve',
  'StringUtils.removeStart': 'strip-prefix',
  'StringUtils.removeEnd': 'strip-suffix',
  'MessageFormat.format': 'braces',
  'String.join': 'join',
  'Paths.get': 'path',
};

export const java: Language = {
  grammar: 'java',
  ecosystem: 'maven',
  rules: { expressions, statements },
  leaves: wordSet('identifier type_identifier scoped_identifier string_literal'),
  scope: 'block',
  assignmentDeclares: false,
  bareMembers: true,
  sees: 'namespace',
  strings: { calls: JVM_CALLS, environments: ['System.getenv'] },
};
