// Nearly every file imports something, so imports are read from the text: parsing for them would be parsing all.
import type { Language } from '../../languages/language.js';
import { SourceText } from '../../syntax/source-node.js';
import type { Ecosystem, ImportFact } from '../facts.js';

interface Found {
  at: number;
  module: string;
  /** The names taken from it, as written: `a, b as c`. */
  names?: string;
}

const NPM =
  /(?:^|;)[ \t]*(?:import|export)\b(?![ \t]+type[\s{])([\w$\s,{}*]{0,4000}?)(?:\bfrom\s*|(?<=import\s))['"]([^'"\n]+)['"]|\b(?:require|import)\(\s*['"`]([^'"`\n$]+)['"`]\s*\)/gm;
const JVM = /(?:^|;)[ \t]*import[ \t]+(static[ \t]+)?(\w+(?:\.\w+)*)(?:\.\{([^}]{0,2000})\})?/gm;
const PYTHON =
  /"""[^]*?"""|'''[^]*?'''|(?:^|;)[ \t]*from[ \t]+([\w.]+)[ \t]+import[ \t]+(\([^)]{0,4000}\)|[^;\n]*)|(?:^|;)[ \t]*import[ \t]+([\w., \t]+)|\b(?:import_module|__import__)\(\s*['"]([\w.]+)['"]/gm;
const PHP =
  /(?:^|;|<\?php)[ \t]*use[ \t]+(?:function[ \t]+)?\\?(\w+(?:\\\w+)+|\w+(?=\\\{))(?:\\\{([^}]{0,2000})\})?|[\s(]\\([A-Z]\w*(?:\\\w+)+)(?=::|\()/gm;

function each(text: string, pattern: RegExp, read: (groups: (string | undefined)[]) => Omit<Found, 'at'>[]): Found[] {
  const found: Found[] = [];
  for (const match of text.matchAll(pattern)) {
    for (const one of read(match.slice(1))) found.push({ ...one, at: match.index + match[0].search(/\S/) });
  }
  return found;
}

const named = (module: string | undefined, names?: string): Omit<Found, 'at'>[] => (module ? [{ module, names }] : []);

function goImports(text: string): Found[] {
  return [...text.matchAll(/^import\s*(?:\([^)]{0,20000}\)|.*)/gm)].flatMap((block) =>
    each(block[0], /"([^"\s]+)"/g, ([module]) => named(module)).map((one) => ({ ...one, at: one.at + block.index })),
  );
}

function jvmImports(text: string): Found[] {
  const own = /^package[ \t]+(\w+\.\w+\.\w+)/m.exec(text)?.[1];
  return each(text, JVM, ([, module = '', names]) =>
    /^(?:java|kotlin|scala)\./.test(module) || (own && module.startsWith(`${own}.`)) ? [] : named(module, names),
  );
}

function npmImports(text: string): Found[] {
  return each(text, NPM, ([clause, module, loaded]) => {
    const names = /\{([^}]*)\}/.exec(clause ?? '')?.[1];
    const isTypesOnly =
      clause?.trim().startsWith('{') && names?.split(',').every((name) => /^\s*(?:type\s|$)/.test(name));
    return isTypesOnly ? [] : named(module ?? loaded, names);
  });
}

const READERS: Record<Ecosystem, (text: string) => Found[]> = {
  npm: npmImports,
  go: goImports,
  swift: (text) =>
    each(text, /^[ \t]*(?:@\w+ )?import[ \t]+(?:(?:class|struct|enum|func) )?(\w+)/gm, ([module]) => named(module)),
  c: (text) => each(text, /^[ \t]*#[ \t]*include[ \t]*[<"]([^>"\n]+)/gm, ([module]) => named(module)),
  maven: jvmImports,
  pypi: (text) =>
    each(text, PYTHON, ([from, names, modules, loaded]) =>
      modules ? modules.split(',').flatMap((one) => named(one.trim().split(/\s/)[0])) : named(from ?? loaded, names),
    ),
  gem: (text) => each(text, /(?:^|;)[ \t]*require[ (]+['"]([^'"\n]+)['"]/gm, ([module]) => named(module)),
  nuget: (text) =>
    each(
      text,
      /(?:^|;)[ \t]*(?:global )?using[ \t]+(?:static[ \t]+|\w+[ \t]*=[ \t]*)?([\w.]+)[ \t]*(?=;)/gm,
      ([module]) => named(module),
    ),
  composer: (text) => each(text, PHP, ([used, names, inline]) => named((used ?? inline)?.replaceAll('\\', '.'), names)),
  cargo: (text) =>
    each(
      text,
      /(?:^|;)[ \t]*(?:pub )?(?:use|extern crate)[ \t]+(\w+(?:::\w+)*)|(?<![\w:])([a-z]\w{1,60})::(?=\w)/gm,
      ([used, inline]) =>
        /^(?:crate|self|super|std|core)\b/.test(used ?? inline ?? '')
          ? []
          : named((used ?? inline)?.replaceAll('::', '.')),
    ),
};

/** The packages that a file imports. Relative imports, and a JVM file's of its own project or platform, are left out. */
export function importFacts({ ecosystem }: Language, text: string): ImportFact[] {
  if (!ecosystem) return [];
  const source = new SourceText(text);
  const facts = new Map<string, ImportFact>();
  for (const { at, module, names } of READERS[ecosystem](text)) {
    if (/^[./]/.test(module)) continue;
    const fact = facts.get(module) ?? { kind: 'import', line: source.lineAt(at), ecosystem, module, bindings: [] };
    facts.set(module, fact);
    for (const entry of names?.split(',') ?? []) {
      const [, name, local] = /^[\s(]*([\w$]+)(?:\s+(?:as|=>)\s+([\w$]+))?[\s)]*$/.exec(entry) ?? [];
      if (name) fact.bindings.push({ name, local: local ?? name });
    }
  }
  return [...facts.values()];
}
