// Makes the config file's detectors ready for the workers. Every mistake shows here, before a scan starts.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { z } from 'zod';
import { productById } from '../../shared/catalog/index.js';
import { PortolanError } from '../../shared/errors.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { capturesIn, type CustomDetector } from '../extract/custom/detector.js';
import { nameOf, type OwnGrammar } from '../syntax/grammar-list.js';
import { binaryOf } from '../syntax/grammars.js';
import { NamedQueries } from '../syntax/named-queries.js';
import { findGrammars, grammarNamed } from '../syntax/own-grammars.js';
import { compileQuery } from '../syntax/query.js';
import type { Config } from './config.js';
import type { DETECTOR } from './syntax-schema.js';

type Written = z.infer<typeof DETECTOR>;

function digestOf(grammar: OwnGrammar): string {
  return createHash('sha256')
    .update(readFileSync(binaryOf(grammar) ?? ''))
    .digest('base64url');
}

function checkMeaning({ component, dataType }: Written, { catalog, dataTypes }: Config): void {
  if (component && !productById(component) && !catalog.some(({ id }) => id === component))
    throw new PortolanError(`"${component}" is not in the catalog.`, 'Add an entry with that id under "catalog".');
  if (dataType && !builtinDataType(dataType) && !dataTypes.some(({ id }) => id === dataType))
    throw new PortolanError(`"${dataType}" is not a data type.`, 'Add an entry with that id under "dataTypes".');
}

/** Gives a function that turns one written detector into one for each of its languages, or throws. */
export function detectorBuilder(config: Config): (written: Written) => CustomDetector[] {
  const own = findGrammars(config.syntax?.parserDirectories ?? []);
  const queries = new NamedQueries(config.syntax?.queries);
  return (written) => {
    checkMeaning(written, config);
    const { query, languages, ...meaning } = written;
    const isName = /^[\w.-]+$/.test(query);
    const names = languages ?? (isName ? queries.languagesWith(query) : []);
    if (names.length === 0)
      throw new PortolanError(
        isName ? `No query is named "${query}".` : 'A query that is written out needs "languages".',
      );
    return names.map((name) => {
      const grammar = grammarNamed(name, own);
      const source = isName ? (queries.sourceOf(name, query) ?? queries.sourceOf(grammar, query)) : query;
      if (source === undefined) throw new PortolanError(`${nameOf(grammar)} has no query named "${query}".`);
      compileQuery(grammar, source);
      const has = new Set(source.match(/(?<=@)[\w.-]+/g));
      const lacking = [...capturesIn(meaning.host ?? ''), ...(meaning.sink ? ['call'] : [])].find(
        (each) => !has.has(each),
      );
      if (lacking ?? has.size === 0)
        throw new PortolanError(`Its query has no capture${lacking ? ` @${lacking}` : ''}.`);
      if (typeof grammar === 'string') return { ...meaning, grammar, query: source };
      if (grammar.fileTypes.length === 0)
        throw new PortolanError(`The ${grammar.name} grammar lists no "file-types" in its tree-sitter.json.`);
      return { ...meaning, grammar, query: source, grammarDigest: digestOf(grammar) };
    });
  };
}
