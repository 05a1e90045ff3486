import type { ExtractOptions } from '../../formats/reader.js';
import type { Expression, FunctionCode, Import, Statement, TypeCode, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Fact } from '../facts.js';
import type { Value } from '../value.js';
import type { Body } from './bodies.js';
import type { Origin } from './origin.js';
import type { Binding } from './scope.js';
import type { Hooks, Parent } from './walk.js';

export type { Hooks, Origin, Parent };

/** Finds one kind of fact in code of any language. */
export interface Detector {
  name: string;
  /**
   * Must hold for every file in which the detector can emit; otherwise the file may never be parsed.
   * `text` has its whole-line comments blanked.
   */
  cue(text: string, file: { path: string; language: Language; options?: ExtractOptions }): boolean;
  /** Whether it has no use for a function's body. One that every cued detector ignores is not parsed. */
  ignores?(body: Body, file: { text: string; language: Language; options?: ExtractOptions }): boolean;
  /** Called once for each file, so the hooks can close over their state. */
  start(code: Code): Hooks;
}

/** The file being walked. */
export interface Code {
  readonly path: string;
  readonly language: Language;
  readonly options?: ExtractOptions;
  /** What was parsed. */
  readonly text: string;
  /** The same as the cues see it. */
  readonly cueText: string;
  readonly body: readonly Statement[];
  /** With those that a call such as `require` makes. */
  readonly imports: readonly Import[];
  /** What holds the subject of the running hook, outermost first. It changes as the walk goes on. */
  readonly parents: readonly Parent[];
  readonly function: FunctionCode | undefined;
  readonly type: TypeCode | undefined;
  valueOf(expression: Expression): Value;
  /** The value of each item of a list, or the one value of anything else. */
  valuesOf(expression: Expression): Value[];
  /** What a field or parameter holds, by its annotations, default and assignments. */
  valueOfVariable(variable: Variable): Value;
  originOf(expression: Expression): Origin | undefined;
  /** For a type or annotation, as written. */
  originOfType(type: string): Origin;
  /** The declaration that a name, or a field of `self`, stands for. */
  bindingOf(expression: Expression): Binding | undefined;
  /** What a name or field was last given, through any aliases. Any other expression gives itself. */
  definitionOf(expression: Expression): Expression;
  /** `line` counts from the start of the parsed text, as `node.line` does. */
  emit(fact: Fact): void;
}
