import { readFileSync } from 'node:fs';
import { causeOf, codeOf, PortolanError } from './errors.js';

interface Secret {
  text: string;
  /** The variable that gave it, for errors. */
  source: string;
}

/** Windows PowerShell redirects output as UTF-16. Trimming also takes the byte order mark. */
export function savedText(bytes: Buffer): string {
  return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').trim();
}

/** Reads the variable `name`, or the file that `name_FILE` names. */
export function readSecret(name: string, env: NodeJS.ProcessEnv = process.env): Secret | undefined {
  const text = env[name]?.trim();
  const file = env[`${name}_FILE`];
  if (text && file) throw new PortolanError(`Both ${name} and ${name}_FILE are set.`, 'Unset one of them.');
  if (!file) return text ? { text, source: name } : undefined;
  try {
    return { text: savedText(readFileSync(file)), source: `The file in ${name}_FILE` };
  } catch (error) {
    // The path is not quoted: it may be the secret itself, put in the wrong variable.
    throw new PortolanError(
      `Cannot read the file in ${name}_FILE: ${causeOf(error, codeOf(error) ?? 'its path is not valid')}.`,
      `That variable takes a path. The secret itself goes in ${name}.`,
    );
  }
}
