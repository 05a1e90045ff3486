/** A YAML, JSON, TOML or XML document. The line of a map's value is the line of its key. */
export type Tree =
  /** Any scalar, as text. Null is empty. `bare` marks a number, boolean or null. */
  | { kind: 'text'; line: number; text: string; bare?: true }
  | { kind: 'list'; line: number; items: Tree[] }
  | { kind: 'map'; line: number; entries: Map<string, Tree> };

type Text = Extract<Tree, { kind: 'text' }>;

/** Deeper documents are refused, so that walks over a tree may recurse. */
export const MAX_DEPTH = 200;

/** The node at a path of keys. */
export function at(tree: Tree | undefined, ...path: string[]): Tree | undefined {
  let node = tree;
  for (const key of path) node = node?.kind === 'map' ? node.entries.get(key) : undefined;
  return node;
}

/** The scalar at a path, unless it is empty. For an XML element with attributes, its text. */
export function textAt(tree: Tree | undefined, ...path: string[]): string | undefined {
  const node = at(tree, ...path);
  const scalar = node?.kind === 'map' ? node.entries.get('#text') : node;
  return scalar?.kind === 'text' && scalar.text !== '' ? scalar.text : undefined;
}

/** The items of the list at a path. A lone value counts as a list of one, as a lone XML element must. */
export function itemsAt(tree: Tree | undefined, ...path: string[]): Tree[] {
  const node = at(tree, ...path);
  if (!node || (node.kind === 'text' && node.text === '')) return [];
  return node.kind === 'list' ? node.items : [node];
}

/** The entries of the map at a path. */
export function entriesAt(tree: Tree | undefined, ...path: string[]): [string, Tree][] {
  const node = at(tree, ...path);
  return node?.kind === 'map' ? [...node.entries] : [];
}

/** Every scalar under a node, with its dotted key. List positions are numbers. */
export function leavesOf(tree: Tree | undefined, prefix = ''): [string, Text][] {
  const leaves: [string, Text][] = [];
  const visit = (node: Tree, key: string): void => {
    if (node.kind === 'text') leaves.push([key, node]);
    else
      for (const [name, child] of node.kind === 'map' ? node.entries : node.items.entries())
        visit(child, key === '' ? `${name}` : `${key}.${name}`);
  };
  if (tree) visit(tree, prefix);
  return leaves;
}

/** Sets a key that may be there already: two maps are merged, and otherwise the later value wins. */
export function setEntry(entries: Map<string, Tree>, key: string, value: Tree): void {
  const earlier = entries.get(key);
  if (earlier?.kind !== 'map' || value.kind !== 'map') return void entries.set(key, value);
  for (const [name, child] of value.entries) setEntry(earlier.entries, name, child);
}
