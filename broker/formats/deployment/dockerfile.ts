import type { Reader } from '../reader.js';
import type { DockerfileFact, Variable } from './facts.js';
import { startUp } from './start-up.js';

const NAME = /(?:^|\/)(?:(?:Docker|Container)file(?:[._-][\w.-]+)?|[\w.-]+\.[Dd]ockerfile|dockerfile)$/;
const NOT_A_DOCKERFILE = /\.(?:md|txt|dockerignore|go|py|ts|js|json|ya?ml|sh|java|rb)$/;
const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

type Stage = Pick<DockerfileFact, 'line' | 'base' | 'ports'> & { command: string[]; variables: Variable[] };

export const dockerfileReader: Reader = {
  name: 'dockerfile',
  matches: (path) => NAME.test(path) && !NOT_A_DOCKERFILE.test(path),
  read({ text }) {
    const stages = new Map<string, Stage>();
    const buildArguments = new Map<string, string>();
    const copies: string[] = [];
    let stage: Stage | undefined;
    for (const { keyword, rest, line } of instructionsOf(text)) {
      const words = wordsOf(rest);
      const operands = words.filter((word) => !word.startsWith('--'));
      if (keyword === 'ARG') for (const { name, text } of assignments(words, line)) buildArguments.set(name, text);
      else if (keyword === 'FROM') {
        const base = (operands[0] ?? '').replace(
          /\$\{?(\w+)\}?/g,
          (whole, name: string) => buildArguments.get(name) || whole,
        );
        const earlier = stages.get(base.toLowerCase());
        stage = earlier ? structuredClone(earlier) : { line, base, ports: [], command: [], variables: [] };
        if (operands[2]) stages.set(operands[2].toLowerCase(), stage);
      } else if (!stage) continue;
      else if (keyword === 'EXPOSE') stage.ports.push(...operands);
      else if (keyword === 'ENV') stage.variables.push(...assignments(words, line));
      else if (keyword === 'CMD' || keyword === 'ENTRYPOINT') stage.command.push(...words);
      else if ((keyword === 'COPY' || keyword === 'ADD') && !rest.includes('--from='))
        copies.push(...operands.slice(0, -1));
    }
    if (!stage) return [];
    const { command, variables, ...image } = stage;
    return [{ kind: 'dockerfile', ...image, ...startUp(command, variables, stage.line), copies }];
  },
};

export const procfileReader: Reader = {
  name: 'procfile',
  matches: (path) => /(?:^|\/)Procfile$/.test(path),
  read: ({ text }) => (/^[\w-]+:/m.test(text) ? [{ kind: 'program', line: 1, from: 'procfile' }] : []),
};

function instructionsOf(text: string): { keyword: string; rest: string; line: number }[] {
  const instructions: { keyword: string; rest: string; line: number }[] = [];
  let continued = false;
  for (const [index, written] of text.split('\n').entries()) {
    const trimmed = written.trim();
    if (trimmed === '' || trimmed.startsWith('#')) continue;
    const content = trimmed.replace(/\\$/, '');
    const open = continued ? instructions.at(-1) : undefined;
    if (open) open.rest += ` ${content}`;
    else {
      const keyword = /^\w*/.exec(content)?.[0] ?? '';
      instructions.push({
        keyword: keyword.toUpperCase(),
        rest: content.slice(keyword.length).trim(),
        line: index + 1,
      });
    }
    continued = trimmed.endsWith('\\');
  }
  return instructions;
}

/** Splits the shell form and the JSON form alike. */
function wordsOf(rest: string): string[] {
  const pattern = /^(?:--\S+\s+)*\[/.test(rest) ? /"[^"]*"/g : WORD;
  return (rest.match(pattern) ?? []).map((word) => word.replace(/["']/g, ''));
}

/** `A=1 B=2`, or the older `A 1`. */
function assignments(words: string[], line: number): Variable[] {
  const [first = '', ...others] = words;
  if (!first.includes('=')) return [{ name: first, text: others.join(' '), line }];
  return words.map((word) => ({ name: word.split('=', 1)[0] ?? '', text: word.slice(word.indexOf('=') + 1), line }));
}
