import type { Taxonomy } from '../../shared/taxonomy/taxonomy.js';
import { withoutComments } from '../extract/code/comments.js';
import type { Detector } from '../extract/code/detector.js';
import type { Fact } from '../extract/facts.js';
import { taxonomyOf } from '../extract/models/detector.js';
import type { Reader } from '../formats/reader.js';
import type { Statement } from '../languages/code.js';
import type { Language } from '../languages/language.js';
import { lowerText } from '../languages/lower-text.js';
import { languageOf } from '../languages/registry.js';
import { buildGraph } from '../statements/build-graph.js';
import { ReachingDefinitions } from '../statements/reaching.js';
import { summarize } from '../statements/summary/summarize.js';

const WORD = /[A-Za-z_]\w*/g;
/** What stands between an owner and its field: `user.name`, `user->name`, `user[:name]`, `user.get("name")`. */
const OWNER_BEFORE = /(\w+)(?:\(\))?(?:[?!&]?\.|\??->|(?:\[|\.get\()['":])$/;

/** Whether the text names personal data. An ambiguous word counts only directly after a fitting owner. */
function namesData(text: string, taxonomy: Taxonomy): boolean {
  for (const { 0: word, index } of text.matchAll(WORD)) {
    if (!taxonomy.mayClassify(word)) continue;
    const owner = OWNER_BEFORE.exec(text.slice(Math.max(index - 40, 0), index))?.[1];
    if (taxonomy.classify(word, owner)) return true;
  }
  return false;
}

function summaryFacts(body: readonly Statement[], language: Language): Fact[] {
  let root = body[0]?.node;
  while (root?.parent) root = root.parent;
  if (!root) return [];
  const graph = buildGraph(root, body, language);
  const { summary } = summarize(graph, new ReachingDefinitions(graph), language);
  const cuts = graph.cutShort.map((cut): Fact => ({ kind: 'cut-short', ...cut }));
  return [{ kind: 'summary', line: 1, summary }, ...cuts];
}

/** Summarizes the files in which a flow can start. Others are summarized on demand, when data is passed to them. */
export const flowDetector: Detector = {
  name: 'flows',
  cue: (text, { path, options }) => languageOf(path) !== undefined && namesData(text, taxonomyOf(options?.dataTypes)),
  start: (code) => ({
    end() {
      const { path, body, language, options } = code;
      // With the cues off, every file comes here.
      if (process.env.PORTOLAN_SHORTCUTS === 'off') {
        const text = withoutComments(language, body[0]?.node.source.text ?? '');
        if (!flowDetector.cue(text, { path, language, options })) return;
      }
      for (const fact of summaryFacts(body, language)) code.emit(fact);
    },
  }),
};

export const readSummary: Reader['read'] = ({ path, text }) => {
  const language = languageOf(path);
  if (!language) return [];
  const { body, cutShort } = lowerText(language, text);
  const cuts = cutShort.slice(0, 1).map((line): Fact => ({ kind: 'cut-short', line, what: 'code nested too deeply' }));
  return [...summaryFacts(body, language), ...cuts];
};
