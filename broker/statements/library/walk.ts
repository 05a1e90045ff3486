import { PortolanError } from '../../../shared/errors.js';
import type { Statement } from './statement.js';

export const RELATIONS = ['control', 'data', 'control-dependence', 'calls'] as const;
export type Relation = (typeof RELATIONS)[number];

export interface WalkOptions {
  /** The edges to follow. The default is `control`. */
  along?: Relation | readonly Relation[];
  /** Only statements that pass are given. The walk goes on through the others. */
  filter?: (statement: Statement) => boolean;
  /** The walk reaches a statement that passes, and does not go beyond it. */
  stop?: (statement: Statement) => boolean;
  /** The most edges from the start. The default is no limit. */
  depth?: number;
}

type Edges = Record<Relation, (statement: Statement) => readonly Statement[]>;

const EDGES: Record<'forward' | 'backward', Edges> = {
  forward: {
    control: (statement) => statement.next,
    data: (statement) => [...statement.dataDependents.values()].flat(),
    'control-dependence': (statement) => statement.controlDependents,
    calls: (statement) => statement.callees,
  },
  backward: {
    control: (statement) => statement.previous,
    data: (statement) => [...statement.dataDependencies.values()].flat(),
    'control-dependence': (statement) => statement.controlDependencies,
    calls: (statement) => statement.function?.callSites ?? [],
  },
};

/** Gives each statement once, the nearest first, beginning with `start`. */
export function* walk(start: Statement, direction: keyof typeof EDGES, options: WalkOptions): Generator<Statement> {
  const { along = 'control', filter, stop, depth = Infinity } = options;
  const relations = [along].flat();
  const unknown = relations.find((relation) => !RELATIONS.includes(relation));
  if (unknown !== undefined) {
    throw new PortolanError(`There is no relation "${unknown}" to walk along.`, `Choose from ${RELATIONS.join(', ')}.`);
  }
  // A map iterates over the entries that are added meanwhile, so it is the queue too.
  const distances = new Map([[start, 0]]);
  for (const [statement, distance] of distances) {
    if (!filter || filter(statement)) yield statement;
    if (distance === depth || stop?.(statement)) continue;
    for (const relation of relations) {
      for (const next of EDGES[direction][relation](statement)) {
        if (!distances.has(next)) distances.set(next, distance + 1);
      }
    }
  }
}
