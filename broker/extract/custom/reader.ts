// Runs the operator's detectors on a file.
import type Parser from 'tree-sitter';
import { taxonomyOf } from '../../../shared/taxonomy/taxonomy.js';
import type { ExtractOptions, Reader, TextFile } from '../../formats/reader.js';
import { withoutSecrets } from '../../formats/settings/setting.js';
import { lastName } from '../../languages/children.js';
import { lowerText } from '../../languages/lower-text.js';
import { languageNamed } from '../../languages/registry.js';
import { isWrittenIn } from '../../syntax/grammar-list.js';
import { sharedTree } from '../../syntax/parse.js';
import { captured, sharedQuery } from '../../syntax/query.js';
import { CodeFile } from '../code/code-file.js';
import type { Code, Hooks } from '../code/detector.js';
import { concatenate, unknown, type Value } from '../value.js';
import { PLACEHOLDER, type CustomDetector, type CustomFact } from './detector.js';

type Node = Parser.SyntaxNode;
type Call = NonNullable<NonNullable<CustomFact['sink']>['call']>;

/** What the scanner's evaluator knows of the captured nodes, by their place. */
interface Known {
  values: Map<string, Value>;
  calls: Map<string, Call>;
}

const placeOf = (node: Node): string => `${node.startIndex} ${node.endIndex}`;

function learn(code: Code, wanted: Set<string>, known: Known): Hooks {
  return {
    expression(expression) {
      const { start, end, line, source } = expression.node;
      const place = `${start} ${end}`;
      if (!wanted.has(place) || known.values.has(place)) return;
      known.values.set(place, code.valueOf(expression));
      if (expression.kind !== 'call') return;
      const around = code.parents.flatMap((parent) => (parent.kind === 'function' && parent.function.name) || []);
      const name = lastName(expression.callee) ?? '';
      known.calls.set(place, { name, firstLine: line, lastLine: source.lineAt(end), within: around.at(-1) });
    },
  };
}

/** The node itself, and what it only wraps, as `(argument)` does in C# and PHP. */
function withInner(node: Node): Node[] {
  const nodes = [node];
  for (let inner = node; inner.namedChildCount === 1 && inner.firstNamedChild;)
    nodes.push((inner = inner.firstNamedChild));
  return nodes;
}

function knownOf(
  { path, text }: TextFile,
  { grammar }: CustomDetector,
  matches: Parser.QueryMatch[],
): Known | undefined {
  const language = typeof grammar === 'string' ? languageNamed(grammar) : undefined;
  if (!language) return undefined;
  const known: Known = { values: new Map(), calls: new Map() };
  const wanted = new Set(
    matches.flatMap(({ captures }) => captures.flatMap(({ node }) => withInner(node).map(placeOf))),
  );
  const file = new CodeFile(path, language, lowerText(language, text).body);
  file.detect([{ name: 'custom', cue: () => true, start: (code) => learn(code, wanted, known) }]);
  return known;
}

function lookUp<Found>(table: Map<string, Found> | undefined, node: Node): Found | undefined {
  return withInner(node)
    .map((each) => table?.get(placeOf(each)))
    .find((found) => found !== undefined);
}

function addressOf(template: string, match: Parser.QueryMatch, known: Known | undefined): Value {
  const parts = template.split(PLACEHOLDER).map((part, index): Value => {
    if (index % 2 === 0) return [part];
    const node = captured(match, part);
    if (!node) return unknown(part);
    return lookUp(known?.values, node) ?? [node.text.replace(/^(["'`])([^]*)\1$/, '$2')];
  });
  return withoutSecrets(concatenate(...parts), false);
}

function sinkOf(
  node: Node,
  known: Known | undefined,
  options: ExtractOptions | undefined,
): Pick<NonNullable<CustomFact['sink']>, 'call' | 'types'> {
  const call = lookUp(known?.calls, node);
  if (call) return { call };
  const taxonomy = taxonomyOf(options?.dataTypes);
  const names = [...node.text.matchAll(/(?:(\w+)\.)?(\w+)(?![\w.])/g)];
  return {
    types: [...new Set(names.flatMap(([, owner, name = '']) => taxonomy.classify(name, owner)?.type.id ?? []))],
  };
}

function factsOf(file: TextFile, detector: CustomDetector): CustomFact[] {
  const { grammar, query, mentions, host, component, dataType, sink } = detector;
  if (mentions && !mentions.some((word) => file.text.includes(word))) return [];
  const matches = sharedQuery(grammar, query).matches(sharedTree(grammar, file.text).rootNode);
  const known = matches.length > 0 && (host ?? sink) ? knownOf(file, detector, matches) : undefined;
  return matches.flatMap((match): CustomFact[] => {
    const call = captured(match, 'call');
    const subject = call ?? (match.captures.find(({ name }) => !name.startsWith('_')) ?? match.captures[0])?.node;
    if (!subject) return [];
    return [
      {
        kind: 'custom',
        line: subject.startPosition.row + 1,
        component,
        dataType,
        ...(host && { host: addressOf(host, match, known) }),
        ...(sink && call && { sink: { isLog: sink === 'log', ...sinkOf(call, known, file.options) } }),
      },
    ];
  });
}

const detectorsFor = (path: string, options: ExtractOptions | undefined): CustomDetector[] =>
  options?.detectors?.filter(({ grammar }) => isWrittenIn(path, grammar)) ?? [];

export const customReader: Reader = {
  name: 'custom',
  matches: (path, options) => detectorsFor(path, options).length > 0,
  read: (file) => detectorsFor(file.path, file.options).flatMap((detector) => factsOf(file, detector)),
};
