// What a term stands for, once the files of a project are joined.
import { addToGroup } from '../../../shared/group-by.js';
import { remembered } from '../../../shared/remembered.js';
import type { FunctionSummary, Member, Ref, Summary, TypeSummary } from './summary.js';

/** A file's summary, with look-up by name. */
export class Unit {
  private byName?: Map<string, FunctionSummary[]>;

  constructor(
    readonly path: string,
    readonly summary: Summary,
  ) {}

  /** The methods of a type, or with no owner the functions outside types. */
  functionsNamed(name: string, owner?: string): FunctionSummary[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const each of this.summary.functions) {
        if (each.name === undefined) continue;
        const key = `${each.owner ?? ''} ${each.name}`;
        addToGroup(this.byName, key, each);
      }
    }
    return this.byName.get(`${owner ?? ''} ${name}`) ?? [];
  }
}

export interface FunctionAt {
  unit: Unit;
  function: FunctionSummary;
}

export interface TypeAt {
  unit: Unit;
  type: TypeSummary;
}

export interface TermAt {
  unit: Unit;
  ref: Ref;
}

/** Something that the project does not define, or that could not be told. */
export interface Foreign {
  kind: 'foreign';
  /** The types, variables, members and methods on the way to it, the outermost first. */
  names: string[];
  /** The import that it comes from. */
  from?: { path: string; module: string; name: string };
  /** The file that writes its type's name, when no import tells where that comes from. */
  typedIn?: Unit;
  /** The project's own type that inherits or only declares it. */
  through?: TypeAt[];
  /** The calls that made it. */
  made?: TermAt[];
}

export type Thing = (
  | { kind: 'functions'; all: FunctionAt[] }
  /** A type or an instance of it. Go and C# may spread one over several files. */
  | { kind: 'type'; name: string; all: TypeAt[] }
  | { kind: 'module'; module: string; paths: readonly string[]; importer: string }
  | ({ kind: 'record' } & TermAt)
  | Foreign
) & {
  /** The field or top-level variable that it was last found in. */
  holder?: { unit: Unit; member: Member };
};

export const NOTHING: Foreign = { kind: 'foreign', names: [] };

export function named(thing: Thing, ...names: string[]): Foreign {
  const before = thing.kind === 'foreign' ? thing : NOTHING;
  const { from, typedIn, through, made } = before;
  return { kind: 'foreign', names: [...before.names, ...names].slice(-12), from, typedIn, through, made };
}

/** Whether more is known of it than names. */
export function isKnown(thing: Thing): boolean {
  return thing.kind !== 'foreign' || thing.from !== undefined || thing.through !== undefined;
}

/** The qualified name of the type that does the work: `Optional<User>`, `*pb.Client` and `User[]` give the inner one. */
export const coreType = remembered((written): readonly string[] => {
  const names =
    written.slice(0, 200).match(/[\p{L}_$][\p{L}\p{N}_$]*(?:(?:\.|::|\\)[\p{L}_$][\p{L}\p{N}_$]*)*/gu) ?? [];
  const core = names.find((name) => !WRAPPERS.test(name)) ?? '';
  return core.split(/\.|::|\\/).filter(Boolean);
});

const WRAPPERS =
  /^(?:Optional|Option|Promise|Task|ValueTask|Future|CompletableFuture|Mono|Flux|Result|Lazy|Provider|Partial|Readonly|Arc|Rc|Box|Vec|Seq|Array|I?List|ArrayList|I?Collection|IEnumerable|Iterable|Set|list|Json|Form|Data|State|mut|dyn|impl|const|struct|final)$/;
