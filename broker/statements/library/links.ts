// Definitions, references and calls across the files of a project.
import type { Symbols } from '../../resolve/symbols.js';
import type { Access, Call } from '../graph.js';
import { Homes } from '../summary/homes.js';
import { Linker } from '../summary/linker.js';
import { summarize } from '../summary/summarize.js';
import type { Ref } from '../summary/summary.js';
import type { Terms } from '../summary/terms.js';
import { Unit, type FunctionAt, type Thing } from '../summary/things.js';
import type { Identifier } from './identifier.js';
import type { Project } from './project.js';
import type { SourceFile } from './source-file.js';
import { FunctionStatement, type Statement } from './statement.js';

export class Links {
  private readonly linker: Linker;
  private readonly summaries = new Map<SourceFile, { unit: Unit; terms: Terms }>();

  constructor(
    private readonly project: Project,
    symbols: Symbols,
    private readonly mentioning: (word: string) => string[],
  ) {
    const unit = (path: string): Unit | undefined => {
      const file = project.file(path);
      return file && this.summaryOf(file).unit;
    };
    this.linker = new Linker({ unit, misses: 0 }, new Homes(symbols, mentioning));
  }

  definitionsOf(identifier: Identifier): Statement[] {
    const { file, statement, text } = identifier;
    const { uses, definitions, calls } = file.index.meaningOf(identifier);
    const called = calls.flatMap((call) => this.functionsCalled(file, call));
    const [access] = [...definitions, ...uses];
    if (called.length > 0 && !(access && isDeclaredHere(access))) return called;
    if (access) return this.declarationsOf(identifier, access);
    if (statement instanceof FunctionStatement && statement.name === text) return [statement];
    return /^\p{Lu}/u.test(text) ? this.statementsOf(this.linker.typeNamed(this.summaryOf(file).unit, text)) : [];
  }

  referencesTo(identifier: Identifier): Statement[] {
    const wanted = new Set(identifier.definitions);
    const name = lastWord(identifier.text);
    const { uses, definitions } = identifier.file.index.meaningOf(identifier);
    const isLocal = [...uses, ...definitions].some(
      ({ binding, path }) => path.length === 0 && binding.routine?.function,
    );
    const found = (isLocal ? [identifier.file] : this.filesMentioning(name)).flatMap((file) => {
      const names = this.namesFor(file, name);
      return file.identifiers.filter(
        (other) => names.has(lastWord(other.text)) && other.definitions.some((each) => wanted.has(each)),
      );
    });
    return [...new Set(found.map(({ statement }) => statement))].filter((other) => other !== identifier.statement);
  }

  calleesOf(statements: readonly Statement[]): FunctionStatement[] {
    const callees = statements.flatMap((statement) => {
      const calls = statement.file.index.pointsOf(statement).flatMap((point) => point.calls);
      return calls.flatMap((call) => this.functionsCalled(statement.file, call));
    });
    return [...new Set(callees)];
  }

  callSitesOf(callee: FunctionStatement): Statement[] {
    const owner = this.summaryOf(callee.file).unit.summary.functions.find(({ at }) => at === callee.node.start)?.owner;
    const name = callee.name === 'constructor' ? owner : callee.name;
    // A default export is imported under any name, but its file's name is written in the import.
    const stem = /(\w+)(?:\/index)?\.\w+$/.exec(callee.file.path)?.[1] ?? '';
    const files = new Set([callee.file, ...this.filesMentioning(name ?? stem), ...this.filesMentioning(stem)]);
    return [...files].flatMap((file) => file.descendants.filter((site) => this.calleesOf([site]).includes(callee)));
  }

  private declarationsOf({ file, node }: Identifier, access: Access): Statement[] {
    const { binding } = access;
    const path = node.end < access.node.end && binding.kind !== 'self' ? [] : access.path;
    const first = binding.definitions.find((each) => each.path.join('.') === path.join('.'));
    const here = file.index.statementsAt(first ? [first.point] : []);
    if (path.length === 0 && isDeclaredHere(access)) return here;
    const { unit, terms } = this.summaryOf(file);
    const root = this.linker.identify(unit, this.filled(terms, terms.ofUse({ ...access, path: [] })));
    const elsewhere = this.statementsOf(path.reduce((thing, key) => this.linker.member(thing, key), root));
    return elsewhere.length > 0 ? elsewhere : here;
  }

  private statementsOf(thing: Thing): Statement[] {
    if (thing.holder) return this.statementAt(thing.holder.unit, thing.holder.member.at);
    if (thing.kind === 'functions') return thing.all.flatMap((each) => this.functionAt(each));
    return thing.kind === 'type' ? thing.all.flatMap(({ unit, type }) => this.statementAt(unit, type.at)) : [];
  }

  private functionsCalled(file: SourceFile, call: Call): FunctionStatement[] {
    const { unit, terms } = this.summaryOf(file);
    const term = unit.summary.terms[this.filled(terms, terms.ofCall(call))];
    const callees = term?.kind === 'call' ? this.linker.functionsCalled(unit, term) : [];
    return callees.flatMap((each) => this.functionAt(each));
  }

  private functionAt({ unit, function: code }: FunctionAt): FunctionStatement[] {
    return this.statementAt(unit, code.at).flatMap((statement) => statement.function ?? []);
  }

  private statementAt(unit: Unit, at: number | undefined): Statement[] {
    const found =
      at === undefined ? undefined : this.project.file(unit.path)?.index.statementAround({ start: at, end: at + 1 });
    return found ? [found] : [];
  }

  private filled(terms: Terms, ref: Ref): Ref {
    terms.fill();
    return ref;
  }

  /** A name, and those under which a file imports it. */
  private namesFor(file: SourceFile, name: string): Set<string> {
    const { imports } = this.summaryOf(file).unit.summary;
    return new Set([name, ...imports.filter((each) => each.name === name).map(({ local }) => local)]);
  }

  private filesMentioning(word: string): SourceFile[] {
    return this.mentioning(word).flatMap((path) => this.project.file(path) ?? []);
  }

  private summaryOf(file: SourceFile): { unit: Unit; terms: Terms } {
    let known = this.summaries.get(file);
    if (!known) {
      const { graph, reaching, language } = file.index;
      const { summary, terms } = summarize(graph, reaching, language);
      this.summaries.set(file, (known = { unit: new Unit(file.path, summary), terms }));
    }
    return known;
  }
}

/** Whether the variable is this file's own, and does not only stand for an import. */
function isDeclaredHere({ binding }: Access): boolean {
  const given = binding.definitions[0]?.given;
  return binding.routine !== undefined && !(given?.kind === 'declaration' && given.statement.kind === 'import');
}

function lastWord(text: string): string {
  return (
    text
      .slice(-200)
      .match(/[\p{L}\p{N}_]+/gu)
      ?.at(-1) ?? ''
  );
}
