import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type Parser from 'tree-sitter';
import { messageOf, PortolanError } from '../../shared/errors.js';
import { packagePath } from '../../shared/package-path.js';
import {
  GRAMMARS,
  INSTALLED_PACKAGES,
  nameOf,
  type Grammar,
  type GrammarName,
  type OwnGrammar,
} from './grammar-list.js';

// Native code loads on first use, so a process that parses nothing never pays for it.
const require = createRequire(import.meta.url);
const languages = new Map<string, Parser.Language>();

/** The folder that holds a grammar's binary and queries. */
export function grammarFolder(name: GrammarName): string {
  const { package: packageName } = GRAMMARS[name];
  return INSTALLED_PACKAGES.has(packageName)
    ? dirname(require.resolve(`${packageName}/package.json`))
    : packagePath('dist/grammars', packageName);
}

function load(grammar: Grammar): Parser.Language {
  const isOwn = typeof grammar !== 'string';
  try {
    // Only the binary is loaded: no script of the grammar's folder runs.
    const loadBinary = require('node-gyp-build') as (folder: string) => Record<string, unknown>;
    const binding = loadBinary(isOwn ? grammar.folder : grammarFolder(grammar));
    const member = isOwn ? grammar.member : GRAMMARS[grammar].member;
    return ((member && binding[member]) ?? binding) as Parser.Language;
  } catch (cause) {
    throw new PortolanError(
      `The ${nameOf(grammar)} grammar does not load on ${process.platform}-${process.arch}.`,
      isOwn
        ? `Build its Node binding, with "npm install" in ${grammar.folder}.`
        : 'A package holds the grammars of the platform that built it. Install from the git URL, or pack it on this platform.',
      { cause },
    );
  }
}

/** The file that holds an own grammar's Node binding, if it is built. */
export function binaryOf({ folder }: OwnGrammar): string | undefined {
  try {
    return (require('node-gyp-build') as { path(folder: string): string }).path(folder);
  } catch {
    return undefined;
  }
}

/** The native runtime. */
export function runtime(): typeof Parser {
  return require('tree-sitter') as typeof Parser;
}

export function getLanguage(grammar: Grammar): Parser.Language {
  const key = typeof grammar === 'string' ? grammar : `${grammar.folder}/${grammar.member}`;
  let language = languages.get(key);
  if (!language) languages.set(key, (language = load(grammar)));
  return language;
}

/** A new parser for a grammar. */
export function getParser(grammar: Grammar): Parser {
  const language = getLanguage(grammar);
  const parser = new (runtime())();
  try {
    parser.setLanguage(language);
  } catch (cause) {
    throw new PortolanError(
      `The ${nameOf(grammar)} grammar does not fit Tree-sitter 0.25: ${messageOf(cause)}.`,
      'Generate and build it again with that version.',
      { cause },
    );
  }
  return parser;
}
