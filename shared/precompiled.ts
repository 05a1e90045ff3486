// A scan is short, and finding, reading and compiling its modules took a tenth of it. So the build makes each program
// one script, and stores V8's bytecode beside it. Another version of V8 refuses the bytecode, and compiles the script.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { packagePath } from './package-path.js';

type Body = (module: { exports: unknown }, require: NodeJS.Require, moduleUrl: string) => void;

export const scriptPath = (name: string): string => packagePath('dist/programs', `${name}.js`);
export const bytecodePath = (name: string): string => packagePath('dist/programs', `${name}.bytecode`);

export function compile(name: string, cachedData?: Buffer): Script {
  const filename = scriptPath(name);
  // The build writes only ASCII, which is quicker to read as Latin-1.
  return new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
}

/** Runs a program, and gives its exports. */
export function loadProgram(name: string): unknown {
  const module = { exports: {} };
  const body = compile(name, readFileSync(bytecodePath(name))).runInThisContext() as Body;
  body(module, createRequire(scriptPath(name)), pathToFileURL(scriptPath(name)).href);
  return module.exports;
}
