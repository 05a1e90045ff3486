import type { ExtractOptions, Reader } from '../../formats/reader.js';
import type { Language } from '../../languages/language.js';
import { lowerText } from '../../languages/lower-text.js';
import { languageOf } from '../../languages/registry.js';
import { takesShortcuts } from '../../syntax/shortcuts.js';
import { grpcFacts } from '../calls/grpc.js';
import { type Fact, withLines } from '../facts.js';
import { constantsOf } from '../values/constants.js';
import { bodiesIn, withoutBodies } from './bodies.js';
import { CodeFile } from './code-file.js';
import { withoutCommentLines } from './comments.js';
import type { Detector } from './detector.js';
import { DETECTORS } from './detectors.js';
import { importFacts } from './imports.js';

interface Script {
  /** Of the file that is, or holds, the script. */
  path: string;
  language: Language;
  text: string;
  /** How many lines of the file come before the script's first. */
  lineOffset?: number;
  options?: ExtractOptions;
}

export const codeReader: Reader = {
  name: 'code',
  matches: (path) => languageOf(path) !== undefined,
  read({ path, text, options }) {
    const language = languageOf(path);
    return language ? readScript({ path, language, text, options }) : [];
  },
};

/** The facts of a code file, or of a script inside a page, template or notebook. */
export function readScript(script: Script): Fact[] {
  const text = withoutCommentLines(script.language, script.text);
  const useCues = takesShortcuts();
  const cued = DETECTORS.filter((detector) => !useCues || detector.cue(text, script));
  const facts = shifted([...importFacts(script.language, text), ...grpcFacts(script.language, text)], script);
  if (cued.length === 0) return facts;
  const bodies = useCues && cued.every((detector) => 'ignores' in detector) ? bodiesIn(script.text, script.path) : [];
  const ignored = bodies.filter((body) => cued.every((detector) => detector.ignores?.(body, script)));
  return [...facts, ...detect({ ...script, text: withoutBodies(script.text, ignored) }, cued)];
}

/** Parses once and runs these detectors, whatever their cues say. */
export function detect(script: Script, detectors: readonly Detector[]): Fact[] {
  const { body, cutShort } = lowerText(script.language, script.text);
  const facts = new CodeFile(script.path, script.language, body, script.options).detect(detectors);
  const [line] = cutShort;
  if (line !== undefined) facts.push({ kind: 'cut-short', line, what: 'code nested too deeply' });
  return shifted(facts, script);
}

/** What a code file offers to the others. */
export const readConstants: Reader['read'] = ({ path, text }) => {
  const language = languageOf(path);
  return language ? constantsOf(new CodeFile(path, language, lowerText(language, text).body)) : [];
};

function shifted(facts: Fact[], { lineOffset }: Script): Fact[] {
  return lineOffset ? facts.map((fact) => withLines(fact, (line) => line + lineOffset)) : facts;
}
