interface GrammarEntry {
  package: string;
  /** The export that holds the grammar, where a package has several. */
  member?: string;
  extensions: string[];
}

const community = (name: string): string => `@tree-sitter-grammars/tree-sitter-${name}`;

const entries = {
  bash: { package: 'tree-sitter-bash', extensions: ['.sh', '.bash', '.zsh'] },
  c: { package: 'tree-sitter-c', extensions: ['.c', '.h'] },
  cpp: { package: 'tree-sitter-cpp', extensions: ['.cpp', '.cc', '.cxx', '.hpp', '.hh', '.hxx'] },
  csharp: { package: 'tree-sitter-c-sharp', extensions: ['.cs'] },
  css: { package: 'tree-sitter-css', extensions: ['.css'] },
  go: { package: 'tree-sitter-go', extensions: ['.go'] },
  hcl: { package: community('hcl'), extensions: ['.tf', '.tfvars', '.hcl'] },
  html: { package: 'tree-sitter-html', extensions: ['.html', '.htm'] },
  java: { package: 'tree-sitter-java', extensions: ['.java'] },
  javascript: { package: 'tree-sitter-javascript', extensions: ['.js', '.jsx', '.mjs', '.cjs'] },
  json: { package: 'tree-sitter-json', extensions: ['.json', '.jsonc'] },
  kotlin: { package: community('kotlin'), extensions: ['.kt', '.kts'] },
  php: { package: 'tree-sitter-php', member: 'php', extensions: ['.php', '.phtml'] },
  python: { package: 'tree-sitter-python', extensions: ['.py', '.pyw'] },
  ruby: { package: 'tree-sitter-ruby', extensions: ['.rb', '.rake', '.gemspec', '.ru'] },
  rust: { package: 'tree-sitter-rust', extensions: ['.rs'] },
  scala: { package: 'tree-sitter-scala', extensions: ['.scala', '.sc'] },
  swift: { package: 'tree-sitter-swift', extensions: ['.swift'] },
  toml: { package: community('toml'), extensions: ['.toml'] },
  tsx: { package: 'tree-sitter-typescript', member: 'tsx', extensions: ['.tsx'] },
  typescript: { package: 'tree-sitter-typescript', member: 'typescript', extensions: ['.ts', '.mts', '.cts'] },
  xml: { package: community('xml'), member: 'xml', extensions: ['.xml', '.xsd', '.xsl', '.xslt'] },
  yaml: { package: community('yaml'), extensions: ['.yaml', '.yml'] },
};

export type GrammarName = keyof typeof entries;

export const GRAMMARS: Record<GrammarName, GrammarEntry> = entries;

export const GRAMMAR_NAMES = Object.keys(entries) as readonly GrammarName[];

/** A grammar in one of the operator's parser directories. Plain JSON. */
export interface OwnGrammar {
  name: string;
  folder: string;
  /** Where its `src` folder is: below `folder`, if that holds several grammars. */
  sourceFolder: string;
  /** The export that holds it, if the binary has several. */
  member: string;
  /** In lower case, after a dot. Each is an extension or a whole file name. */
  fileTypes: string[];
  highlights: string[];
}

export type Grammar = GrammarName | OwnGrammar;

export function isBundled(name: string): name is GrammarName {
  return Object.hasOwn(entries, name);
}

export function nameOf(grammar: Grammar): string {
  return typeof grammar === 'string' ? grammar : grammar.name;
}

/** Whether a file is written in a grammar, going by its name. */
export function isWrittenIn(path: string, grammar: Grammar): boolean {
  if (typeof grammar === 'string') return grammarOf(path) === grammar;
  const name = path.slice(path.lastIndexOf('/') + 1).toLowerCase();
  return grammar.fileTypes.some((type) => name.endsWith(type) || `.${name}` === type);
}

/** The grammars that npm installs. The build copies the others into `dist/grammars`. */
export const INSTALLED_PACKAGES: ReadonlySet<string> = new Set([
  'tree-sitter-go',
  'tree-sitter-java',
  'tree-sitter-javascript',
]);

const byExtension = new Map<string, GrammarName>(
  Object.entries(entries).flatMap(([name, entry]) =>
    entry.extensions.map((end) => [end, name as GrammarName] as const),
  ),
);

/** The grammar for a file, by its extension. */
export function grammarOf(path: string): GrammarName | undefined {
  return byExtension.get(path.slice(path.lastIndexOf('.')).toLowerCase());
}
