// Shapes that several deployment formats share.
import { entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { Variable } from './facts.js';

/** The scalars of the list at a path. */
export function textsAt(tree: Tree | undefined, ...path: string[]): string[] {
  return itemsAt(tree, ...path).flatMap((item) => textAt(item) ?? []);
}

/** Pairs written as a map, as a list of `NAME=value`, or as a list of `name` and `value`. */
export function variablesIn(tree: Tree | undefined): Variable[] {
  if (tree?.kind === 'map')
    return entriesAt(tree).map(([name, value]) => ({ name, text: textAt(value) ?? '', line: value.line }));
  return itemsAt(tree).flatMap((item) => {
    if (item.kind === 'text') {
      const [name = '', ...rest] = item.text.split('=');
      return { name: name.trim(), text: rest.join('=').replace(/^"(.*)"$/, '$1'), line: item.line };
    }
    const name = textAt(item, 'name');
    return name === undefined ? [] : { name, text: textAt(item, 'value') ?? '', line: item.line };
  });
}

export function pairsIn(tree: Tree | undefined): [string, string][] {
  return variablesIn(tree).map(({ name, text }) => [name, text]);
}

export function segmentCount(path: string): number {
  return path.split('/').filter((segment) => segment !== '' && !segment.includes('*')).length;
}

/** The literal start of a path that is written as a regular expression: `/api` for `^/api(/|$)(.*)`. */
export function literalPrefix(pattern: string): string {
  return /^[\w/~%-]*(?:\.(?![*+])[\w/~%-]*)*/.exec(pattern.replace(/^\^/, '').replaceAll('\\', ''))?.[0] ?? '';
}
