// Follows names across files: which function does a call run, and which library does a client come from?
import { languageOf } from '../../languages/registry.js';
import type { Homes } from './homes.js';
import type { CallTerm, Member, Ref, Term } from './summary.js';
import { coreType, isKnown, named, NOTHING } from './things.js';
import type { Foreign, FunctionAt, Thing, TypeAt, Unit } from './things.js';

export interface Files {
  /** Nothing for a file that is not at hand. */
  unit(path: string): Unit | undefined;
  /** Goes up whenever an answer rests on a file that may yet arrive. */
  misses: number;
}

/** Names that lead on to each other further than this are unknown. */
const MAX_DEPTH = 40;
const MAX_BASES = 5;
const MAKES_INSTANCE = /^(?:new|[gG]etInstance|instance|create|make|build)$/;

type Question = Term | Member | string;

export class Linker {
  private readonly known = new Map<Question, Thing>();
  private readonly provisional = new Set<Question>();
  private depth = 0;

  constructor(
    private readonly files: Files,
    private readonly homes: Homes,
  ) {}

  identify(unit: Unit, ref: Ref): Thing {
    const term = unit.summary.terms[ref];
    return term ? this.once(term, () => this.find(unit, ref, term)) : NOTHING;
  }

  /** What a call runs. The names of a foreign callee end with the call's own. */
  callee(unit: Unit, call: CallTerm): Thing {
    const thing =
      call.on === undefined
        ? this.identify(unit, call.callee ?? 0)
        : this.member(this.identify(unit, call.on), call.name);
    return thing.kind === 'module' ? this.member(thing, 'default') : thing;
  }

  /** The functions of the project that a call runs. Of overloads, those that take as many arguments. */
  functionsCalled(unit: Unit, call: CallTerm): FunctionAt[] {
    const callee = this.callee(unit, call);
    const made = callee.kind === 'type' || call.name === 'new' ? this.made(unit, call, callee) : undefined;
    const found = made?.kind === 'type' ? this.member(made, 'constructor') : callee;
    if (found.kind !== 'functions') return [];
    const fitting = found.all.filter((each) => each.function.parameters.length === call.slots.length);
    return fitting.length > 0 ? fitting : found.all;
  }

  member(thing: Thing, key: string): Thing {
    switch (thing.kind) {
      case 'type':
        return this.inType(thing.all, key, 0) ?? this.inherited(thing, key);
      case 'module':
        return this.inModule(thing, key) ?? named(NOTHING, thing.module.split(/[/.]/).at(-1) ?? '', key);
      case 'record':
        return this.inRecord(thing.unit, thing.ref, key) ?? named(NOTHING, key);
      default:
        return named(thing, key);
    }
  }

  /** A type by its name as a file writes it. */
  typeNamed(unit: Unit, written: string): Thing {
    return this.once(`${unit.path} ${written}`, () => {
      const [first, ...rest] = coreType(written);
      if (first === undefined) return NOTHING;
      const thing = rest.reduce((outer, name) => this.member(outer, name), this.global(unit, first));
      return isKnown(thing) ? thing : { ...named(thing), typedIn: unit };
    });
  }

  /** Forgets the answers that lacked a file. */
  refresh(): void {
    for (const question of this.provisional) this.known.delete(question);
    this.provisional.clear();
  }

  private once(question: Question, find: () => Thing): Thing {
    let thing = this.known.get(question);
    if (thing) {
      if (this.provisional.has(question)) this.files.misses++;
      return thing;
    }
    if (this.depth >= MAX_DEPTH) return NOTHING;
    const { misses } = this.files;
    this.known.set(question, NOTHING);
    this.depth++;
    this.known.set(question, (thing = find()));
    this.depth--;
    if (this.files.misses > misses) this.provisional.add(question);
    return thing;
  }

  private find(unit: Unit, ref: Ref, term: Term): Thing {
    switch (term.kind) {
      case 'import':
        return this.imported(unit, term.module, term.name);
      case 'name': {
        const bare = term.within !== undefined && languageOf(unit.path)?.bareMembers;
        const own = bare ? this.ownType(unit, term.within ?? '') : undefined;
        const member = own?.kind === 'type' ? this.inType(own.all, term.name, 0) : undefined;
        return member ?? this.global(unit, term.name);
      }
      case 'type':
        return this.ownType(unit, term.name);
      case 'self':
        return term.type === undefined ? this.moduleOf(unit) : this.ownType(unit, term.type);
      case 'function': {
        const code = unit.summary.functions[term.function];
        return code ? { kind: 'functions', all: [{ unit, function: code }] } : NOTHING;
      }
      case 'variable':
        return this.held(unit, term.name, term.type, [term.value]);
      case 'part':
        return this.member(this.identify(unit, term.of), term.key);
      case 'element':
      case 'without':
        return this.identify(unit, term.of);
      case 'any':
        return this.best(unit, term.of);
      case 'record':
        return term.type === undefined ? { kind: 'record', unit, ref } : this.typeNamed(unit, term.type);
      case 'call': {
        const thing = this.made(unit, term, this.callee(unit, term));
        return thing.kind === 'foreign' ? { ...thing, made: [...(thing.made ?? []), { unit, ref }].slice(-6) } : thing;
      }
      default:
        return NOTHING;
    }
  }

