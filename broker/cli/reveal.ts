import { Option, type Command } from 'commander';
import { PortolanError } from '../../shared/errors.js';
import { readableName } from '../../shared/inventory/pseudonyms.js';
import { printable } from '../../shared/terminal.js';
import { Dictionary, type Meaning } from '../anonymize/dictionary.js';

const SHORTEST_PREFIX = 6;

export function define(command: Command): void {
  command
    .argument(
      '<pseudonym...>',
      `a pseudonym or evidence id, its name on the dashboard, its first ${SHORTEST_PREFIX} or more digits, or a route made of them`,
    )
    .addOption(new Option('--state <dir>', "the broker's state folder").env('PORTOLAN_STATE').makeOptionMandatory())
    .addOption(new Option('--format <format>', 'how to print').choices(['text', 'json']).default('text'))
    .action((asked: string[], flags: { state: string; format: 'text' | 'json' }) => {
      const dictionary = Dictionary.read(flags.state);
      const found: Meaning[] = [];
      try {
        for (const text of asked) {
          const meanings = pseudonymsIn(text).map((prefix) => lookUp(dictionary, prefix));
          if (!meanings.every((meaning) => meaning !== undefined)) {
            process.stderr.write(`portolan: ${printable(text)} is not in this state. Another broker may know it.\n`);
            process.exitCode = 1;
            continue;
          }
          found.push(...meanings);
          if (flags.format === 'text') process.stdout.write(`${linesOf(text, meanings).map(printable).join('\n')}\n`);
        }
      } finally {
        dictionary.close();
      }
      if (flags.format === 'json') process.stdout.write(`${JSON.stringify(found, null, 2)}\n`);
    });
}

const READABLE = /^[a-z]+-[a-z]+-([0-9a-f]{6})$/;

function pseudonymsIn(text: string): string[] {
  const parts = text
    .trim()
    .toLowerCase()
    .split('/')
    .filter((part) => part !== '' && part !== '{}');
  if (
    parts.length > 0 &&
    parts.every((part) => READABLE.test(part) || (/^[0-9a-f]{1,32}$/.test(part) && part.length >= SHORTEST_PREFIX))
  )
    return parts;
  throw new PortolanError(`"${text}" is not a pseudonym: it must be ${SHORTEST_PREFIX} to 32 hexadecimal digits.`);
}

function lookUp(dictionary: Dictionary, prefix: string): Meaning | undefined {
  const digits = READABLE.exec(prefix)?.[1];
  const meanings = dictionary
    .find(digits ?? prefix)
    .filter(({ pseudonym }) => !digits || readableName(pseudonym) === prefix);
  if (meanings.length > 1)
    throw new PortolanError(`${meanings.length} pseudonyms start with ${prefix}.`, 'Give more digits.');
  return meanings[0];
}

function linesOf(asked: string, meanings: Meaning[]): string[] {
  const texts = meanings.map((meaning) => {
    if (meaning.kind !== 'place') return [meaning.text];
    const note = meaning.gone ? ' (no longer found)' : '';
    return meaning.places.map(({ file, line }) => `${meaning.repository}: ${file}:${line}${note}`);
  });
  const names = texts.flat();
  return asked.includes('/') ? [asked.replace(/[\w-]+/g, () => names.shift() ?? '')] : names;
}
