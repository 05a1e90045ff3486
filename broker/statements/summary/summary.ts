// What one file's functions do with values, as plain data. It names no data type and no other file, so it can be
// cached by content and joined later.

/** A position in a summary's `terms`. */
export type Ref = number;

/** The term of every constant that says nothing more. */
export const FIXED: Ref = 0;
/** The term of a value that comes from nowhere that the file shows. */
export const UNKNOWN: Ref = 1;

/** A call's argument or a record's entry. */
export interface Slot {
  name?: string;
  value: Ref;
  spread?: true;
}

export interface CallTerm {
  kind: 'call';
  line: number;
  name: string;
  /** The receiver of a method. */
  on?: Ref;
  /** What is called, when there is no receiver. */
  callee?: Ref;
  slots: Slot[];
  creates?: true;
}

/** How a value is made from others. Terms may form cycles, as variables in a loop do. */
export type Term =
  | { kind: 'fixed' }
  | { kind: 'unknown' }
  /** A string. `word` is its text, if that could be a key. */
  | { kind: 'text'; line: number; word?: string }
  | { kind: 'parameter'; function: number; index: number }
  /** A name that the file does not declare. `within` is the type whose code uses it. */
  | { kind: 'name'; line: number; name: string; within?: string }
  /** `name` is `*` for the module itself. */
  | { kind: 'import'; module: string; name: string }
  | { kind: 'type'; name: string }
  | { kind: 'self'; type?: string }
  | { kind: 'function'; function: number }
  /** One definition of a variable or parameter. `alias` is the name that a request gives it. */
  | { kind: 'variable'; line: number; name: string; value: Ref; type?: string; alias?: string }
  | { kind: 'part'; line: number; of: Ref; key: string }
  /** An `opaque` one only comes from the same library, as the argument of `db.transaction(tx => ...)` does. */
  | { kind: 'element'; of: Ref; opaque?: true }
  /** A value with some of its parts overwritten or removed. */
  | { kind: 'without'; of: Ref; paths: string[][] }
  /** `owner` is the variable whose parts were set one by one. */
  | { kind: 'record'; line: number; type?: string; owner?: string; slots: Slot[] }
  /** One of several values, or a list of them. */
  | { kind: 'any'; of: Ref[] }
  /** A string that is made of them. */
  | { kind: 'join'; line: number; of: Ref[] }
  | CallTerm;

export interface FunctionSummary {
  /** For a lambda, that of the variable or member that it is stored in. */
  name?: string;
  owner?: string;
  /** Its offset in the file. */
  at: number;
  line: number;
  parameters: string[];
  /** The position of a variadic parameter. */
  rest?: number;
  /** The declared type of its result. */
  gives?: string;
  returns: Ref[];
  /** With those of its callbacks. */
  calls: Ref[];
  abstract?: true;
  /** Its body was left out, so its calls and results are not listed. */
  unread?: true;
}

/** A top-level variable, or a field. */
export interface Member {
  name: string;
  /** The offset of its declaration, or else of its first assignment. */
  at: number;
  line: number;
  type?: string;
  /** Every value that the file gives it. */
  values: Ref[];
  /** A constant, or a setting that a framework fills in. */
  fixed?: true;
}

export interface TypeSummary {
  name: string;
  /** Absent when the file only adds methods to a type that is declared elsewhere. */
  at?: number;
  bases: string[];
  annotations: string[];
  fields: Member[];
  /** The fields that show when it is turned into text: all, or those that its own method for that reads. */
  shows?: true | string[];
}

export interface Summary {
  terms: Term[];
  /** The top level first. */
  functions: FunctionSummary[];
  types: TypeSummary[];
  /** `exports.send = ...` is listed as `send`, and `module.exports = ...` as `default`. */
  top: Member[];
  imports: { module: string; name: string; local: string }[];
}
