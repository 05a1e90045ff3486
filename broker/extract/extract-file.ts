import { DEPLOYMENT_READERS } from '../formats/deployment/readers.js';
import { MANIFEST_READERS } from '../formats/manifests/readers.js';
import { PAGE_READERS } from '../formats/pages/readers.js';
import type { ExtractOptions, Reader, TextFile } from '../formats/reader.js';
import { SCHEMA_READERS } from '../formats/schemas/readers.js';
import { endpointsReader } from '../formats/settings/endpoints.js';
import { settingsReader } from '../formats/settings/reader.js';
import { codeReader, readConstants } from './code/reader.js';
import { customReader } from './custom/reader.js';
import type { Fact } from './facts.js';
import { readSummary } from './flows/detector.js';
import { handedReader } from './flows/handed.js';

const READERS: Reader[] = [
  // Each area's readers.
  codeReader,
  customReader,
  handedReader,
  ...PAGE_READERS,
  ...MANIFEST_READERS,
  settingsReader,
  endpointsReader,
  ...SCHEMA_READERS,
  ...DEPLOYMENT_READERS,
];

/** Costly facts, by the name under which a stage demands them. Words after the name say which are wanted. */
const DETAILS: Record<string, (file: TextFile, words: string[]) => ReturnType<Reader['read']>> = {
  constants: readConstants,
  summary: readSummary,
};

/** Readers know extensions in lower case, and `USER.PROTO` is a schema all the same. */
function withPlainExtension(path: string): string {
  const dot = path.lastIndexOf('.');
  const ending = dot < 0 ? '' : path.slice(dot);
  const plain = ending.toLowerCase();
  return plain !== ending && /^\.\w+$/.test(ending) ? path.slice(0, dot) + plain : path;
}

/** Whether any reader wants the file. Others are never opened. */
export function isReadable(path: string, options?: ExtractOptions): boolean {
  const plain = withPlainExtension(path);
  return READERS.some((reader) => reader.matches(path, options) || (plain !== path && reader.matches(plain, options)));
}

export async function extractFile(file: TextFile, detail?: string): Promise<Fact[]> {
  if (detail !== undefined) {
    const [name = '', ...words] = detail.split(' ');
    const read = DETAILS[name];
    if (!read) throw new Error(`there is no detail named ${detail}`);
    return read(file, words);
  }
  let facts: Fact[] = [];
  const plain = withPlainExtension(file.path);
  const spellings = plain === file.path ? [file] : [file, { ...file, path: plain }];
  for (const reader of READERS) {
    const matched = spellings.find(({ path, options }) => reader.matches(path, options));
    if (matched) facts = facts.concat(await reader.read(matched));
  }
  return facts;
}
