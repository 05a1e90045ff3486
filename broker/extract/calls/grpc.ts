// protoc derives its names from the service's in fixed ways, so they can be read from the text, with no parse.
import type { Language } from '../../languages/language.js';
import { SourceText } from '../../syntax/source-node.js';
import type { Ecosystem } from '../facts.js';
import type { GrpcFact } from './fact.js';

/** In each pattern, the first group that matches is the service's name. */
const SPELLINGS: Partial<Record<Ecosystem, Record<GrpcFact['role'], RegExp>>> = {
  go: {
    server: /(?<!func )\b(?:Register(\w+)Server|New(\w+Service)Handler)\(/g,
    client: /(?<!func )\bNew(\w+)Client\(/g,
  },
  maven: {
    server: /(?:extends|:|new) +(?:[\w.]{1,200}\.)?(\w+?)(?:Coroutine)?ImplBase\b/g,
    client: /\b(\w+)Grpc\s*\.\s*new\w*Stub\(|\b([A-Z]\w*?)(?:Blocking|Future|Coroutine)Stub[ (]/g,
  },
  pypi: { server: /(?<!def )\badd_(\w+)Servicer_to_server\(/g, client: /(?<!class )\b([A-Z]\w*)Stub\(/g },
  nuget: {
    server: /: *(?:[\w.]{1,200}\.)?(\w+)\.\1Base\b|\bMapGrpcService<(\w+)>/g,
    client: /\b(\w+)\.\1Client\b|GrpcClient<(\w+)Client>/g,
  },
  npm: {
    server:
      /\baddService\(\s*(?:[\w.]{1,200}\.)?(?:(\w+)\.service|(\w+)Service)\b|@Grpc(?:Stream)?Method\(\s*['"](\w+)|@(\w+)ControllerMethods\(/g,
    client:
      /\bnew (?:[\w.]{1,200}\.)?(\w+?)(?:Client)?\([^;]{0,200}?[cC]redentials|\bgetService(?:<(\w+?)(?:Client)?>|\(\s*['"](\w+))/g,
  },
  gem: { server: /< *(?:[\w:]{1,200}::)?(\w+)::Service\b/g, client: /\b(\w+)::Stub\.new\b/g },
  cargo: {
    server: /\b(\w+)Server::(?:new|with_interceptor|from_arc)\(/g,
    client: /\b(\w+)Client::(?:new|connect|with_interceptor)\(/g,
  },
  composer: { server: /\bregisterService\((\w+)Interface::class/g, client: /\bnew (?:[\w\\]{1,200}\\)?(\w+)Client\(/g },
  c: { server: /\bpublic +(?:[\w:]{1,200}::)?(\w+)::(?:Async|Callback)?Service\b/g, client: /\b(\w+)::NewStub\(/g },
};

const MENTION = /[gG][rR][pP][cC]|[pP]roto|pb\b|_pb2|tonic|connectrpc/;

/** The names are only candidates: they count once a schema or a server shows that there is such a service. */
export function grpcFacts({ ecosystem }: Language, text: string): GrpcFact[] {
  const spellings = ecosystem && SPELLINGS[ecosystem];
  if (!spellings || !(ecosystem === 'maven' ? /Grpc|grpc/ : MENTION).test(text)) return [];
  const source = new SourceText(text);
  const facts = new Map<string, GrpcFact>();
  for (const role of ['server', 'client'] as const) {
    for (const match of text.matchAll(spellings[role])) {
      const service = match.slice(1).find(Boolean) ?? '';
      const key = `${role} ${service}`;
      if (!facts.has(key)) facts.set(key, { kind: 'grpc', line: source.lineAt(match.index), role, service });
    }
  }
  return [...facts.values()];
}
