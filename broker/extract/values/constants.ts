// What a file offers to the others. These facts are extracted on demand, for the files that values refer to.
import { settingOf } from '../../formats/settings/setting.js';
import type { FunctionCode } from '../../languages/code.js';
import type { CodeFile } from '../code/code-file.js';
import type { Scope } from '../code/scope.js';
import { innerValues, type Value } from '../value.js';
import type { Evaluator } from './evaluator.js';
import { either, NONE, optionsOf, text, textOf, type Known, type Lazy } from './known.js';

/** A constant, field, entry or function. One whose value is a reference also stands for the paths below it. */
export interface ConstantFact {
  kind: 'constant';
  line: number;
  /** From the top of the file. Empty for a wildcard import. */
  path: string[];
  value: Value;
}

const MAX_DEPTH = 6;
const MAX_ENTRIES = 5000;
/** Methods that return their own type, as `copy()` does, would list its members without end. */
const MAX_EXPANSIONS = 4;
const MAX_TEXT = 2000;
const GIVES_NO_TEXT = /^(?:void|Unit|None|[bB]ool(?:ean)?|error|float\d*|double)$/;

export function constantsOf(file: CodeFile): ConstantFact[] {
  const { bindings, evaluator } = file.analyzed;
  const facts: ConstantFact[] = [];
  const queue: { path: string[]; known: Lazy }[] = [];
  const add = (path: string[], value: Value): void => {
    // A secret's text is dropped as it is from a setting, but `OAUTH_TOKEN = "https://..."` is an address.
    const isAddress = typeof value[0] === 'string' && /^(?:https?:)?\//.test(value[0]);
    const kept = settingOf(isAddress ? '' : (path.at(-1) ?? ''), value, 1).value;
    if (isTelling(kept)) facts.push({ kind: 'constant', line: 1, path, value: kept });
  };

  const expansions = new Map<Scope, number>();
  const isFresh = (known: Known): boolean => {
    if (known.kind !== 'object') return true;
    const count = expansions.get(known.members) ?? 0;
    expansions.set(known.members, count + 1);
    return count < MAX_EXPANSIONS;
  };

  for (const [name, binding] of bindings.file.names)
    queue.push({ path: [name], known: () => evaluator.names.read(binding) });
  for (const [name, members] of bindings.types) {
    if (!bindings.file.names.has(name)) queue.push({ path: [name], known: () => ({ kind: 'object', members }) });
  }
  for (const { module, bindings: names } of bindings.imports) {
    if (names[0]?.local === '*' && file.language.sees === 'imports') add([], [{ kind: 'reference', module, path: [] }]);
  }
  // Breadth first, so that the limit costs the deepest entries.
  for (const { path, known } of queue) {
    evaluator.afresh(() => {
      const options = optionsOf(known()).flatMap((option) => optionsOf(called(option, evaluator)));
      const leaves = options.flatMap((option) => leavesOf(option, evaluator));
      if (leaves.length > 0) add(path, textOf(either(leaves)));
      if (path.length === MAX_DEPTH || queue.length > MAX_ENTRIES) return;
      for (const name of new Set(options.filter(isFresh).flatMap((option) => memberNames(option)))) {
        queue.push({ path: [...path, name], known: () => evaluator.member(either(options), name) });
      }
    });
  }
  return facts;
}

/** A function stands for its result, with its parameters marked. */
function called(known: Known, evaluator: Evaluator): Known {
  const code: FunctionCode | undefined = known.kind === 'function' ? known.overloads[0] : undefined;
  if (!code) return known;
  if (GIVES_NO_TEXT.test(code.returns ?? '')) return NONE;
  const marked = code.parameters.map(({ name, value }, parameter): Lazy => {
    return () => (value ? evaluator.evaluate(value) : text([{ kind: 'unknown', hint: name, parameter }]));
  });
  const result = evaluator.invoke(code, marked);
  return (result.kind === 'text' ? evaluator.names.instance(code.returns, '') : undefined) ?? result;
}

/** The text of something, and the things of other files that it takes its members from. */
function leavesOf(known: Known, evaluator: Evaluator, depth = 0): Known[] {
  if (known.kind === 'outside') return [{ kind: 'outside', reference: known.reference }];
  if (known.kind === 'text') return [known];
  if (depth > 6) return [];
  if (known.kind === 'record' && isTelling(textOf(known))) return [text(textOf(known))];
  const bases = known.kind === 'object' ? (known.members.owner?.type?.bases ?? []) : [];
  const sources =
    known.kind === 'record'
      ? known.rest.map((other) => other())
      : bases.flatMap((base) => evaluator.names.instance(base, '') ?? []);
  return sources.flatMap((source) => leavesOf(source, evaluator, depth + 1));
}

function memberNames(known: Known, depth = 0): string[] {
  if (known.kind === 'object') return [...known.members.names.keys()];
  if (known.kind !== 'record' || depth > 8) return [];
  const others = known.rest.flatMap((other) => optionsOf(other()));
  return [...known.fields.keys(), ...others.flatMap((other) => memberNames(other, depth + 1))];
}

function isTelling(value: Value): boolean {
  const tells = (each: Value): boolean =>
    each.some(
      (part) =>
        typeof part === 'string' || (part.kind === 'choice' ? innerValues(part).some(tells) : part.kind !== 'unknown'),
    );
  return tells(value) && JSON.stringify(value).length <= MAX_TEXT;
}
