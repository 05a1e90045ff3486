// Builders for languages whose syntax has no node of its own for a form.
import type { SourceNode } from '../syntax/source-node.js';
import { lastName } from './children.js';
import type { Expression, FunctionCode, Item, Statement, TypeCode, Variable } from './code.js';
import { stripIndent } from './escapes.js';
import { dotted, evaluated, self, text } from './forms.js';
import { nothing } from './lower.js';

export function named(node: SourceNode, name: string): Expression {
  return { kind: 'name', node, name };
}

export function member(node: SourceNode, object: Expression, name: string | undefined): Expression {
  return { kind: 'member', node, object, name: name ?? '' };
}

/** Any one item of a collection. */
export function elementOf(object: Expression): Expression {
  return { kind: 'index', node: object.node, object, key: nothing(object.node) };
}

export function call(node: SourceNode, callee: Expression, items: Item[]): Expression {
  return { kind: 'call', node, callee, items, creates: false };
}

/** A call in a language with no `new`, where only a type's name starts with a capital. */
export function callOrCreate(
  node: SourceNode,
  callee: Expression,
  items: Item[],
  typeArguments?: string[],
): Expression {
  const creates = /^_?[A-Z]/.test(lastName(callee) ?? '');
  return { kind: 'call', node, callee, items, creates, typeArguments };
}

export function unnamed(values: Expression[]): Item[] {
  return values.map((value) => ({ value }));
}

export function list(node: SourceNode, values: Expression[]): Expression {
  return { kind: 'list', node, items: unnamed(values) };
}

export function operation(node: SourceNode, operator: string, operands: Expression[]): Expression {
  return { kind: 'operation', node, operator, operands };
}

export function assign(node: SourceNode, target: Expression, value: Expression, operator = '='): Expression {
  return { kind: 'assign', node, target, operator, value };
}

export function declare(node: SourceNode, target: Expression, value?: Expression, type?: string): Statement {
  return { kind: 'declare', node, target, value, type, constant: false };
}

/** A map's entry. A constant names it; a key that is computed stays beside the value, so that it is still read. */
export function entry(key: Expression, value: Expression): Item[] {
  if (key.kind === 'text' || key.kind === 'literal') return [{ name: key.text, value }];
  const name = lastName(key);
  return name && /^[A-Z]/.test(name) ? [{ name, value }] : unnamed([key, value]);
}

/** Parts that follow each other in a string. */
export function joined(node: SourceNode, parts: Expression[]): Expression {
  const kept = parts.filter((part) => part.kind !== 'text' || part.text);
  if (kept.length <= 1 && kept.every((part) => part.kind === 'text')) return kept[0] ?? text(node, '');
  return { kind: 'join', node, parts: kept };
}

/** The stretch of a string that an interpolated value takes up. */
export interface Hole {
  start: number;
  end: number;
  value: Expression;
}

export function hole(node: SourceNode, value: Expression): Hole {
  return { start: node.start, end: node.end, value };
}

interface StringBody {
  start: number;
  end: number;
  holes: Hole[];
  decode?: (raw: string) => string;
  /** Whether the indentation that its lines share is dropped. */
  indented?: boolean;
}

/** A string's text is taken from between its holes, since grammars leave some of it out of their nodes. */
export function interpolated(node: SourceNode, { start, end, holes, decode, indented }: StringBody): Expression {
  const source = node.source.text;
  let pieces = [...holes, { start: end }].map((next, at) => source.slice(holes[at - 1]?.end ?? start, next.start));
  if (indented) pieces = stripIndent(pieces.join('\0')).split('\0');
  const parts = pieces.flatMap((piece, at) => {
    const written = text(node, decode ? decode(piece) : piece);
    const value = holes[at]?.value;
    return value ? [written, value] : [written];
  });
  return joined(node, parts);
}

export function variable(node: SourceNode, name: string | undefined, rest: Partial<Variable> = {}): Variable {
  return { node, name: name ?? '', annotations: [], modifiers: [], ...rest };
}

/** A parameter that is a name or a pattern. */
export function parameterFor(target: Expression, rest: Partial<Variable> = {}): Variable {
  return target.kind === 'name'
    ? variable(target.node, target.name, rest)
    : variable(target.node, '', { ...rest, pattern: target });
}

function functionCode(node: SourceNode, rest: Partial<FunctionCode>): FunctionCode {
  return { node, parameters: [], annotations: [], modifiers: [], body: [], ...rest };
}

export function functionStatement(node: SourceNode, rest: Partial<FunctionCode>): Statement {
  return { kind: 'function', node, function: functionCode(node, rest) };
}

export function lambda(node: SourceNode, parameters: Variable[], body: Statement[]): Expression {
  return { kind: 'function', node, function: functionCode(node, { parameters, body }) };
}

