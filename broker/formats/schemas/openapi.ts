import { METHODS } from '../../../shared/inventory/findings.js';
import { documentOf } from '../documents/documents.js';
import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import type { ModelFact, Operation } from './fact.js';
import { schemaModels } from './json-schema.js';

const VERSION = {
  yaml: /^["']?(?:openapi|swagger)["']?[ \t\u00a0]?:[ \t\u00a0]{1,8}["']?[23]\.\d/m,
  json: /"(?:openapi|swagger)"\s{0,8}:\s{0,8}"[23]\.\d/,
};
/** Most JSON files are data, so only those whose path hints at a description are opened. */
const JSON_PATH = /api|swagger|spec|oas|docs?\b|rest|contract|schema|resources\/|\bv\d/i;

export const openApi: Reader = {
  name: 'openapi',
  matches: (path) =>
    !/lock\b/.test(path) && (/\.ya?ml$/.test(path) || (path.endsWith('.json') && JSON_PATH.test(path))),
  read(file) {
    const format = file.path.endsWith('.json') || /^\s{0,80}\{\s{0,80}"/.test(file.text) ? 'json' : 'yaml';
    if (!VERSION[format].test(file.text)) return [];
    const root = documentOf(file, format);
    const version = at(root, 'openapi') ?? at(root, 'swagger');
    if (!version) return [];
    const servers = serversOf(root);
    const hosts = [...new Set(servers.flatMap(({ host }) => host || []))];
    const paths = entriesAt(root, 'paths').filter(([path]) => path.startsWith('/'));
    const operations = paths.flatMap(([path, item]) => operationsOf((servers[0]?.base ?? '') + path, item));
    const named = [...entriesAt(root, 'components', 'schemas'), ...entriesAt(root, 'definitions')];
    return [
      {
        kind: 'api',
        line: version.line,
        protocol: 'http',
        name: textAt(root, 'info', 'title') ?? '',
        hosts,
        operations,
      },
      ...named.flatMap(([name, schema]) => schemaModels(name, schema)),
      ...paths.flatMap(([path, item]) => inlineModels(path, item)),
    ];
  },
};

function serversOf(root: Tree | undefined): { host: string; base: string }[] {
  const urls = at(root, 'swagger')
    ? [`//${textAt(root, 'host') ?? ''}${textAt(root, 'basePath') ?? ''}`]
    : itemsAt(root, 'servers').map((server) =>
        (textAt(server, 'url') ?? '').replace(
          /\{([\w-]{1,100})\}/g,
          (_whole, name: string) => textAt(server, 'variables', name, 'default') ?? '*',
        ),
      );
  return urls.map((url) => {
    const [, authority = '', base = ''] = /^(?:[^/]*\/\/)?([^/]*)([^?#]*)/.exec(url) ?? [];
    const host = authority.slice(authority.lastIndexOf('@') + 1).split(':')[0] ?? '';
    return { host: host.toLowerCase(), base: base.replace(/\/$/, '') };
  });
}

function operationsOf(path: string, item: Tree): Operation[] {
  return entriesAt(item).flatMap(([key, { line }]) => {
    // A path whose item is in another file is still served.
    const method = key === '$ref' ? 'ANY' : METHODS.find((known) => known === key.toUpperCase());
    return method ? { line, method, path } : [];
  });
}

/** Bodies that have no name of their own go by the resource in their path. */
function inlineModels(path: string, item: Tree): ModelFact[] {
  const name = path.split('/').findLast((segment) => segment !== '' && !segment.startsWith('{')) ?? '';
  return entriesAt(item)
    .flatMap(([, operation]) => [
      at(operation, 'requestBody'),
      ...itemsAt(operation, 'parameters').filter((parameter) => textAt(parameter, 'in') === 'body'),
      ...entriesAt(operation, 'responses').map(([, response]) => response),
    ])
    .flatMap((body) => [body, ...entriesAt(body, 'content').map(([, media]) => media)])
    .flatMap((holder) => schemaModels(name, at(holder, 'schema')));
}
