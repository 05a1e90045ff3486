import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { KnownRepository } from '../anonymize/dictionary.js';
import { refSignature } from '../discover/git-folder.js';
import {
  identify,
  nameRepositories,
  problemAt,
  surveyRoots,
  type Problem,
  type Repository,
  type Source,
} from '../discover/repositories.js';
import { doubtAbout, isWithin } from './absence.js';
import { belongsTo, type Shard } from './shard.js';
import type { Sightings } from './sightings.js';

export interface Present extends Repository {
  root: string;
  /** False when it belongs to another shard. */
  ours: boolean;
}

export interface Absent extends KnownRepository {
  /** Why it may still exist. Without a doubt, it is gone. */
  doubt?: string;
}

export interface Count {
  present: Present[];
  absent: Absent[];
  /** The folders where a repository could appear. */
  groups: string[];
  problems: Problem[];
}

interface Identity {
  key: string;
  signature: string;
  ours: boolean;
}

function realOrGiven(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Finds the repositories under the roots, and accounts for the known ones that are no longer there. */
export class Census {
  private readonly roots: string[];
  private identities = new Map<string, Identity>();

  constructor(
    paths: readonly string[],
    private readonly sightings: Sightings,
    private readonly shard?: Shard,
  ) {
    this.roots = [...new Set(paths.map((path) => resolve(path)))];
  }

  /** The PATH that a known repository lay under. Those of an earlier run with other paths have none. */
  rootOf({ key, location }: KnownRepository): string | undefined {
    const recorded = this.sightings.get(key)?.root;
    return this.roots.find((root) => root === recorded || isWithin(location, realOrGiven(root)));
  }

  async take(known: readonly KnownRepository[]): Promise<Count> {
    const groups: string[] = [];
    const problems: Problem[] = [];
    const found = new Map<string, { source: Source; root: string }>();
    const unreachable = new Map<string, string>();
    for (const root of this.roots) {
      const survey = surveyRoots([root]);
      groups.push(...survey.groups);
      problems.push(...survey.problems);
      const trouble = survey.problems.find(({ path }) => path === root)?.error.message;
      if (trouble ?? this.isVacated(root, survey.sources, known)) {
        unreachable.set(root, trouble ?? `${root} holds no repository any more, as after a lost mount`);
      } else {
        for (const source of survey.sources) found.set(source.path, { source, root });
      }
    }

    const sources = [...found.values()].map(({ source }) => source).sort((a, b) => (a.path < b.path ? -1 : 1));
    const present = nameRepositories(await this.identifyAll(sources, problems)).map((repository) => ({
      ...repository,
      root: found.get(repository.source.path)?.root ?? repository.source.path,
      ours: this.identities.get(repository.source.path)?.ours ?? true,
    }));

    const keys = new Set(present.map(({ key }) => key));
    const missing = known
      .filter(({ key }) => !keys.has(key))
      .map((each) => ({ ...each, root: this.rootOf(each), device: this.sightings.get(each.key)?.device }))
      .filter(({ root }) => root !== undefined);
    const absent = missing.map((each): Absent => {
      const { key, name, location, root = '' } = each;
      const problem = problems.find(({ path }) => isWithin(location, path))?.error.message;
      const doubt = unreachable.get(root) ?? problem ?? (found.has(location) ? undefined : doubtAbout(each, missing));
      return { key, name, location, doubt };
    });
    return { present, absent, groups, problems };
  }

  /** A folder of repositories that has lost them all looks like one plain project. */
  private isVacated(root: string, [source, second]: Source[], known: readonly KnownRepository[]): boolean {
    if (!source || second || !(source.kind === 'folder' || (source.kind === 'checkout' && source.prefix))) return false;
    if (source.path !== realOrGiven(root) || known.some(({ location }) => location === source.path)) return false;
    return known.some((each) => this.rootOf(each) === root);
  }

  /** Asks git only about repositories whose refs have changed. */
  private async identifyAll(sources: Source[], problems: Problem[]): Promise<Map<Source, string>> {
    const identities = new Map<string, Identity>();
    const keys = new Map<Source, string>();
    for (const source of sources) {
      try {
        const signature = 'gitDir' in source ? refSignature(source.gitDir) : source.kind;
        let identity = this.identities.get(source.path);
        if (identity?.signature !== signature) {
          const key = await identify(source);
          identity = { key, signature, ours: !this.shard || belongsTo(this.shard, key) };
        }
        identities.set(source.path, identity);
        keys.set(source, identity.key);
      } catch (error) {
        if (existsSync(source.path)) problems.push(problemAt(source.path, error));
      }
    }
    this.identities = identities;
    return keys;
  }
}
