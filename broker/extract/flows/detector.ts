import { taxonomyOf, type Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { sendsReceiver } from '../../flows/sinks.js';
import type { TextFile } from '../../formats/reader.js';
import { lastName } from '../../languages/children.js';
import type { FunctionCode, Statement } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import { lowerText } from '../../languages/lower-text.js';
import { languageOf } from '../../languages/registry.js';
import { buildGraph } from '../../statements/build-graph.js';
import type { Call } from '../../statements/graph.js';
import { ReachingDefinitions } from '../../statements/reaching.js';
import { summarize } from '../../statements/summary/summarize.js';
import { takesShortcuts } from '../../syntax/shortcuts.js';
import { bodiesIn, withoutBodies, type Body } from '../code/bodies.js';
import type { Detector } from '../code/detector.js';
import type { Fact } from '../facts.js';
import { keepsLocal, mayPassOn, namesData, onlyInspects } from './cue.js';

/** Summarizes the functions in which a flow can start. Others are summarized on demand, when data is passed to them. */
export const flowDetector: Detector = {
  name: 'flows',
  cue(text, { path, language, options }) {
    const taxonomy = taxonomyOf(options?.dataTypes);
    if (!languageOf(path) || !namesData(text, taxonomy)) return false;
    const excerpt = withoutBodies(text, bodiesWithoutData(text, path, taxonomy));
    return mayPassOn(excerpt, language.grammar) && namesData(excerpt, taxonomy);
  },
  ignores: (body, { text, options }) => holdsNoData(body, text, taxonomyOf(options?.dataTypes)),
  start: (code) => ({
    end() {
      const { path, text, body, language, options } = code;
      // With the cues off, every file comes here.
      if (!takesShortcuts() && !flowDetector.cue(code.cueText, code)) return;
      const unread = bodiesWithoutData(text, path, taxonomyOf(options?.dataTypes));
      for (const fact of summaryFacts(body, language, unread)) code.emit(fact);
    },
  }),
};

/** A file's summary, in which the functions with these names are sure to be read. */
export function readSummary({ path, text }: TextFile, names: readonly string[]): Fact[] {
  const language = languageOf(path);
  if (!language) return [];
  const others = (source: string): Body[] => bodiesIn(source, path).filter(({ name }) => !names.includes(name));
  const excerpt = withoutBodies(text, others(text));
  const { body, cutShort } = lowerText(language, excerpt);
  const cuts = cutShort.slice(0, 1).map((line): Fact => ({ kind: 'cut-short', line, what: 'code nested too deeply' }));
  return [...summaryFacts(body, language, others(excerpt)), ...cuts];
}

function holdsNoData({ name, header, start, end }: Body, text: string, taxonomy: Taxonomy): boolean {
  return !namesData(text.slice(start - header, end), taxonomy) || onlyInspects(name, text.slice(start, end));
}

function bodiesWithoutData(text: string, path: string, taxonomy: Taxonomy): Body[] {
  return bodiesIn(text, path).filter((body) => holdsNoData(body, text, taxonomy));
}

function summaryFacts(body: readonly Statement[], language: Language, unread: readonly Body[]): Fact[] {
  let root = body[0]?.node;
  while (root?.parent) root = root.parent;
  if (!root) return [];
  const { text } = root.source;
  const ends = new Set(unread.map(({ end }) => text.indexOf('}', end) + 1));
  const isRead = ({ node }: FunctionCode): boolean => !ends.has(node.end);
  const graph = buildGraph(root, body, language, ends.size > 0 ? isRead : undefined);
  const { summary } = summarize(graph, new ReachingDefinitions(graph), language, mayCarryData);
  const cuts = graph.cutShort.map((cut): Fact => ({ kind: 'cut-short', ...cut }));
  return [{ kind: 'summary', line: 1, summary }, ...cuts];
}

function mayCarryData({ callee, items, creates }: Call): boolean {
  if (creates || (items.length === 1 && keepsLocal(lastName(callee) ?? ''))) return false;
  const isConstant = items.every(({ value: { kind } }) => kind === 'text' || kind === 'literal' || kind === 'function');
  return !isConstant || (callee.kind === 'member' && sendsReceiver(callee.name));
}
