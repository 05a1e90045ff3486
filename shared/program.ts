import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { codeOf, messageOf, PortolanError } from './errors.js';
import { packagePath } from './package-path.js';
import { printable } from './terminal.js';

/** A command's file: `define` adds its arguments, options and action. */
interface CommandModule {
  define(command: Command): void;
}

type Commands = Record<string, { summary: string; load(): Promise<CommandModule> }>;

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}

/** Runs a program, loading only the command that was asked for. Whatever is thrown ends in exit code 2. */
export async function runProgram(name: string, description: string, commands: Commands): Promise<void> {
  process.stdout.on('error', (error) => {
    // The reader went away, as `head` does.
    if (codeOf(error) === 'EPIPE') process.exit();
    report(name, error);
  });
  try {
    const program = new Command(name).description(description).version(packageVersion());
    program.exitOverride().enablePositionalOptions();
    const asked = process.argv[2] === 'help' ? process.argv[3] : process.argv[2];
    for (const [commandName, entry] of Object.entries(commands)) {
      const command = program.command(commandName).description(entry.summary);
      if (commandName === asked) (await entry.load()).define(command);
    }
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else report(name, error);
  }
}

function report(name: string, error: unknown): void {
  const lines = messageOf(error).split('\n');
  if (error instanceof PortolanError && error.advice) lines.push(...error.advice.split('\n'));
  if (process.env.PORTOLAN_DEBUG && error instanceof Error) lines.push(...(error.stack ?? '').split('\n'));
  process.stderr.write(`${name}: ${lines.map(printable).join('\n')}\n`);
  process.exitCode = 2;
}