  /** What a call gives. */
  private made(unit: Unit, call: CallTerm, callee: Thing): Thing {
    if (callee.kind === 'functions') {
      const [{ unit: home, function: code }] = callee.all as [FunctionAt];
      return this.held(home, call.name, code.gives, code.returns);
    }
    const receiver = call.on !== undefined && MAKES_INSTANCE.test(call.name) ? this.identify(unit, call.on) : NOTHING;
    return receiver.kind === 'type' ? receiver : { ...callee, holder: undefined };
  }

  /** A variable, field or result: by its declared type, or else by its values. */
  private held(unit: Unit, name: string, type: string | undefined, values: readonly Ref[]): Thing {
    const declared = type === undefined || /^(?:var|auto|val)$/.test(type) ? undefined : this.typeNamed(unit, type);
    if (declared?.kind === 'type') return declared;
    const value = this.best(unit, values);
    if (declared?.kind !== 'foreign' || (!isKnown(declared) && isKnown(value))) {
      return value.kind === 'foreign' ? named(value, name) : value;
    }
    const given = value.kind === 'foreign' ? value : NOTHING;
    return { ...named(declared, name), made: given.made };
  }

  private best(unit: Unit, refs: readonly Ref[]): Thing {
    let first: Thing | undefined;
    for (const ref of refs.slice(0, 8)) {
      const thing = this.identify(unit, ref);
      if (isKnown(thing) && thing.kind !== 'record') return thing;
      if (thing !== NOTHING) first ??= thing;
    }
    return first ?? NOTHING;
  }

  private ofMember(unit: Unit, member: Member): Thing {
    const thing = this.once(member, () => this.held(unit, member.name, member.type, member.values));
    const isImported = member.values.some((ref) => unit.summary.terms[ref]?.kind === 'import');
    return isImported && thing.holder ? thing : { ...thing, holder: { unit, member } };
  }

  private moduleOf(unit: Unit): Thing {
    return { kind: 'module', module: '', paths: [unit.path], importer: unit.path };
  }

  private units(paths: readonly string[]): Unit[] {
    return paths.flatMap((path) => this.files.unit(path) ?? []);
  }

  private imported(unit: Unit, module: string, name: string): Thing {
    const paths = this.homes.ofImport(module, unit.path);
    if (paths.length > 0) {
      const whole: Thing = { kind: 'module', module, paths, importer: unit.path };
      // Java and PHP import a type by its full name, where others import a module.
      const last = module.split(/[.\\]/).at(-1) ?? '';
      if (name === '*') return (/^\p{Lu}/u.test(last) ? this.declaredIn(this.units(paths), last) : undefined) ?? whole;
      return this.inModule(whole, name) ?? (name === 'default' ? whole : named(NOTHING, name));
    }
    const below = name === '*' ? [] : this.homes.ofImport(submodule(module, name), unit.path);
    if (below.length > 0) {
      const inner: Thing = { kind: 'module', module: submodule(module, name), paths: below, importer: unit.path };
      return this.declaredIn(this.units(below), name) ?? inner;
    }
    const own = name === '*' || name === 'default' ? (module.split(/[/.\\]/).at(-1) ?? '') : name;
    return { kind: 'foreign', names: [own], from: { path: unit.path, module, name } };
  }

  private inModule(thing: Extract<Thing, { kind: 'module' }>, key: string, depth = 0): Thing | undefined {
    const units = this.units(this.homes.among(thing.paths, key));
    const found = this.declaredIn(units, key);
    if (found || depth > 2) return found;
    for (const unit of units) {
      const exported = key === 'default' ? undefined : this.declaredIn([unit], 'default');
      const inner = exported && exported.kind !== 'functions' ? this.member(exported, key) : undefined;
      if (inner && isKnown(inner)) return inner;
      // Functions that are added to an object, as in `User.create = ...`.
      const added = unit.functionsNamed(key).map((code) => ({ unit, function: code }));
      if (added.length > 0) return { kind: 'functions', all: added };
      const passed = this.throughWildcards(unit, key, depth);
      if (passed) return passed;
    }
    // A Python package offers its modules.
    const module = submodule(thing.module, key);
    const paths = thing.module ? this.homes.ofImport(module, thing.importer) : [];
    return paths.length > 0 && paths[0] !== thing.paths[0] ? { ...thing, module, paths, holder: undefined } : undefined;
  }

  private throughWildcards(unit: Unit, key: string, depth: number): Thing | undefined {
    if (languageOf(unit.path)?.sees !== 'imports') return undefined;
    for (const { module, local } of unit.summary.imports) {
      const paths = local === '*' ? this.homes.ofImport(module, unit.path) : [];
      const whole = { kind: 'module', module, paths, importer: unit.path } as const;
      const found = paths.length > 0 ? this.inModule(whole, key, depth + 1) : undefined;
      if (found) return found;
    }
    return undefined;
  }

