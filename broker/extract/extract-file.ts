import { DEPLOYMENT_READERS } from '../formats/deployment/readers.js';
import { MANIFEST_READERS } from '../formats/manifests/readers.js';
import type { Reader, TextFile } from '../formats/reader.js';
import { SCHEMA_READERS } from '../formats/schemas/readers.js';
import { settingsReader } from '../formats/settings/reader.js';
import { codeReader } from './code/reader.js';
import type { Fact } from './facts.js';

const READERS: Reader[] = [
  // Each area's readers.
  codeReader,
  ...MANIFEST_READERS,
  settingsReader,
  ...SCHEMA_READERS,
  ...DEPLOYMENT_READERS,
];

/** Whether any reader wants the file. Others are never opened. */
export function isReadable(path: string): boolean {
  return READERS.some((reader) => reader.matches(path));
}

export async function extractFile(file: TextFile): Promise<Fact[]> {
  const facts: Fact[][] = [];
  for (const reader of READERS) if (reader.matches(file.path)) facts.push(await reader.read(file));
  return facts.flat();
}
