import { reportCut, type Binding, type Definition, type Graph, type Point, type Use } from './graph.js';

/** The steps that one routine's data dependence may take. Ordinary functions need a few hundred. */
const MAX_WORK = 3_000_000;

interface Reach {
  definitions: readonly Definition[];
  /** Whether the value may also be one from before the routine: that of a field, an import or a global. */
  outside: boolean;
}

const FROM_OUTSIDE: Reach = { definitions: [], outside: true };
const UNKNOWN: Reach = { definitions: [], outside: false };

/** Finds the definitions that reach a use, by walking back from it. Only what is asked for is computed. */
export class ReachingDefinitions {
  private readonly known = new Map<Binding, Map<string, Map<Point, Reach>>>();

  constructor(private readonly graph: Graph) {}

  of(use: Pick<Use, 'binding' | 'path' | 'point'>): Reach {
    const { binding, path, point } = use;
    const { definitions } = binding;
    if (definitions.length === 0) return FROM_OUTSIDE;
    if (definitions.length === 1 && binding.routine) return { definitions, outside: false };
    const known = this.knownFor(binding, path);
    let reach = known.get(point);
    if (!reach) known.set(point, (reach = this.search(use, known)));
    return reach;
  }

  private knownFor(binding: Binding, path: string[]): Map<Point, Reach> {
    let byPath = this.known.get(binding);
    if (!byPath) this.known.set(binding, (byPath = new Map<string, Map<Point, Reach>>()));
    const key = path.join('.');
    let known = byPath.get(key);
    if (!known) byPath.set(key, (known = new Map<Point, Reach>()));
    return known;
  }

  private search(
    { binding, path, point: start }: Pick<Use, 'binding' | 'path' | 'point'>,
    known: Map<Point, Reach>,
  ): Reach {
    const { routine } = start;
    const found = new Set<Definition>();
    let outside = false;
    const seen = new Set<Point>();
    const pending = [start];
    // Each turn looks at what holds just before a point.
    for (let point = pending.pop(); point; point = pending.pop()) {
      if (routine.work > MAX_WORK) {
        reportCut(this.graph, routine, 'data dependence');
        return UNKNOWN;
      }
      const earlier = known.get(point);
      routine.work += 1 + (earlier?.definitions.length ?? point.previous.length);
      if (earlier) {
        for (const definition of earlier.definitions) found.add(definition);
        outside ||= earlier.outside;
      } else if (point.index > 0) {
        for (const before of point.previous) {
          if (seen.has(before)) continue;
          seen.add(before);
          routine.work += before.definitions.length;
          if (!collect(before, binding, path, found)) pending.push(before);
        }
      } else if (point.routine !== binding.routine) {
        const { host, callback } = point.routine;
        if (host && callback) pending.push(host);
        else if (!binding.routine) outside = true;
        else {
          // A named function may run at any time, so it may see every value that the variable is given.
          routine.work += binding.definitions.length;
          for (const each of binding.definitions) {
            if (each.point.routine !== point.routine && overlap(each.path, path)) found.add(each);
          }
        }
      }
    }
    return { definitions: [...found].sort((a, b) => a.node.start - b.node.start), outside };
  }
}

/** Adds a point's definitions of the variable to `found`, and tells whether they hide all earlier ones. */
function collect(point: Point, binding: Binding, path: string[], found: Set<Definition>): boolean {
  let hides = false;
  for (const definition of point.definitions) {
    if (definition.binding !== binding || !overlap(definition.path, path)) continue;
    found.add(definition);
    hides ||= definition.replaces && definition.point === point && definition.path.length <= path.length;
  }
  return hides;
}

/** Whether one path is the other or a part of it. */
export function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a.every((key, position) => position >= b.length || key === b[position]);
}
