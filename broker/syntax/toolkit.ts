// What the commands that show syntax work with: the grammars, queries and themes that the configuration gives.
import { readFileSync } from 'node:fs';
import { causeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { loadConfig, treeSitterConfigFile, type SyntaxSettings } from '../config/config.js';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import { Highlighter, terminalLine } from './display/highlight.js';
import { DEFAULT_PARSE_THEME, DEFAULT_THEME, type ParseTheme } from './display/theme.js';
import type { Grammar, OwnGrammar } from './grammar-list.js';
import { NamedQueries } from './named-queries.js';
import { findGrammars, grammarNamed, grammarOfFile } from './own-grammars.js';

export class Toolkit {
  readonly grammars: OwnGrammar[];
  readonly queries: NamedQueries;
  readonly highlighter: Highlighter;
  readonly parseTheme: ParseTheme;

  private constructor(settings: SyntaxSettings, onWarning: (message: string) => void) {
    this.grammars = findGrammars(settings.parserDirectories ?? [], onWarning);
    this.queries = new NamedQueries(settings.queries);
    this.highlighter = new Highlighter(settings.theme ?? DEFAULT_THEME, this.queries);
    this.parseTheme = { ...DEFAULT_PARSE_THEME, ...settings.parseTheme };
  }

  /** With no config file of Portolan's, Tree-sitter's own is read. */
  static async load(
    flags: { config?: string; queries?: string[] },
    onWarning: (message: string) => void,
  ): Promise<Toolkit> {
    const own = await loadConfig(flags.config);
    const fallback = own.path === undefined ? treeSitterConfigFile() : undefined;
    let { syntax } = own;
    try {
      if (fallback !== undefined) ({ syntax } = await loadConfig(fallback));
    } catch (error) {
      // Nobody asked for another program's file, so it stops nothing.
      onWarning(`Tree-sitter's config file was passed over: ${messageOf(error).split('\n')[0]}`);
    }
    return new Toolkit({ ...syntax, queries: [...(syntax?.queries ?? []), ...(flags.queries ?? [])] }, onWarning);
  }

  /** Reads a file, or standard input for `-`. */
  open(path: string, language?: string): { grammar: Grammar; text: string } {
    let text: string | undefined;
    try {
      text = decode(readFileSync(path === '-' ? 0 : path));
    } catch (error) {
      throw new PortolanError(`Cannot read ${path}: ${causeOf(error)}.`);
    }
    if (text === undefined) throw new PortolanError(`${path} is not a text file.`);
    return { grammar: this.grammarFor(path, language), text: withUnixLineEnds(text) };
  }

  grammarFor(path: string, language?: string): Grammar {
    const grammar = language === undefined ? grammarOfFile(path, this.grammars) : grammarNamed(language, this.grammars);
    if (grammar) return grammar;
    throw new PortolanError(`No grammar reads ${path}.`, 'Name one with --language. "portolan languages" lists them.');
  }

  /** Colours one line on its own, as its secrets may have been masked. */
  paint(path: string, line: string): string {
    const grammar = grammarOfFile(path, this.grammars);
    if (!grammar) return line;
    return terminalLine(this.highlighter.lines(grammar, grammar === 'php' ? `<?php\n${line}` : line).at(-1) ?? []);
  }
}
