import { addToGroup } from '../../shared/group-by.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import { personalModelsOf, type PersonalModels } from '../classify/data/personal-models.js';
import type { RepositoryFacts } from '../resolve/repository-facts.js';
import type { Symbols } from '../resolve/symbols.js';
import type { Context } from '../scan/context.js';

export type Connection = Extract<LocalFinding, { kind: 'connection' }>;

/** All that following data may learn of a repository. While the answers stay the same, a watcher does not repeat it. */
export interface Questions
  extends
    Pick<RepositoryFacts, 'all' | 'inFile'>,
    Pick<Symbols, 'filesOfImport' | 'filesDeclaring'>,
    Pick<Context, 'mentioning' | 'demand'> {
  models: () => PersonalModels;
  /** The names of the services that a file belongs to. */
  ownersOf: (file: string) => string[];
  /** The connections to an address that a file holds. */
  connectionsIn: (file: string) => readonly Connection[];
}

const ADDRESS_REASONS = /-host$|^declared-client$/;

export async function questionsOf(context: Context, earlier: readonly LocalFinding[]): Promise<Questions> {
  const models = await personalModelsOf(context);
  const { repository, symbols, services, mentioning, demand } = context;
  const connections = new Map<string, Connection[]>();
  for (const finding of earlier) {
    if (finding.kind !== 'connection' || !ADDRESS_REASONS.test(finding.reason) || finding.to.kind === 'store') continue;
    addToGroup(connections, finding.place.file, finding);
  }
  return {
    all: (kind) => repository.all(kind),
    inFile: (file, kind) => repository.inFile(file, kind),
    filesOfImport: (module, from) => symbols.filesOfImport(module, from),
    filesDeclaring: (name, from) => symbols.filesDeclaring(name, from),
    mentioning,
    demand,
    models: () => models,
    ownersOf: (file) => services.ownersOf(file).map(({ name }) => name),
    connectionsIn: (file) => connections.get(file) ?? [],
  };
}
