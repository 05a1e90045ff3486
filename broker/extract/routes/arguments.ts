// Ways to read a call's or annotation's arguments that many frameworks share.
import type { Method } from '../../../shared/inventory/findings.js';
import { itemAt, itemNamed, lastName } from '../../languages/children.js';
import type { Annotation, Expression, Item } from '../../languages/code.js';
import type { Code } from '../code/detector.js';
import type { Value } from '../value.js';
import { withPlaceholders } from '../values/injection.js';
import { methodNamed } from './fact.js';

/** A keyword argument, or an entry of an options record among the arguments. */
export function option(items: readonly Item[], ...names: string[]): Expression | undefined {
  const entries = items.flatMap(({ value }) => (value.kind === 'record' ? value.items : []));
  return itemNamed([...items, ...entries], ...names);
}

/** The words in `['get', 'post']`, `RequestMethod.GET` or `:index`. */
export function wordsIn(expression: Expression | undefined): string[] {
  if (expression?.kind === 'list') return expression.items.flatMap(({ value }) => wordsIn(value));
  const word = expression?.kind === 'text' ? expression.text : expression && lastName(expression);
  return word === undefined ? [] : [word];
}

export function methodsIn(expressions: (Expression | undefined)[], otherwise: Method = 'ANY'): Method[] {
  const methods = expressions.flatMap(wordsIn).flatMap((word) => methodNamed(word) ?? []);
  return methods.length > 0 ? methods : [otherwise];
}

/** Without its package, and without C#'s optional ending. */
export function markName({ name }: Annotation): string {
  return name.slice(name.lastIndexOf('.') + 1).replace(/Attribute$/, '');
}

export function markNamed(annotations: readonly Annotation[], ...names: string[]): Annotation | undefined {
  return annotations.find((annotation) => names.includes(markName(annotation)));
}

/** The values of an annotation's argument: one with these keywords, or else the first with none. */
export function markValues(code: Code, mark: Annotation | undefined, ...names: string[]): Value[] {
  const first = itemAt(mark?.items ?? [], 0);
  const found = option(mark?.items ?? [], ...names) ?? (first?.kind === 'record' ? undefined : first);
  return found ? code.valuesOf(found).map(withPlaceholders) : [];
}

/** Whether a value starts with a slash, or has one after a base that is not written out. */
export function startsPath([first, second]: Value): boolean {
  return typeof first === 'string' ? first.startsWith('/') : typeof second === 'string' && second.startsWith('/');
}
