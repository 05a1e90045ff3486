// A repository's summaries, fetched as they turn out to matter.
import { Taxonomy } from '../../shared/taxonomy/taxonomy.js';
import { productOfImport } from '../classify/packages.js';
import { PersonalModels, type PersonalField } from '../classify/personal-models.js';
import { languageOf } from '../languages/registry.js';
import type { CutShort } from '../scan/analyze.js';
import type { Context } from '../scan/context.js';
import { Homes } from '../statements/summary/homes.js';
import { Linker, type Files } from '../statements/summary/linker.js';
import type { CallTerm } from '../statements/summary/summary.js';
import { Unit } from '../statements/summary/things.js';
import { keyOf, type Datum } from './held.js';
import { Sources } from './sources.js';

export class Program implements Files {
  misses = 0;
  readonly sources: Sources;
  readonly models: PersonalModels;
  readonly linker: Linker;
  /** Sees only the files that name personal data, so asking it never costs a parse. */
  readonly atHand: Linker;
  /** The files that name personal data. */
  readonly first: ReadonlyMap<string, Unit>;
  private readonly units: Map<string, Unit | undefined>;
  private readonly wanted = new Set<string>();
  private readonly fields = new Map<string, PersonalField[]>();

  constructor(
    private readonly context: Context,
    private readonly cutShort: CutShort[],
  ) {
    const { repository, config, symbols, mentioning } = context;
    const taxonomy = new Taxonomy(config.dataTypes);
    this.models = new PersonalModels(repository, taxonomy);
    this.sources = new Sources(taxonomy, (model) => this.fieldsOf(model));
    const first = new Map(repository.all('summary').map(({ file, fact }) => [file, new Unit(file, fact.summary)]));
    this.first = first;
    this.units = new Map(first);
    const homes = new Homes(symbols, mentioning, (module, from) => {
      const ecosystem = languageOf(from)?.ecosystem;
      return ecosystem !== undefined && productOfImport({ ecosystem, module, bindings: [] }, context).length > 0;
    });
    this.linker = new Linker(this, homes);
    this.atHand = new Linker({ unit: (path) => first.get(path), misses: 0 }, homes);
  }

  /** A file that is not here yet is noted for `fetch`. */
  unit(path: string): Unit | undefined {
    if (this.units.has(path) || !languageOf(path)) return this.units.get(path);
    this.wanted.add(path);
    this.misses++;
    return undefined;
  }

  async fetch(): Promise<void> {
    const paths = [...this.wanted].sort();
    this.wanted.clear();
    if (paths.length === 0) return;
    const fetched = await this.context.demand(paths, 'summary');
    for (const path of paths) {
      this.units.set(path, undefined);
      for (const fact of fetched.get(path) ?? []) {
        if (fact.kind === 'summary') this.units.set(path, new Unit(path, fact.summary));
        if (fact.kind === 'cut-short') this.cutShort.push({ file: path, what: `${fact.what}, line ${fact.line}` });
      }
    }
    this.linker.refresh();
  }

  isModel(name: string): boolean {
    return this.fieldsOf(name).length > 0;
  }

  /** The names that a constructor gives to its arguments: its parameters', or else its type's fields'. */
  parametersOf(unit: Unit, call: CallTerm): string[] {
    const [constructor] = this.linker.functionsCalled(unit, call);
    if (constructor) return constructor.function.parameters;
    const type = this.linker.callee(unit, call);
    const fields = type.kind === 'type' ? type.all.flatMap((each) => each.type.fields) : [];
    return fields.filter(({ fixed }) => !fixed).map(({ name }) => name);
  }

  /** Whether a model's field shows when code in this file prints the whole object. */
  shows(unit: Unit, { model, field }: NonNullable<Datum['assumed']>, isLogged: boolean): boolean {
    const ecosystem = languageOf(unit.path)?.ecosystem;
    if (ecosystem === 'npm') return isLogged;
    const types = this.fieldsOf(model).flatMap(({ file }) => this.first.get(file)?.summary.types ?? []);
    const shown = types.find(({ name }) => name === model)?.shows ?? (ecosystem === 'go' || ecosystem === 'cargo');
    return Array.isArray(shown) ? shown.some((name) => keyOf(name) === keyOf(field)) : shown;
  }

  private fieldsOf(model: string): PersonalField[] {
    let fields = this.fields.get(model);
    if (!fields) this.fields.set(model, (fields = this.models.fieldsOf(model)));
    return fields;
  }
}