  private declaredIn(units: readonly Unit[], name: string): Thing | undefined {
    const all = typesIn(units, name);
    if (all.some(({ type }) => type.at !== undefined)) return { kind: 'type', name, all };
    for (const unit of units) {
      const member = unit.summary.top.find((each) => each.name === name);
      if (member) return this.ofMember(unit, member);
    }
    return undefined;
  }

  private global(unit: Unit, name: string): Thing {
    const imported = unit.summary.imports.find(({ local }) => local === name);
    if (imported) return this.imported(unit, imported.module, imported.name);
    if (typesIn([unit], name).length > 0) return this.ownType(unit, name);
    return (
      this.declaredIn([unit], name) ??
      this.declaredIn(this.units(this.homes.ofName(name, unit.path)), name) ??
      this.throughWildcards(unit, name, 0) ??
      named(NOTHING, name)
    );
  }

  private ownType(unit: Unit, name: string): Thing {
    const isSpread = languageOf(unit.path)?.sees === 'folder';
    const others = isSpread ? this.homes.ofName(name, unit.path).filter((path) => path !== unit.path) : [];
    return { kind: 'type', name, all: typesIn([unit, ...this.units(others)], name) };
  }

  private inType(all: readonly TypeAt[], key: string, depth: number): Thing | undefined {
    const methods = all.flatMap(({ unit, type }) =>
      unit.functionsNamed(key, type.name).map((code) => ({ unit, function: code })),
    );
    if (methods.some((each) => !each.function.abstract)) return { kind: 'functions', all: methods };
    for (const { unit, type } of all) {
      const field = type.fields.find(({ name }) => name === key);
      if (field) return this.ofMember(unit, field);
      const nested = typesIn([unit], key);
      if (nested.length > 0) return { kind: 'type', name: key, all: nested };
    }
    if (methods.length > 0) return this.implemented(all, key);
    for (const base of depth < MAX_BASES ? this.basesOf(all) : []) {
      const found = base.kind === 'type' ? this.inType(base.all, key, depth + 1) : undefined;
      if (found) return found;
    }
    // `mailer.getClient()` was read as the part `client`.
    const getter = `get${key.charAt(0).toUpperCase()}${key.slice(1)}`;
    for (const { unit, type } of all) {
      const [code] = unit.functionsNamed(getter, type.name);
      if (code) return this.held(unit, key, code.gives, code.returns);
    }
    return undefined;
  }

  private implemented(all: readonly TypeAt[], key: string): Thing | undefined {
    const [{ unit: home, type: declared }] = all as [TypeAt];
    const byShape = languageOf(home.path)?.sees === 'folder';
    const units = new Set([home, ...this.units(this.homes.ofImplementations(declared.name, key, home.path))]);
    const methods = [...units].flatMap((unit) =>
      unit.summary.types
        .filter(({ bases }) => byShape || bases.some((base) => coreType(base).at(-1) === declared.name))
        .flatMap(({ name }) => unit.functionsNamed(key, name))
        .filter((code) => !code.abstract)
        .map((code) => ({ unit, function: code })),
    );
    return methods.length > 0 ? { kind: 'functions', all: methods } : undefined;
  }

  private basesOf(all: readonly TypeAt[]): Thing[] {
    return all.flatMap(({ unit, type }) => type.bases.map((base) => this.typeNamed(unit, base)));
  }

  /** A member that the project's type gets from a library, or that a framework writes for it. */
  private inherited(thing: Extract<Thing, { kind: 'type' }>, key: string): Foreign {
    const foreign: Foreign[] = [];
    for (let level = [thing.all], depth = 0; level.length > 0 && depth < MAX_BASES; depth++) {
      const bases = level.flatMap((all) => this.basesOf(all)).slice(0, 8);
      foreign.push(...bases.filter((base) => base.kind === 'foreign'));
      level = bases.flatMap((base) => (base.kind === 'type' ? [base.all] : []));
    }
    const names = [...foreign.flatMap((base) => base.names.slice(-2)), thing.name, key];
    return { kind: 'foreign', names, from: foreign.find((base) => base.from)?.from, through: thing.all };
  }

  private inRecord(unit: Unit, ref: Ref, key: string): Thing | undefined {
    const term = unit.summary.terms[ref];
    const slot = term?.kind === 'record' ? term.slots.findLast(({ name }) => name === key) : undefined;
    return slot && this.identify(unit, slot.value);
  }
}

function typesIn(units: readonly Unit[], name: string): TypeAt[] {
  return units.flatMap((unit) =>
    unit.summary.types.filter((type) => type.name === name).map((type) => ({ unit, type })),
  );
}

function submodule(module: string, name: string): string {
  return module.endsWith('.') ? module + name : `${module}.${name}`;
}
