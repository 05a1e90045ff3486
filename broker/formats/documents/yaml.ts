import { parseEvents, YAMLException } from 'js-yaml';
import { SourceText } from '../../syntax/source-node.js';
import type { MalformedFile } from '../reader.js';
import { hasMarkers, type Masked, maskMarkers } from './markers.js';
import { checkDepth, malformed } from './refusals.js';
import { MAX_DEPTH, type Tree } from './tree.js';
import { YamlEvents } from './yaml-events.js';

/** How many characters may be parsed again while a file's indentation is mended. */
const MAX_REREAD = 5_000_000;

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
  // A control character in one value is no reason to lose the file.
  let text = masked.text.replace(/[^\P{Cc}\t\n\r]/gu, ' ');
  let first: MalformedFile | undefined;
  for (let reread = 0; ; reread += text.length) {
    const source = new SourceText(text);
    try {
      return new YamlEvents(parseEvents(text, { maxDepth: 2 * MAX_DEPTH }), source, masked, mode).trees();
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const position = error.mark?.position ?? 0;
      const line = source.lineAt(position);
      if (error.reason.startsWith('nesting')) checkDepth(Infinity, line);
      // What follows a colon or a quote mark is taken from the file, which may hold a secret.
      first ??= malformed(line, `not valid YAML (${error.reason.replace(/(?:: | ").*/s, '')})`);
      if (error.reason !== 'deficient indentation' || position >= text.length || reread > MAX_REREAD) throw first;
      // Against the standard, the parsers that most tools use let brackets and quotes go on at any indentation.
      text = text.slice(0, position) + ' '.repeat(40) + text.slice(position);
    }
  }
}