/** What a constructor does for the parameters that are also fields. */
export function storing(parameters: Variable[]): Statement[] {
  return parameters.map(({ node, name }) => evaluated(assign(node, member(node, self(node), name), named(node, name))));
}

/** An enum's member: a field whose value is its literal, or the enum made with its arguments. */
export function enumMember(node: SourceNode, name: string | undefined, value?: Expression): Variable {
  return variable(node, name, { value, modifiers: ['static', 'final'] });
}

export function creating(node: SourceNode, type: string, items: Item[]): Expression {
  return { kind: 'call', node, callee: dotted(node, type), items, creates: true };
}

/** The import of a qualified name: of all that it holds when `local` is `*`. */
export function importing(
  node: SourceNode,
  module: string,
  local = module.slice(module.lastIndexOf('.') + 1),
): Statement {
  return { kind: 'import', node, import: { node, module, bindings: [{ name: '*', local }] } };
}

/** Makes a body return the value of whichever statement runs last. */
export function returningLast(body: Statement[]): Statement[] {
  const last = body.at(-1);
  return last ? body.with(-1, returned(last)) : body;
}

function returned(statement: Statement): Statement {
  const inBody = <Part extends { body: Statement[] }>(part: Part): Part => ({
    ...part,
    body: returningLast(part.body),
  });
  switch (statement.kind) {
    case 'expression':
      return { kind: 'return', node: statement.node, value: statement.value };
    case 'block':
      return inBody(statement);
    case 'if':
      return { ...statement, then: returningLast(statement.then), otherwise: returningLast(statement.otherwise) };
    case 'switch':
      return { ...statement, cases: statement.cases.map((branch) => (branch.fallsThrough ? branch : inBody(branch))) };
    case 'try': {
      const catches = statement.catches.map(inBody);
      if (statement.otherwise) return { ...statement, catches, otherwise: returningLast(statement.otherwise) };
      return { ...inBody(statement), catches };
    }
    default:
      return statement;
  }
}

interface Branch {
  node: SourceNode;
  test: Expression;
  body: Statement[];
}

/** A longer chain becomes a switch, which means the same and does not nest. */
const MAX_NESTED_BRANCHES = 20;

/** `if`, its `else if`s and its `else`, where the grammar lists them side by side. */
export function ifChain(parent: SourceNode, branches: Branch[], last: Statement[]): Statement[] {
  if (branches.length <= MAX_NESTED_BRANCHES) {
    return branches.reduceRight<Statement[]>(
      (otherwise, { node, test, body }) => [{ kind: 'if', node, test, then: body, otherwise }],
      last,
    );
  }
  const cases = branches.map(({ node, test, body }) => ({ node, tests: [test], body, fallsThrough: false }));
  cases.push({ node: last[0]?.node ?? parent, tests: [], body: last, fallsThrough: false });
  return [{ kind: 'switch', node: parent, cases, breakable: false }];
}

/** The nodes under `node` that pass a test, in order, without looking inside them. */
export function findAll(node: SourceNode, wanted: (node: SourceNode) => boolean): SourceNode[] {
  const found: SourceNode[] = [];
  const waiting = [node];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (wanted(next)) found.push(next);
    else for (const child of next.children.toReversed()) waiting.push(child);
  }
  return found;
}

/** Children and tokens together, as they are written. */
export function inOrder(node: SourceNode): SourceNode[] {
  return [...node.children, ...node.tokens].sort((a, b) => a.start - b.start);
}

export function typeStatement(node: SourceNode, name: string | undefined, rest: Partial<TypeCode>): Statement {
  const type: TypeCode = {
    node,
    name: name ?? '',
    form: 'class',
    bases: [],
    annotations: [],
    fields: [],
    body: [],
    ...rest,
  };
  return { kind: 'type', node, type };
}

/** A map literal written as a call with pairs, which are lists of two. Anything else gives undefined. */
export function recordOfPairs(node: SourceNode, pairs: Item[]): Expression | undefined {
  const items: Item[] = [];
  for (const { value } of pairs) {
    const [key, held] = value.kind === 'list' ? value.items : [];
    if (!key || !held) return undefined;
    items.push(...entry(key.value, held.value));
  }
  return { kind: 'record', node, items };
}

/** The target for a pattern's variables: the whole subject where `whole`, or else its parts. */
export function capturing(pattern: SourceNode, names: SourceNode[], whole: boolean): Expression | undefined {
  const targets = names.map((one) => named(one, one.text));
  return targets.length === 0 || (whole && targets.length === 1) ? targets[0] : list(pattern, targets);
}

/** The first child that is written after a token. */
export function after(node: SourceNode, token: string): SourceNode | undefined {
  const mark = node.tokens.find(({ type }) => type === token);
  return mark && node.children.find((child) => child.start >= mark.end);
}
