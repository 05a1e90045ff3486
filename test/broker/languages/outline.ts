// Writes the lowered form as short text, so that a test can state all of it.
import type {
  Annotation,
  Expression,
  FunctionCode,
  Item,
  Statement,
  Variable,
} from '../../../broker/languages/code.js';
import { lowerText } from '../../../broker/languages/lower-text.js';
import { languageNamed } from '../../../broker/languages/registry.js';
import type { GrammarName } from '../../../broker/syntax/grammar-list.js';

const words = (...all: (string | false | undefined)[]): string => all.filter(Boolean).join(' ');
const all = (values: Expression[]): string => values.map(expression).join(', ');
const maybe = (word: string, value?: Expression): string | undefined => value && words(word, expression(value));
const body = (statements: Statement[]): string => {
  const lines = statements.map(statement);
  const short = lines.join('; ');
  return short.length < 50 ? `{${short}}` : `{\n${lines.join('\n').replace(/^/gm, '  ')}\n}`;
};
const clause = (word: string, statements?: Statement[]): string =>
  statements?.length ? `${word} ${body(statements)}` : '';
const items = (given: Item[]): string =>
  given
    .map(
      ({ name, value, spread }) => (spread ? '...' : '') + (name === undefined ? '' : `${name}: `) + expression(value),
    )
    .join(', ');
const marks = (owner: { annotations: Annotation[]; modifiers?: string[] }): string =>
  words(...owner.annotations.map((one) => `@${one.name}(${items(one.items)})`), ...(owner.modifiers ?? []));
const variable = (one: Variable): string =>
  words(
    marks(one),
    one.pattern ? expression(one.pattern) : one.name,
    one.type && `as ${one.type}`,
    maybe('=', one.value),
  );

function functionCode(code: FunctionCode): string {
  const name = [code.owner, code.name].filter(Boolean).join('.');
  return words(
    marks(code),
    'fn',
    `${name}(${code.parameters.map(variable).join(', ')})`,
    code.returns && `as ${code.returns}`,
    body(code.body),
  );
}

function expression(value: Expression): string {
  switch (value.kind) {
    case 'text':
      return `"${JSON.stringify(value.text).slice(1, -1)}"`;
    case 'literal':
      return value.text;
    case 'name':
      return value.name;
    case 'self':
      return 'SELF';
    case 'member':
      return `${expression(value.object)}.${value.name}`;
    case 'index':
      return `${expression(value.object)}[${expression(value.key)}]`;
    case 'call': {
      const types = value.typeArguments ? `<${value.typeArguments.join(', ')}>` : '';
      return words(value.creates && 'new', `${expression(value.callee)}${types}(${items(value.items)})`);
    }
    case 'join':
      return `join(${all(value.parts)})`;
    case 'choice':
      return `choice(${words(value.test && `${expression(value.test)} ?`, all(value.options))})`;
    case 'record':
      return `${value.type ?? ''}{${items(value.items)}}`;
    case 'list':
      return `[${items(value.items)}]`;
    case 'assign':
      return `${expression(value.target)} ${value.operator} ${expression(value.value)}`;
    case 'function':
      return functionCode(value.function);
    case 'block':
      return `do ${body(value.body)}`;
    case 'operation':
      return value.operator === 'nothing' ? '_' : `(${words(value.operator, all(value.operands))})`;
  }
}

function statement(one: Statement): string {
  switch (one.kind) {
    case 'expression':
      return expression(one.value);
    case 'declare':
      return words(
        one.constant ? 'const' : 'let',
        expression(one.target),
        one.type && `as ${one.type}`,
        maybe('=', one.value),
      );
    case 'block':
      return body(one.body);
    case 'if':
      return words(
        clause('with', one.setup),
        'if',
        expression(one.test),
        body(one.then),
        clause('else', one.otherwise),
      );
    case 'loop':
      return words(
        clause('with', one.setup),
        'loop',
        maybe(one.testsLast ? 'last' : '', one.test),
        body(one.body),
        clause('step', one.update),
        clause('else', one.otherwise),
      );
    case 'each':
      return words(
        'each',
        expression(one.target),
        maybe('in', one.over),
        body(one.body),
        clause('else', one.otherwise),
      );
    case 'switch':
      return words(
        clause('with', one.setup),
        maybe(one.breakable ? 'switch' : 'match', one.subject) ?? 'match',
        ...one.cases.map((branch) =>
          words(
            `case(${all(branch.tests)})`,
            maybe('binds', branch.binds),
            body(branch.body),
            branch.fallsThrough && 'on',
          ),
        ),
      );
    case 'try':
      return words(
        'try',
        body(one.body),
        ...one.catches.map((handler) => words('catch', handler.name, body(handler.body))),
        clause('else', one.otherwise),
        clause('finally', one.finally),
      );
    case 'return':
    case 'throw':
      return words(one.kind, maybe('', one.value));
    case 'jump':
      return words(one.how, one.label);
    case 'label':
      return `${one.label}: ${body(one.body)}`;
    case 'defer':
      return `defer ${body(one.body)}`;
    case 'function':
      return functionCode(one.function);
    case 'type': {
      const { type } = one;
      return words(
        marks(type),
        type.form,
        type.name,
        ...type.bases.map((base) => `is ${base}`),
        `(${type.fields.map(variable).join(', ')})`,
        body(type.body),
      );
    }
    case 'import':
      return words(
        'import',
        one.import.typesOnly && 'types',
        one.import.module,
        ...one.import.bindings.map(({ name, local }) => `${name}>${local}`),
      );
    case 'namespace':
      return `namespace ${one.name}`;
  }
}

/** The text of each top-level statement. */
export function outline(grammar: GrammarName, source: string): string[] {
  const language = languageNamed(grammar);
  if (!language) throw new Error(`${grammar} is not registered`);
  return lowerText(language, source).body.map(statement);
}
