// The command lines that are compared.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packagePath } from '../../../shared/package-path.js';
import type { Program } from './measure.js';

/** The kind of node that holds a string, in each language that both tools read. */
const STRING_KINDS = {
  Go: ['interpreted_string_literal', 'raw_string_literal'],
  Java: ['string_literal'],
  JavaScript: ['string', 'template_string'],
  TypeScript: ['string', 'template_string'],
  Tsx: ['string', 'template_string'],
  Python: ['string'],
  Ruby: ['string'],
  CSharp: ['string_literal'],
  Php: ['string', 'encapsed_string'],
  Kotlin: ['string_literal'],
  Scala: ['string'],
  Rust: ['string_literal'],
  Swift: ['line_string_literal'],
  C: ['string_literal'],
  Cpp: ['string_literal'],
};

export const portolan = (...args: string[]): Program => ({
  command: process.execPath,
  args: [packagePath('dist/portolan.js'), ...args],
});

export function astGrep(folder: string, scratch: string): Program {
  const rules = Object.entries(STRING_KINDS).map(([language, kinds]) =>
    JSON.stringify({ id: language, language, rule: { any: kinds.map((kind) => ({ kind })), regex: 'https?://' } }),
  );
  const file = join(scratch, 'rules.yml');
  writeFileSync(file, rules.join('\n---\n'));
  // The native program itself, so that its time does not include starting Node.
  const command = createRequire(import.meta.url)('@ast-grep/cli/postinstall.js').resolveBinaryPath();
  return { command, args: ['scan', '--rule', file, '--json=stream', folder] };
}

const urlFlags = (scratch: string) => ['--scan', '**/*', '--format', 'json', '--output', join(scratch, 'urls.json')];

export const urls = (folder: string, scratch: string): Program => ({
  ...portolan('urls', ...urlFlags(scratch)),
  cwd: folder,
});

/** `installed` is the folder that holds url-detector's package.json. */
export function urlDetector(installed: string, folder: string, scratch: string): Program {
  const { bin } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  const script = typeof bin === 'string' ? bin : Object.values<string>(bin)[0];
  return { command: process.execPath, args: [join(installed, script), ...urlFlags(scratch)], cwd: folder };
}
