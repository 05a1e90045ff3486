import type { Fact } from '../extract/facts.js';
import { innerValues, mapParts, only, unknown, type Part, type Reference, type Value } from '../extract/value.js';
import { languageOf } from '../languages/registry.js';
import type { RepositoryFacts } from './repository-facts.js';
import type { ServiceSettings } from './settings.js';
import type { Home, Symbols } from './symbols.js';

type DemandConstants = (files: string[]) => Promise<ReadonlyMap<string, readonly Fact[]>>;

/** How many files a chain of constants may pass through. */
const MAX_HOPS = 8;
const MAX_LOOK_UPS = 300;

/** Fills in what values refer to: constants in other files, and then variables and settings. */
export class Values {
  private readonly constants = new Map<string, Map<string, Value>>();
  private readonly homes = new Map<string, Home[]>();
  /** The files that the current round of `prepare` found it needs. */
  private missing = new Set<string>();
  private lookUps = 0;

  constructor(
    private readonly repository: RepositoryFacts,
    private readonly symbols: Symbols,
    private readonly demand: DemandConstants,
  ) {}

  /** Fetches the constants that these values need, so that `resolve` need not wait. */
  async prepare(values: Iterable<{ file: string; value: Value }>): Promise<void> {
    let open = [...values].filter(({ file, value }) => refersElsewhere(value, file));
    for (let round = 0; round < 2 * MAX_HOPS && open.length > 0; round++) {
      const wanted = new Set<string>();
      open = open.filter(({ file, value }) => {
        this.missing = new Set();
        this.linked(value, file);
        for (const path of this.missing) wanted.add(path);
        return this.missing.size > 0;
      });
      if (wanted.size === 0) return;
      const facts = await this.demand([...wanted].sort());
      for (const file of wanted) this.constants.set(file, tableOf(facts.get(file) ?? []));
    }
  }

  /** A prepared value with no reference left. Variables and settings stay where the service has no value for them. */
  resolve(value: Value, file: string, settings: ServiceSettings): Value {
    return settings.expand(refersElsewhere(value, file) ? this.linked(value, file, settings) : value);
  }

  private linked(value: Value, file: string, settings?: ServiceSettings): Value {
    this.lookUps = 0;
    return this.link(value, file, 0, settings);
  }

  private link(value: Value, file: string, hops: number, settings?: ServiceSettings): Value {
    return mapParts(value, (part) => {
      if (typeof part === 'string') return [part];
      if (part.kind === 'setting') return this.fromPhpConfig(part.key, file, hops) ?? [part];
      if (part.kind !== 'reference') return [part];
      const found = this.find(part, file, hops, settings);
      return found ? called(found, part.arguments) : (boundOption(part, file, settings) ?? unknown(part.path.at(-1)));
    });
  }

  private find(reference: Reference, from: string, hops: number, settings?: ServiceSettings): Value | undefined {
    if (hops >= MAX_HOPS || this.lookUps++ > MAX_LOOK_UPS) return undefined;
    const key = JSON.stringify([from, reference.module, reference.path, reference.wildcards]);
    let homes = this.homes.get(key);
    if (!homes) this.homes.set(key, (homes = this.symbols.homesOf(reference, from)));
    for (const home of homes) {
      const value = this.read(home, hops, settings);
      // The likelier file is read first, and the next only if that does not have it.
      if (value || !this.constants.has(home.file)) return value;
    }
    return undefined;
  }

  private read({ file, path }: Home, hops: number, settings?: ServiceSettings): Value | undefined {
    if (file.endsWith('.json') && !this.constants.has(file)) {
      this.constants.set(file, new Map(this.repository.inFile(file, 'setting').map(({ key, value }) => [key, value])));
    }
    const table = this.constants.get(file);
    if (!table) {
      this.missing.add(file);
      return undefined;
    }
    for (const spelling of spellingsOf(path)) {
      const exact = spelling.length > 0 ? table.get(spelling.join('.')) : undefined;
      if (exact) return this.link(exact, file, hops + 1, settings);
    }
    for (const spelling of spellingsOf(path)) {
      for (let length = spelling.length - 1; length >= 0; length--) {
        for (const alias of aliasesIn(table.get(spelling.slice(0, length).join('.')))) {
          const found = this.find(
            { ...alias, path: [...alias.path, ...spelling.slice(length)] },
            file,
            hops + 1,
            settings,
          );
          if (found) return called(found, alias.arguments);
        }
      }
    }
    return undefined;
  }

  /** Laravel's `config('services.mail.url')` reads the array that `config/services.php` returns. */
  private fromPhpConfig(key: string, from: string, hops: number): Value | undefined {
    const [name = '', ...path] = key.split('.');
    const file = from.endsWith('.php') && hops < MAX_HOPS ? this.symbols.nearest(`config/${name}`, from) : undefined;
    return file === undefined || this.lookUps++ > MAX_LOOK_UPS ? undefined : this.read({ file, path }, hops);
  }
}

function refersElsewhere(value: Value, file: string): boolean {
  return value.some(
    (part) =>
      (typeof part === 'object' && (part.kind === 'reference' || (part.kind === 'setting' && file.endsWith('.php')))) ||
      innerValues(part).some((inner) => refersElsewhere(inner, file)),
  );
}

function tableOf(facts: readonly Fact[]): Map<string, Value> {
  const table = new Map<string, Value>();
  for (const fact of facts) {
    if (fact.kind !== 'constant') continue;
    const key = fact.path.join('.');
    const earlier = table.get(key);
    // A file may re-export many others, and none may be dropped.
    table.set(key, earlier ? [{ kind: 'choice', options: [...optionsIn(earlier), fact.value] }] : fact.value);
  }
  return table;
}

const optionsIn = (value: Value): Value[] => only(value, 'choice')?.options ?? [value];

function aliasesIn(value: Value | undefined): Reference[] {
  return optionsIn(value ?? []).flatMap((option) => only(option, 'reference') ?? []);
}

/** A path as written, through a default export, and with the fields that getters read. */
function spellingsOf(path: string[]): string[][] {
  const fields = path.map((name) => name.replace(/^get([A-Z])/, (_, initial: string) => initial.toLowerCase()));
  const spellings = [path, path[0] === 'default' ? path.slice(1) : ['default', ...path]];
  return fields.some((name, at) => name !== path[at]) ? [...spellings, fields] : spellings;
}

/** A function's value, with the arguments in the places of its parameters. */
function called(value: Value, given: Value[] | undefined): Value {
  if (!given) return value;
  return mapParts(value, (part: Part) =>
    typeof part === 'object' && part.kind === 'unknown' ? (given[part.parameter ?? -1] ?? [part]) : [part],
  );
}

/** .NET binds a section of the settings to an options class, which is usually named after it. */
function boundOption({ path }: Reference, file: string, settings: ServiceSettings | undefined): Value | undefined {
  if (!settings || path.length < 2 || languageOf(file)?.ecosystem !== 'nuget') return undefined;
  const [type = '', ...rest] = path;
  const keys = [type, type.replace(/(?:Settings|Options|Config(?:uration)?)$/, '')].map((name) =>
    [name, ...rest].join('.'),
  );
  const key = keys.find((one) => settings.setting(one).length > 0);
  return key === undefined ? undefined : [{ kind: 'setting', key }];
}
