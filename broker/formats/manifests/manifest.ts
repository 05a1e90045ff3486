import type { DependencyFact, Ecosystem, ManifestFact } from '../../extract/facts.js';

export type Scope = DependencyFact['scope'];

const DEVELOPMENT_WORD =
  /(?:^|[-_./])(?:dev|devel|develop|development|local|tests?|testing|lint|linting|docs?|ci|typing|types|mypy|build|bench|benchmarks?|coverage|e2e|debug|tools?|release)(?:$|[-_./])/i;

/** The scope that the name of a group, extra or requirements file gives. */
export function scopeOfGroup(name: string): Scope {
  return DEVELOPMENT_WORD.test(name) ? 'development' : 'runtime';
}

export function manifest(ecosystem: Ecosystem, builds: ManifestFact['builds'], name?: string, line = 1): ManifestFact {
  return { kind: 'manifest', line, ecosystem, builds, ...(name && { name }) };
}

export function dependency(ecosystem: Ecosystem, name: string, scope: Scope, line: number): DependencyFact {
  return { kind: 'dependency', line, ecosystem, name, scope };
}

/** A `matches` for the files whose own name fits. */
export function named(pattern: RegExp): (path: string) => boolean {
  return (path) => pattern.test(path.slice(path.lastIndexOf('/') + 1));
}
