import type * as Yaml from 'yaml';
import { SourceText } from '../../syntax/source-node.js';
import { hasMarkers, type Masked, maskMarkers } from './markers.js';
import { checkDepth, loadLibrary, malformed } from './parser-support.js';
import { setEntry, type Tree } from './tree.js';

/** How many nodes aliases may add to a file. A few lines of nested aliases could otherwise make billions. */
const MAX_EXPANSION = 200_000;

/** `strict` allows no template marker, repeated key or unknown alias. */
export function parseYaml(written: string, mode?: 'strict'): Tree[] {
  const text = written.includes('\u00a0') ? withPlainSpaces(written) : written;
  if (mode || !hasMarkers(text)) return parseMasked({ text, restore: (same) => same }, mode);
  try {
    return parseMasked(maskMarkers(text));
  } catch {
    return parseMasked(maskMarkers(text, true));
  }
}

/** Text pasted from a web page has no-break spaces in its indentation and around its colons. */
function withPlainSpaces(text: string): string {
  return text.replace(/^[ \u00a0-]+|\u00a0?:[ \u00a0]*/gm, (spaces) => spaces.replaceAll('\u00a0', ' '));
}

function parseMasked(masked: Masked, mode?: 'strict'): Tree[] {
  const yaml = loadLibrary('yaml') as typeof Yaml;
  const source = new SourceText(masked.text);
  const anchors = new Map<string, Tree>();
  let expansion = 0;

  const lineOf = (node: unknown, otherwise: number): number =>
    yaml.isNode(node) && node.range ? source.lineAt(node.range[0]) : otherwise;

  const copy = (tree: Tree, line: number, depth: number): Tree => {
    checkDepth(depth, line);
    if (++expansion > MAX_EXPANSION) throw malformed(line, `aliases expand to more than ${MAX_EXPANSION} values`);
    if (tree.kind === 'text') return tree;
    if (tree.kind === 'list') return { ...tree, items: tree.items.map((item) => copy(item, line, depth + 1)) };
    return { ...tree, entries: new Map([...tree.entries].map(([key, value]) => [key, copy(value, line, depth + 1)])) };
  };

  const convertMap = (node: Yaml.YAMLMap, line: number, depth: number): Tree => {
    const entries = new Map<string, Tree>();
    const inherited: Tree[] = [];
    for (const pair of node.items) {
      const keyLine = lineOf(pair.key, line);
      const key = convert(pair.key, keyLine, depth + 1);
      const value = convert(pair.value, keyLine, depth + 1);
      if (key.kind !== 'text') continue;
      if (key.text !== '<<') setEntry(entries, key.text, value);
      else for (const base of value.kind === 'list' ? value.items : [value]) inherited.push(base);
    }
    for (const base of inherited)
      if (base.kind === 'map') for (const [key, value] of base.entries) if (!entries.has(key)) entries.set(key, value);
    return { kind: 'map', line, entries };
  };

  const convert = (node: unknown, line: number, depth: number): Tree => {
    checkDepth(depth, line);
    if (yaml.isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target && mode) throw malformed(line, 'a value that starts with * must be in quotes');
      // GitLab and Symfony files refer to anchors that other files define.
      return target ? { ...copy(target, line, depth), line } : { kind: 'text', line, text: '', bare: true };
    }
    let tree: Tree;
    if (yaml.isMap(node)) tree = convertMap(node, line, depth);
    else if (yaml.isSeq(node))
      tree = { kind: 'list', line, items: node.items.map((item) => convert(item, lineOf(item, line), depth + 1)) };
    else if (yaml.isScalar(node) && typeof node.value === 'string')
      tree = { kind: 'text', line, text: masked.restore(node.value) };
    else
      tree = {
        kind: 'text',
        line,
        text: yaml.isScalar(node) && node.value !== null ? (node.source ?? '') : '',
        bare: true,
      };
    if (yaml.isNode(node) && node.anchor) anchors.set(node.anchor, tree);
    return tree;
  };

  const trees: Tree[] = [];
  for (const document of yaml.parseAllDocuments(masked.text, { uniqueKeys: mode === 'strict', prettyErrors: false })) {
    const [error] = document.errors;
    // The library's message may quote the file, which may hold a secret; its code never does.
    if (error)
      throw malformed(source.lineAt(error.pos[0]), `not valid YAML (${error.code.toLowerCase().replaceAll('_', ' ')})`);
    const tree = convert(document.contents, lineOf(document.contents, 1), 0);
    if (tree.kind !== 'text' || tree.text !== '') trees.push(tree);
  }
  return trees;
}
