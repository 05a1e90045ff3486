import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type Parser from 'tree-sitter';
import { PortolanError } from '../../shared/errors.js';
import { packagePath } from '../../shared/package-path.js';
import { GRAMMARS, INSTALLED_PACKAGES, type GrammarName } from './grammar-list.js';

// Native code loads on first use, so a process that parses nothing never pays for it.
const require = createRequire(import.meta.url);
const languages = new Map<GrammarName, Parser.Language>();

/** The folder that holds a grammar's binary and queries. */
export function grammarFolder(name: GrammarName): string {
  const { package: packageName } = GRAMMARS[name];
  return INSTALLED_PACKAGES.has(packageName)
    ? dirname(require.resolve(`${packageName}/package.json`))
    : packagePath('dist/grammars', packageName);
}

function load(name: GrammarName): Parser.Language {
  try {
    const binding = (require('node-gyp-build') as (folder: string) => Record<string, unknown>)(grammarFolder(name));
    const { member } = GRAMMARS[name];
    return (member ? binding[member] : binding) as Parser.Language;
  } catch (cause) {
    throw new PortolanError(
      `The ${name} grammar does not load on ${process.platform}-${process.arch}.`,
      'A package holds the grammars of the platform that built it. Install from the git URL, or pack it on this platform.',
      { cause },
    );
  }
}

export function getLanguage(name: GrammarName): Parser.Language {
  let language = languages.get(name);
  if (!language) languages.set(name, (language = load(name)));
  return language;
}

/** A new parser for a bundled grammar. */
export function getParser(name: GrammarName): Parser {
  const parser = new (require('tree-sitter') as typeof Parser)();
  parser.setLanguage(getLanguage(name));
  return parser;
}
