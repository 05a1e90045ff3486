import { addToGroup, groupBy } from '../../shared/group-by.js';
import type { Fact, FactOf } from '../extract/facts.js';
import { completeGradleBuilds } from './gradle-builds.js';

export interface Located<T> {
  file: string;
  fact: T;
}

/** The facts of all the scanned files of one repository. */
export class RepositoryFacts {
  private readonly files: ReadonlyMap<string, readonly Fact[]>;
  private readonly byKind = new Map<Fact['kind'], Located<Fact>[]>();
  private readonly byFile = new Map<string, Map<Fact['kind'], Fact[]>>();

  /** `paths` lists every file, also those that were left out or that no reader wants. */
  constructor(
    readonly name: string,
    readonly paths: readonly string[],
    files: ReadonlyMap<string, readonly Fact[]>,
  ) {
    this.files = completeGradleBuilds(files);
    // Sorted, so that findings do not depend on which worker finished first.
    for (const file of [...files.keys()].sort()) {
      for (const fact of this.files.get(file) ?? []) {
        addToGroup(this.byKind, fact.kind, { file, fact });
      }
    }
  }

  /** Whether the file was scanned. */
  has(file: string): boolean {
    return this.files.has(file);
  }

  all<Kind extends Fact['kind']>(kind: Kind): readonly Located<FactOf<Kind>>[] {
    return (this.byKind.get(kind) ?? []) as Located<FactOf<Kind>>[];
  }

  inFile<Kind extends Fact['kind']>(file: string, kind: Kind): readonly FactOf<Kind>[] {
    let kinds = this.byFile.get(file);
    if (!kinds) this.byFile.set(file, (kinds = groupBy(this.files.get(file) ?? [], (fact) => fact.kind)));
    return (kinds.get(kind) ?? []) as FactOf<Kind>[];
  }
}
