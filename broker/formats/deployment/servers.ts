// The configuration of proxies, metrics servers and log shippers. Their files have any name, so the content decides.
import { SourceText } from '../../syntax/source-node.js';
import { at, leavesOf, type Tree } from '../documents/tree.js';
import type { EndpointFact, ProxyRouteFact, Tool } from './facts.js';
import { apacheRoutes, caddyRoutes, haproxyRoutes, nginxRoutes } from './proxies.js';
import { withoutCredentials } from './start-up.js';
import { envoyRoutes, kongRoutes, traefikRoutes } from './yaml-proxies.js';

type ServerFact = EndpointFact | ProxyRouteFact;

/** For each tool with YAML settings: how its file is known, and the keys that hold addresses. */
const YAML_TOOLS: { by: Tool; section?: string; file?: RegExp; keys: RegExp }[] = [
  { by: 'promtail', section: 'clients', file: /promtail/, keys: /^clients\.\d+\.url$/ },
  {
    by: 'prometheus',
    section: 'scrape_configs',
    keys: /^(?:scrape_configs|alerting)\..*(?:\.targets\.\d+|_sd_configs\.\d+\.(?:server|names\.\d+))$|^remote_(?:write|read)\.\d+\.url$/,
  },
  { by: 'grafana', section: 'datasources', keys: /^datasources\.\d+\.url$/ },
  { by: 'kibana', file: /kibana/, keys: /^elasticsearch\.(?:url|hosts(?:\.\d+)?)$/ },
  { by: 'beats', file: /beat/, keys: /^(?:output\.\w+\.hosts|setup\.kibana\.host)(?:\.\d+)?$/ },
  {
    by: 'otel-collector',
    section: 'exporters',
    keys: /^exporters\.(?!prometheus[./])[^.]+\.(?:http\.)?(?:\w*endpoints?|url|brokers)(?:\.\d+)?$|^receivers\.(?!otlp|jaeger|zipkin|opencensus|statsd|fluent).*\.(?:endpoint|targets\.\d+|brokers(?:\.\d+)?)$/,
  },
];

/** For each tool with a language of its own: how its text is known, and how it is read. */
const TEXT_TOOLS: { marker: RegExp; read(text: string): ServerFact[] }[] = [
  { marker: /\b(?:proxy|grpc|fastcgi|uwsgi)_pass\s/, read: nginxRoutes },
  { marker: /^[ \t]{0,80}(?:ProxyPass|RewriteRule)/im, read: apacheRoutes },
  { marker: /^[ \t]{0,80}(?:backend|listen) +[a-z][\w-]*\b(?! *[;{=])/im, read: haproxyRoutes },
  { marker: /^[ \t]{0,80}reverse_proxy\s/m, read: caddyRoutes },
  { marker: /\boutput\s{0,80}\{/, read: logstashEndpoints },
  { marker: /^[ \t]{0,80}(?:<match\b|\[OUTPUT\])/m, read: fluentdEndpoints },
];

/** `documents` is the text as YAML, or empty when it is something else. */
export function serverFacts(path: string, text: string, documents: Tree[]): ServerFact[] {
  return factsAsWritten(path, text, documents).map((fact) => ({ ...fact, target: withoutCredentials(fact.target) }));
}

function factsAsWritten(path: string, text: string, documents: Tree[]): ServerFact[] {
  if (documents.length === 0) return TEXT_TOOLS.find(({ marker }) => marker.test(text))?.read(text) ?? [];
  return documents.flatMap((document): ServerFact[] => {
    if (at(document, 'static_resources')) return envoyRoutes(document);
    if (at(document, '_format_version')) return kongRoutes(document);
    if (at(document, 'http', 'routers')) return traefikRoutes(document);
    const tool = YAML_TOOLS.find(
      ({ section, file }) => (!section || at(document, section)) && (!file || file.test(path)),
    );
    if (!tool) return [];
    return leavesOf(document)
      .filter(([key, { text }]) => text !== '' && tool.keys.test(key))
      .map(([, { line, text }]) => ({ kind: 'endpoint', line, by: tool.by, target: text.replace(/^tasks\./, '') }));
  });
}

function logstashEndpoints(written: string): EndpointFact[] {
  const text = written.replace(/#.*/g, '');
  const source = new SourceText(text);
  const settings = /\b(?:hosts?|bootstrap_servers)\s{0,20}=>\s{0,20}(\[[^\]]{0,500}\]|"[^"\n]{0,500}"|[\w.:-]+)/g;
  return [...text.matchAll(settings)].flatMap((match) =>
    (match[1]?.match(/[^\s"',[\]]+/g) ?? []).map((target) => ({
      kind: 'endpoint' as const,
      line: source.lineAt(match.index),
      by: 'logstash' as const,
      target,
    })),
  );
}

function fluentdEndpoints(text: string): EndpointFact[] {
  return text.split('\n').flatMap((line, index) => {
    const target = /^(?:hosts?|brokers|url)\s+"?([^\s",]+)/i.exec(line.trim())?.[1];
    return target === undefined ? [] : { kind: 'endpoint', line: index + 1, by: 'fluentd', target };
  });
}
