// A repository's summaries, fetched as they turn out to matter.
import { addToGroup } from '../../shared/group-by.js';
import { taxonomyOf } from '../../shared/taxonomy/taxonomy.js';
import { productOfImport } from '../classify/products/packages.js';
import { languageOf } from '../languages/registry.js';
import type { Context } from '../scan/context.js';
import { Homes } from '../statements/summary/homes.js';
import { Linker, type Files } from '../statements/summary/linker.js';
import type { CallTerm, TypeSummary } from '../statements/summary/summary.js';
import { Unit, type FunctionAt } from '../statements/summary/things.js';
import { holdsData, keyOf, type Held } from './held.js';
import { Models } from './models.js';
import type { Questions } from './questions.js';
import { Sources } from './sources.js';

/** A file of which a part was left unread, to bound the work. */
export interface CutShort {
  file: string;
  what: string;
}

export class Program implements Files {
  misses = 0;
  /** The name of the call being linked. A file that is fetched for it will most likely be entered there. */
  calling = '';
  readonly sources: Sources;
  readonly models: Models;
  readonly linker: Linker;
  /** Sees only the files that name personal data, so asking it never costs a parse. */
  readonly atHand: Linker;
  /** The files that name personal data. */
  readonly first: ReadonlyMap<string, Unit>;
  private readonly units: Map<string, Unit | undefined>;
  /** For each file, the functions that are wanted from it. */
  private readonly wanted = new Map<string, Set<string>>();
  /** For each file, the summaries that were fetched, with the functions that are read in each. */
  private readonly readings = new Map<string, { names: ReadonlySet<string>; unit: Unit | undefined }[]>();

  constructor(
    private readonly questions: Questions,
    { config, catalog }: Pick<Context, 'config' | 'catalog'>,
    private readonly cutShort: CutShort[],
  ) {
    const taxonomy = taxonomyOf(config.dataTypes);
    this.models = new Models(questions.models(), questions.ownersOf);
    this.sources = new Sources(taxonomy, this.models);
    const first = new Map(questions.all('summary').map(({ file, fact }) => [file, new Unit(file, fact.summary)]));
    this.first = first;
    this.units = new Map(first);
    const homes = new Homes(questions, questions.mentioning, (module, from) => {
      const ecosystem = languageOf(from)?.ecosystem;
      return ecosystem !== undefined && productOfImport({ ecosystem, module, bindings: [] }, { catalog }).length > 0;
    });
    this.linker = new Linker(this, homes);
    this.atHand = new Linker({ unit: (path) => first.get(path), misses: 0 }, homes);
  }

  /** A file that is not here yet is noted for `fetch`. */
  unit(path: string): Unit | undefined {
    if (!this.units.has(path) && languageOf(path)) this.want(path).add(this.calling);
    return this.units.get(path);
  }

  /** A function with its body, which may have to be fetched first. */
  readable(callee: FunctionAt): FunctionAt | undefined {
    const { name = '', line, unread } = callee.function;
    if (!unread) return callee;
    const unit = this.unitReading(callee.unit.path, name);
    const code = unit?.summary.functions.find((each) => each.name === name && each.line === line);
    return unit && code && { unit, function: code };
  }

  unitReading(path: string, name: string): Unit | undefined {
    const reading = this.readings.get(path)?.find(({ names }) => names.has(name));
    if (!reading) this.want(path).add(name);
    return reading?.unit;
  }

  async fetch(): Promise<void> {
    const wanted = new Map(this.wanted);
    this.wanted.clear();
    if (wanted.size === 0) return;
    // One request for all, which the workers share.
    const names = new Set([...wanted.values()].flatMap((each) => [...each]));
    const fetched = await this.questions.demand(
      [...wanted.keys()].sort(),
      ['summary', ...[...names].filter((name) => /^\w+$/.test(name)).sort()].join(' '),
    );
    for (const path of wanted.keys()) {
      let unit: Unit | undefined;
      for (const fact of fetched.get(path) ?? []) {
        if (fact.kind === 'summary') unit = new Unit(path, fact.summary);
        if (fact.kind === 'cut-short') this.cutShort.push({ file: path, what: `${fact.what}, line ${fact.line}` });
      }
      if (!this.units.has(path)) this.units.set(path, unit);
      addToGroup(this.readings, path, { names, unit });
    }
    this.linker.refresh();
  }

  /** The names that a constructor gives to its arguments: its parameters', or else its type's fields'. */
  parametersOf(unit: Unit, call: CallTerm): string[] {
    const [constructor] = this.linker.functionsCalled(unit, call);
    if (constructor) return constructor.function.parameters;
    const type = this.linker.callee(unit, call);
    const fields = type.kind === 'type' ? type.all.flatMap((each) => each.type.fields) : [];
    return fields.filter(({ fixed }) => !fixed).map(({ name }) => name);
  }

  /** Whether the type that a call creates has a field of this name. */
  hasField(unit: Unit, call: CallTerm, name: string): boolean {
    const type = call.creates ? this.linker.callee(unit, call) : this.linker.identify(unit, call.on ?? 0);
    const fields = type.kind === 'type' ? type.all.flatMap((each) => each.type.fields) : [];
    return fields.some((field) => keyOf(field.name) === keyOf(name));
  }

  /** What is left of a value when code in this file prints it: only the fields that its language or its type shows. */
  printed(unit: Unit, held: Held, isLogged: boolean): Held {
    if (!held.parts || !holdsData(held)) return held;
    const ecosystem = languageOf(unit.path)?.ecosystem;
    const model = [...held.parts.values()].flatMap(({ data }) => data).find(({ assumed }) => assumed)?.assumed?.model;
    const own = ecosystem === 'npm' ? undefined : this.shownBy(unit, model ?? held.owner ?? '');
    const shown = own ?? (ecosystem === 'npm' ? isLogged : ecosystem === 'go' || ecosystem === 'cargo');
    const isShown = (key: string, { data }: Held): boolean =>
      Array.isArray(shown) ? shown.some((name) => keyOf(name) === key) : shown || !data.some(({ assumed }) => assumed);
    const parts = [...held.parts].filter(([key, part]) => isShown(key, part));
    return { ...held, parts: new Map(parts.map(([key, part]) => [key, this.printed(unit, part, isLogged)])) };
  }

  private shownBy(unit: Unit, model: string): TypeSummary['shows'] {
    const files = new Set(this.models.fieldsOf(model, unit.path).map(({ file }) => file));
    const types = [...files].flatMap((file) => this.unit(file)?.summary.types ?? []);
    return types.find(({ name }) => name === model)?.shows;
  }

  private want(path: string): Set<string> {
    const names = this.wanted.get(path) ?? new Set<string>();
    this.wanted.set(path, names);
    this.misses++;
    return names;
  }
}
