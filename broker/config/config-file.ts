import { readFile } from 'node:fs/promises';
import type { z } from 'zod';
import { codeOf, messageOf, PortolanError } from '../../shared/errors.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { decode, withUnixLineEnds } from '../discover/decode.js';
import { parseJson } from '../formats/documents/json.js';
import { at, type Tree } from '../formats/documents/tree.js';
import { parseYaml } from '../formats/documents/yaml.js';
import { MalformedFile } from '../formats/reader.js';
import type { Config } from './config.js';
import { CONFIG_SCHEMA } from './schema.js';

const ADVICE = 'The settings are described in docs/configuration.md.';

interface Mistake {
  line: number;
  problem: string;
}

/** Throws one error that names every mistake with its line. */
export async function readConfigFile(path: string): Promise<Config> {
  const tree = await readTree(path);
  const result = CONFIG_SCHEMA.safeParse(tree ? plainOf(tree) : {}, { error: describeIssue });
  if (!result.success)
    throw refusal(
      path,
      result.error.issues.flatMap((issue) => mistakesOf(issue, tree)),
    );

  const { internalDomains, exclude, catalog, dataTypes, reveal } = result.data;
  const suppress = result.data.suppress.map((rule, index) => ({ ...rule, line: lineOf(tree, ['suppress', index]) }));
  const unknown = suppress.flatMap(({ dataType }, index) =>
    dataType === undefined || builtinDataType(dataType) || dataTypes.some((own) => own.id === dataType)
      ? []
      : { line: lineOf(tree, ['suppress', index, 'dataType']), problem: `"${dataType}" is not a data type` },
  );
  if (unknown.length > 0) throw refusal(path, unknown);
  return { path, internalDomains, exclude, suppress, catalog, dataTypes, reveal };
}

async function readTree(path: string): Promise<Tree | undefined> {
  let bytes: Buffer;
  try {
    bytes = await readFile(path);
  } catch (error) {
    const cause = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    throw new PortolanError(`cannot read the config file ${path}: ${cause}`, 'Check --config and PORTOLAN_CONFIG.');
  }
  const decoded = decode(bytes);
  if (decoded === undefined) throw new PortolanError(`the config file ${path} is not a text file`, ADVICE);
  const text = withUnixLineEnds(decoded);
  try {
    const [tree, second] = /\.jsonc?$/i.test(path) ? parseJson(text, 'strict') : parseYaml(text, 'strict');
    if (second) throw refusal(path, [{ line: second.line, problem: 'a config file holds one document' }]);
    return tree;
  } catch (error) {
    if (!(error instanceof MalformedFile)) throw error;
    throw new PortolanError(`${path}: ${error.message}`, ADVICE);
  }
}

function refusal(path: string, mistakes: Mistake[]): PortolanError {
  const lines = mistakes
    .toSorted((a, b) => a.line - b.line)
    .map(({ line, problem }) => `${path}: line ${line}: ${problem}`);
  return new PortolanError(lines.join('\n'), ADVICE);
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
