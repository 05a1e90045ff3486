import type { Ecosystem } from '../extract/facts.js';
import type { GrammarName } from '../syntax/grammar-list.js';
import type { Rules } from './lower.js';

/** Everything that the scanner knows about one language. */
export interface Language {
  grammar: GrammarName;
  /** Where its imports come from. Without one, it gives no `import` facts for packages. */
  ecosystem?: Ecosystem;
  rules: Rules;
  /** Frequent types of node of which the rules read only the text, so that what they hold need not be copied. */
  leaves?: ReadonlySet<string>;
  /** How far a variable reaches. */
  scope: 'block' | 'function';
  /** Whether assigning to a new name makes a variable, as in Python, Ruby and PHP. */
  assignmentDeclares: boolean;
  /** Whether a named function sees none of the variables around it, as in PHP and Ruby. */
  closedFunctions?: boolean;
  /** Whether a bare name can be a field or method of the enclosing type, as in Java. */
  bareMembers: boolean;
  /** Whether naming a function that needs no arguments calls it, as in Ruby and Scala. */
  bareCalls?: boolean;
  /** Whether arguments with a label still count by their position, as in Swift. */
  orderedLabels?: boolean;
  /**
   * Which other files' top-level names a file sees with no import: none, those of its folder (Go), those of its
   * namespace (Java, C#), or all (Ruby, C).
   */
  sees: 'imports' | 'folder' | 'namespace' | 'everything';
  /** Names that need no import and give no text, so that no other file is searched for them. */
  builtins?: ReadonlySet<string>;
  strings: StringIdioms;
}

/** How a language and its usual libraries build strings. */
export interface StringIdioms {
  /**
   * By callee. `fmt.Sprintf` matches a callee that is, or ends with, that dotted name; its operands are the arguments.
   * `.trim` matches the method on any receiver; its operands are the receiver, then the arguments.
   * A constructor goes by its type's name. The longest match wins.
   */
  calls: Record<string, Idiom | Reordered>;
  /** Members that give their object's text, such as `href`. */
  sameText?: string[];
  /** Objects whose members and keys are environment variables, such as `process.env`. Matched like callees. */
  environments?: string[];
  /** Objects whose members and keys are settings, such as `Configuration`. Matched like callees. */
  settings?: string[];
  /** Whether a name that the file never assigns is an environment variable, as in a shell. */
  freeNamesAreVariables?: boolean;
}

/** An idiom whose operands come in another order: `[2, 0, 1]` takes the third first. The rest follow as they are. */
export interface Reordered {
  idiom: Idiom;
  order: number[];
}

/** What a call does, with the operands that it expects. */
export type Idiom =
  /** (text) */
  | 'same'
  | 'lower-case'
  | 'upper-case'
  /** (text, characters?) */
  | 'trim'
  | 'trim-start'
  | 'trim-end'
  /** (text, affix) */
  | 'strip-prefix'
  | 'strip-suffix'
  /** (text, old, new) */
  | 'replace'
  /** (format, ...values): `%s`, `%[1]s`, `%1$s`, `%(name)s`, `%{name}`. A list or record may hold the values. */
  | 'printf'
  /** (format, ...values): `{}`, `{0}`, `{name}` */
  | 'braces'
  /** (...texts). Also makes a builder. */
  | 'concat'
  /** (separator, ...texts or lists) */
  | 'join'
  /** (...segments), with one slash between them */
  | 'path'
  /** (host, port) */
  | 'host-port'
  /** (base, relative?), as a browser resolves a link */
  | 'resolve'
  /** (record of parts), or (scheme, host, port?, path?) */
  | 'url'
  /** (builder, ...texts). These change the builder, when the call is a statement, and give it. */
  | 'append'
  | 'append-printf'
  | 'append-braces'
  | 'set-scheme'
  | 'set-host'
  | 'set-port'
  | 'append-path'
  /** (...values): the first that is set */
  | 'first'
  /** (...items) */
  | 'list'
  /** (key, value, key, value...) */
  | 'pairs'
  /** (record, key, fallback?) */
  | 'get'
  /** (name, fallback?) */
  | 'variable'
  /** (key, fallback?) */
  | 'setting'
  /** (module): loads it, as `require` does */
  | 'import'
  /** (name, value): makes a global constant, as PHP's `define` does */
  | 'define';
