// The one form that every language is lowered to. Values, routes, models, the statement graph and flows all read
// this form and know no grammar.
import type { SourceNode } from '../syntax/source-node.js';

interface At {
  node: SourceNode;
}

/** A call's argument or a record's entry. `name` is its keyword or key. */
export interface Item {
  name?: string;
  value: Expression;
  spread?: boolean;
}

export type Expression = At &
  /** A string, character or symbol, with its escapes decoded. */
  (
    | { kind: 'text'; text: string }
    /** A number, boolean, null or regular expression, as written. */
    | { kind: 'literal'; text: string }
    /** Without a sigil such as `$`. */
    | { kind: 'name'; name: string }
    /** `this`, `self` or `$this`. Ruby's `@name` is a member of it. */
    | { kind: 'self' }
    /** `a.b`, `a?.b`, `a->b`, `A::B`. */
    | { kind: 'member'; object: Expression; name: string }
    | { kind: 'index'; object: Expression; key: Expression }
    /** A trailing block or lambda is the last argument. `creates` marks `new`. */
    | { kind: 'call'; callee: Expression; items: Item[]; creates: boolean; typeArguments?: string[] }
    /** Interpolation, and the operator that joins strings. Chains are flat. */
    | { kind: 'join'; parts: Expression[] }
    /** One of several values: `?:`, `||`, `??`, `or`. */
    | { kind: 'choice'; test?: Expression; options: Expression[] }
    /** An object, map or struct literal. A JSX element has `type` `<tag>`, and its children as unnamed items. */
    | { kind: 'record'; type?: string; items: Item[] }
    | { kind: 'list'; items: Item[] }
    /** `target` may be a record or list, which destructures. `operator` is `=`, or as written: `+=`. */
    | { kind: 'assign'; target: Expression; operator: string; value: Expression }
    | { kind: 'function'; function: FunctionCode }
    /** Statements where a value is expected, such as an `if` in Kotlin. The value is that of the last one run. */
    | { kind: 'block'; body: Statement[] }
    /** Anything else, such as a comparison. Parentheses, casts, `await` and `&` give their operand instead. */
    | { kind: 'operation'; operator: string; operands: Expression[] }
  );

/** An annotation, decorator or attribute, without its `@`. A Go struct tag gives one for each key. */
export interface Annotation extends At {
  name: string;
  items: Item[];
}

/** A parameter or a field. */
export interface Variable extends At {
  name: string;
  /** As written, such as `List<User>`. */
  type?: string;
  value?: Expression;
  /** For a parameter that destructures; its name is then empty. */
  pattern?: Expression;
  annotations: Annotation[];
  /** Keywords such as `static`, `final` and `private`; `rest` for a variadic parameter. */
  modifiers: string[];
}

export interface FunctionCode extends At {
  /** `constructor` for a constructor in every language; absent for a lambda. */
  name?: string;
  /** For a method declared outside its type, as in Go, Rust and C++. Uses of the receiver are lowered to `self`. */
  owner?: string;
  /** Without the receiver. */
  parameters: Variable[];
  returns?: string;
  annotations: Annotation[];
  modifiers: string[];
  /** An expression body, or a last expression that is returned, becomes a `return`. Empty when abstract. */
  body: Statement[];
}

/** A class, struct, interface, record, enum, object or Ruby module. */
export interface TypeCode extends At {
  name: string;
  form: 'class' | 'interface' | 'enum';
  /** As written, with type arguments. */
  bases: string[];
  annotations: Annotation[];
  fields: Variable[];
  /** Methods, nested types and initializers. */
  body: Statement[];
}

export interface Import extends At {
  /** As written: `net/http`, `./config`, `com.stripe.Stripe`. Segments of a namespace are joined by dots. */
  module: string;
  /** `name` is `*` for the module itself, and `default` for a default export. `local` is `*` for a wildcard. */
  bindings: { name: string; local: string }[];
  /** Only types are imported, so nothing of the module runs. */
  typesOnly?: boolean;
}

export interface Case extends At {
  /** Empty for the default. */
  tests: Expression[];
  /** Variables that its pattern takes from the subject. */
  binds?: Expression;
  body: Statement[];
  fallsThrough: boolean;
}

export interface Catch extends At {
  name?: string;
  body: Statement[];
}

export type Statement = At &
  (
    | { kind: 'expression'; value: Expression }
    /** Introduces variables. `hoisted` ones, like JavaScript's `var`, belong to the function and not the block. */
    | {
        kind: 'declare';
        target: Expression;
        type?: string;
        value?: Expression;
        constant: boolean;
        hoisted?: boolean;
      }
    | { kind: 'block'; body: Statement[] }
    /** `setup` runs first, in the statement's own scope. */
    | { kind: 'if'; setup?: Statement[]; test: Expression; then: Statement[]; otherwise: Statement[] }
    /** With no test it ends only by a jump. `testsLast` is do-while. `otherwise` is Python's `else`. */
    | {
        kind: 'loop';
        setup?: Statement[];
        test?: Expression;
        update?: Statement[];
        testsLast?: boolean;
        body: Statement[];
        otherwise?: Statement[];
      }
    | { kind: 'each'; target: Expression; type?: string; over: Expression; body: Statement[]; otherwise?: Statement[] }
    /** `breakable` when a plain `break` leaves the switch and not the loop around it. */
    | { kind: 'switch'; setup?: Statement[]; subject?: Expression; cases: Case[]; breakable: boolean }
    /** Resources are the first statements of `body`. `otherwise` runs when nothing was thrown. */
    | { kind: 'try'; body: Statement[]; catches: Catch[]; otherwise?: Statement[]; finally?: Statement[] }
    | { kind: 'return'; value?: Expression }
    | { kind: 'throw'; value?: Expression }
    | { kind: 'jump'; how: 'break' | 'continue' | 'goto'; label?: string }
    | { kind: 'label'; label: string; body: Statement[] }
    | { kind: 'defer'; body: Statement[] }
    | { kind: 'function'; function: FunctionCode }
    | { kind: 'type'; type: TypeCode }
    | { kind: 'import'; import: Import }
    /** A package or namespace, for the statements that follow. */
    | { kind: 'namespace'; name: string }
  );
