import { MalformedFile, type TextFile } from '../reader.js';
import { parseJson } from './json.js';
import { parseToml } from './toml.js';
import type { Tree } from './tree.js';
import { parseXml } from './xml.js';
import { parseYaml } from './yaml.js';

const PARSERS = { yaml: parseYaml, json: parseJson, toml: parseToml, xml: parseXml };

export type DocumentFormat = keyof typeof PARSERS;

const parsed = new WeakMap<TextFile, Map<DocumentFormat, Tree[] | MalformedFile>>();

/** A file's documents (only YAML has several), parsed once however many readers ask. Throws `MalformedFile`. */
export function documentsOf(file: TextFile, format: DocumentFormat): Tree[] {
  let results = parsed.get(file);
  if (!results) parsed.set(file, (results = new Map<DocumentFormat, Tree[] | MalformedFile>()));
  let result = results.get(format);
  if (!result) {
    try {
      result = PARSERS[format](file.text);
    } catch (error) {
      if (!(error instanceof MalformedFile)) throw error;
      result = error;
    }
    results.set(format, result);
  }
  if (result instanceof MalformedFile) throw result;
  return result;
}

/** A file's first document. */
export function documentOf(file: TextFile, format: DocumentFormat): Tree | undefined {
  return documentsOf(file, format)[0];
}
