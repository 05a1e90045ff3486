import type { Expression, TypeCode, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import { partRead } from '../accessors.js';
import { nameOf } from '../function-names.js';
import type { Call, Definition, Graph, Routine } from '../graph.js';
import type { ReachingDefinitions } from '../reaching.js';
import type { FunctionSummary, Member, Summary, TypeSummary } from './summary.js';
import { ownerOf, Terms } from './terms.js';

const SETTING_MARK = /^(?:Value|ConfigProperty|Named)$/;
const BARE_CALL = /^save!?$/;
const TO_TEXT = /^(?:[tT]oString|String|__str__|__repr__|__toString|to_s|description)$/;
const PRINTS_FIELDS = /^(?:lombok\.)?(?:Data|ToString|Value)$|dataclass$/;

/** Summarizes a file's graph. `terms` makes further terms in the same summary. */
export function summarize(
  graph: Graph,
  reaching: ReachingDefinitions,
  language: Language,
  isListed: (call: Call) => boolean = () => true,
): { summary: Summary; terms: Terms } {
  const routines = graph.routines.filter((routine) => !routine.type);
  const numbers = new Map(routines.map((routine, number) => [routine, number]));
  const terms = new Terms(graph, reaching, language, numbers);
  const summary: Summary = { terms: terms.all, functions: routines.map(outline), types: [], top: [], imports: [] };
  const members = new Members(summary, terms);
  for (const routine of graph.routines) if (routine.type) members.declare(routine.type);

  for (const routine of graph.routines) {
    let caller = routine;
    while (caller.host && (caller.callback || caller.type)) caller = caller.host.routine;
    const { calls } = summary.functions[numbers.get(caller) ?? 0] as FunctionSummary;
    const own = summary.functions[numbers.get(routine) ?? -1];
    if (own?.owner !== undefined) members.addMethod(own.owner, routine);
    for (const point of routine.points) {
      const { statement } = point;
      for (const call of point.calls) if (isListed(call) && !partRead(call)) calls.push(terms.ofCall(call));
      for (const use of point.uses) if (BARE_CALL.test(use.path.at(-1) ?? '')) calls.push(terms.ofBareCall(use));
      // Only where files are modules does one offer what it imports.
      const isOffered = statement?.kind !== 'import' || language.sees === 'imports';
      for (const definition of point.definitions)
        if (isOffered && definition.point === point) members.assign(definition);
      if (statement?.kind === 'return' && statement.value) own?.returns.push(terms.of(firstResult(statement.value)));
      if (statement?.kind !== 'import') continue;
      const { module, bindings } = statement.import;
      for (const binding of bindings) summary.imports.push({ module, ...binding });
    }
  }
  terms.fill();
  const [line] = terms.crowded;
  if (line !== undefined) graph.cutShort.push({ line, what: 'a variable with very many definitions' });
  return { summary, terms };
}

/** Of several results only the first is followed, as it is where they are received. */
function firstResult(value: Expression): Expression {
  const isSeveral = value.kind === 'list' && /^(?:expression_list|tuple)/.test(value.node.type);
  return (isSeveral ? value.items[0]?.value : undefined) ?? value;
}

function outline(routine: Routine): FunctionSummary {
  const { function: code, host } = routine;
  if (!code) return { at: 0, line: 1, parameters: [], returns: [], calls: [] };
  const rest = code.parameters.findIndex((parameter) => parameter.modifiers.includes('rest'));
  const name = nameOf(routine)?.at(-1);
  const owner = code.owner ?? host?.routine.type?.name;
  return {
    ...(name !== undefined && { name }),
    ...(owner !== undefined && { owner }),
    at: code.node.start,
    line: code.node.line,
    parameters: code.parameters.map((parameter) => parameter.name),
    ...(rest >= 0 && { rest }),
    ...(code.returns !== undefined && { gives: code.returns }),
    returns: [],
    calls: [],
    ...(code.body.length === 0 && !/(?:\}|end|pass)\s*$/.test(code.node.text.slice(-8)) && { abstract: true }),
    ...(routine.unread && { unread: true }),
  };
}

/** Gathers a file's types, with the values that their fields and the top-level variables are given. */
class Members {
  private readonly types = new Map<string, TypeSummary>();
  private readonly indexes = new Map<Member[], Map<string, Member>>();

  constructor(
    private readonly summary: Summary,
    private readonly terms: Terms,
  ) {}

  declare(code: TypeCode): void {
    const type = this.type(code.name);
    type.at ??= code.node.start;
    type.bases.push(...code.bases);
    type.annotations.push(...code.annotations.map(({ name }) => name));
    const header = code.node.source.text.slice(code.node.start, code.node.start + 200);
    if (/^[^{(]*\b(?:record|data class|case class)\s/.test(header)) type.shows = true;
    if (type.annotations.some((name) => PRINTS_FIELDS.test(name)) || code.bases.includes('BaseModel'))
      type.shows = true;
    for (const field of code.fields) {
      const member = this.member(type.fields, field.name, field.node);
      if (field.type !== undefined) member.type = field.type;
      if (isFixed(field)) member.fixed = true;
    }
  }

  addMethod(owner: string, routine: Routine): void {
    const type = this.type(owner);
    if (!TO_TEXT.test(routine.function?.name ?? '')) return;
    const uses = routine.points.flatMap((point) => point.uses);
    type.shows = uses.flatMap(({ binding, path }) => (binding.kind === 'self' ? path.slice(0, 1) : binding.name));
  }

  assign(definition: Definition): void {
    const { binding, path, given, point, node } = definition;
    if (given.kind === 'arguments' || given.kind === 'nothing') {
      if (path.length > 0 || point.routine.host) return;
    }
    let member: Member | undefined;
    if (binding.kind === 'self') {
      const owner = ownerOf(point.routine);
      if (owner !== undefined && path.length === 1) member = this.member(this.type(owner).fields, path[0] ?? '', node);
    } else if (binding.kind === 'outer' || (binding.routine && !binding.routine.host)) {
      const name = exportedAs([binding.name, ...path]);
      if (name !== undefined) member = this.member(this.summary.top, name, node);
    }
    member?.values.push(this.terms.ofDefinition(definition));
  }

  private type(name: string): TypeSummary {
    let type = this.types.get(name);
    if (!type) {
      this.types.set(name, (type = { name, bases: [], annotations: [], fields: [] }));
      this.summary.types.push(type);
    }
    return type;
  }

  private member(list: Member[], name: string, node: Definition['node']): Member {
    let index = this.indexes.get(list);
    if (!index) this.indexes.set(list, (index = new Map<string, Member>()));
    let member = index.get(name);
    if (!member) {
      index.set(name, (member = { name, at: node.start, line: node.line, values: [] }));
      list.push(member);
    }
    return member;
  }
}

function exportedAs(path: string[]): string | undefined {
  const [first, second, third] = path;
  if (first === 'module' && second === 'exports') return path.length <= 3 ? (third ?? 'default') : undefined;
  if (first === 'exports' && path.length === 2) return second;
  return path.length === 1 ? first : undefined;
}

function isFixed({ annotations, modifiers, value }: Variable): boolean {
  if (annotations.some(({ name }) => SETTING_MARK.test(name))) return true;
  return value?.kind === 'text' && modifiers.some((modifier) => /^(?:static|final|const|readonly)$/.test(modifier));
}
