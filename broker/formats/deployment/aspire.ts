import { SourceText } from '../../syntax/source-node.js';
import type { Reader } from '../reader.js';
import { container, type ContainerFact } from './facts.js';

const RESOURCE = /\bbuilder\s{0,80}\.Add(\w+)(?:<Projects\.(\w+)>)?\(\s{0,80}"([\w.-]+)"(?:,\s{0,80}"([^"\n]+)")?/;
const REFERENCE =
  /\.With(?:Reference\(\s{0,80}(\w+)|Environment\("(?!\w*CallBack)\w*(?:Url|Uri|Endpoint|Host|Address|URL)",\s{0,80}(\w+))/g;
const NOT_A_RESOURCE = /Parameter|ConnectionString|Environment/;

/** A .NET Aspire application host, which declares projects and containers as Compose does. */
export const aspireReader: Reader = {
  name: 'aspire',
  matches: (path) => /(?:^|\/)(?:Program|AppHost)\.cs$/.test(path),
  read(file) {
    if (!file.text.includes('DistributedApplication.CreateBuilder')) return [];
    const text = file.text.replace(/^[ \t]{0,80}\/\/.*/gm, '');
    const source = new SourceText(text);
    const containers: ContainerFact[] = [];
    // A variable stands for the resource that it was made from, as a database does for its server.
    const variables = new Map<string | undefined, ContainerFact>();
    for (const { 0: statement, index } of text.matchAll(/[^;]+/g)) {
      const declared = RESOURCE.exec(statement);
      const [, variable, receiver] = /^(?:var (\w+) =\s*)?(\w+)/.exec(statement.trim()) ?? [];
      const subject = declared ? resourceOf(declared, source.lineAt(index + declared.index)) : variables.get(receiver);
      if (!subject) continue;
      if (declared) containers.push(subject);
      if (variable) variables.set(variable, subject);
      for (const reference of statement.matchAll(REFERENCE)) {
        const other = variables.get(reference[1] ?? reference[2]);
        if (other) subject.dependsOn.push({ name: other.name, line: source.lineAt(index + reference.index) });
      }
    }
    return containers;
  },
};

function resourceOf(
  [, kind = '', project, name = '', second]: RegExpExecArray,
  line: number,
): ContainerFact | undefined {
  if (NOT_A_RESOURCE.test(kind)) return undefined;
  const common = { line, platform: 'aspire', name } as const;
  if (kind === 'Project') return container({ ...common, project });
  if (kind === 'Container') return container({ ...common, image: second });
  if (second !== undefined && /App$|^Dockerfile$/.test(kind))
    return container({ ...common, build: { context: second } });
  return container({ ...common, image: kind === 'SqlServer' ? 'mssql/server' : kind.toLowerCase() });
}
