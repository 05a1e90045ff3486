// Reads a YAML or JSON file that the user wrote, and names each mistake in it with its line.
import { readFile } from 'node:fs/promises';
import type { z } from 'zod';
import { causeOf, PortolanError } from '../../shared/errors.js';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import { parseJson } from '../formats/documents/json.js';
import { at, type Tree } from '../formats/documents/tree.js';
import { parseYaml } from '../formats/documents/yaml.js';
import { MalformedFile } from '../formats/reader.js';

/** What errors call the file, and their advice. */
interface Wording {
  noun: string;
  whenMissing: string;
  whenWrong: string;
}

interface Mistake {
  line: number;
  problem: string;
}

interface CheckedFile<Data> {
  data: Data;
  lineOf: (setting: PropertyKey[]) => number;
  /** The error for mistakes that the schema cannot see. */
  refusal: (mistakes: Mistake[]) => PortolanError;
}

export async function readCheckedFile<Data>(
  path: string,
  schema: z.ZodType<Data>,
  wording: Wording,
): Promise<CheckedFile<Data>> {
  const refusal = (mistakes: Mistake[]): PortolanError => {
    const lines = mistakes
      .toSorted((a, b) => a.line - b.line)
      .map(({ line, problem }) => `${path}: line ${line}: ${problem}`);
    return new PortolanError(lines.join('\n'), wording.whenWrong);
  };
  const [tree, second] = await readTrees(path, wording);
  if (second) throw refusal([{ line: second.line, problem: `a ${wording.noun} holds one document` }]);
  const result = schema.safeParse(tree ? plainOf(tree) : {}, { error: describeIssue });
  if (!result.success) throw refusal(result.error.issues.flatMap((issue) => mistakesOf(issue, tree)));
  return { data: result.data, lineOf: (setting) => lineOf(tree, setting), refusal };
}

async function readTrees(path: string, { noun, whenMissing, whenWrong }: Wording): Promise<Tree[]> {
  let bytes: Buffer;
  try {
    bytes = await readFile(path);
  } catch (error) {
    throw new PortolanError(`cannot read the ${noun} ${path}: ${causeOf(error)}`, whenMissing);
  }
  const decoded = decode(bytes);
  if (decoded === undefined) throw new PortolanError(`the ${noun} ${path} is not a text file`, whenWrong);
  const text = withUnixLineEnds(decoded);
  try {
    return /\.jsonc?$/i.test(path) ? parseJson(text, 'strict') : parseYaml(text, 'strict');
  } catch (error) {
    if (!(error instanceof MalformedFile)) throw error;
    throw new PortolanError(`${path}: ${error.message}`, whenWrong);
  }
}

/** A key with no value counts as absent. */
function plainOf(tree: Tree): unknown {
  if (tree.kind === 'list') return tree.items.map(plainOf);
  if (tree.kind === 'map') return Object.fromEntries([...tree.entries].map(([key, value]) => [key, plainOf(value)]));
  if (!tree.bare) return tree.text;
  if (tree.text === '') return undefined;
  return /^(?:true|false)$/i.test(tree.text) ? tree.text.toLowerCase() === 'true' : Number(tree.text);
}

const EXPECTED = new Map([
  ['array', 'a list'],
  ['object', 'a map of settings'],
  ['record', 'a map'],
  ['string', 'text'],
  ['boolean', 'true or false'],
]);

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  if (issue.code !== 'invalid_type') return undefined;
  return issue.input === undefined ? 'is missing' : `must be ${EXPECTED.get(issue.expected) ?? 'a whole number'}`;
}

function mistakesOf(issue: z.core.$ZodIssue, tree: Tree | undefined): Mistake[] {
  if (issue.code === 'unrecognized_keys')
    return issue.keys.map((key) => ({ line: lineOf(tree, [...issue.path, key]), problem: `unknown setting "${key}"` }));
  const name = issue.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
  return [{ line: lineOf(tree, issue.path), problem: `${name.slice(1) || 'the file'} ${issue.message}` }];
}

/** The line of a setting, or of the nearest one around it that is there. */
function lineOf(tree: Tree | undefined, path: PropertyKey[]): number {
  let node = tree;
  for (const step of path) {
    const child = node?.kind === 'list' ? node.items[Number(step)] : at(node, String(step));
    if (!child) break;
    node = child;
  }
  return node?.line ?? 1;
}
