// Reverse proxies, by their own configuration languages.
import type { ProxyRouteFact } from './facts.js';
import { literalPrefix, segmentCount } from './trees.js';

interface Directive {
  words: string[];
  line: number;
  parent?: Directive;
  children: Directive[];
}

const NGINX_TOKEN = /#.*|"[^"\n]*"|'[^'\n]*'|[;{}\n]|(?:\$\{\w+\}|\{\{[^{}\n]*\}\}|[^\s;{}])+/g;
const MAX_NESTING = 20;

/** Every directive of an nginx file or a Caddyfile. A line end closes a directive only in the second. */
function directivesOf(text: string, end: ';' | '\n'): Directive[] {
  const all: Directive[] = [];
  const open: Directive[] = [];
  let words: string[] = [];
  let line = 1;
  let start = 1;
  for (const [token] of text.matchAll(NGINX_TOKEN)) {
    if (token === '{' || (token === end && words.length > 0)) {
      const directive: Directive = {
        words,
        line: start,
        parent: open[Math.min(open.length, MAX_NESTING) - 1],
        children: [],
      };
      directive.parent?.children.push(directive);
      all.push(directive);
      if (token === '{') open.push(directive);
      words = [];
    } else if (token === '}') {
      open.pop();
      words = [];
    } else if (token !== '\n' && !token.startsWith('#') && words.push(token.replace(/^["']|["']$/g, '')) === 1)
      start = line;
    if (token === '\n') line++;
  }
  return all;
}

function enclosing(directive: Directive, name: RegExp): Directive | undefined {
  let parent = directive.parent;
  while (parent && !name.test(parent.words[0] ?? '')) parent = parent.parent;
  return parent;
}

function named(directives: Directive[] | undefined, name: string): Directive[] {
  return (directives ?? []).filter(({ words }) => words[0] === name);
}

function siteName(written: string | undefined): string | undefined {
  const host = written?.replace(/^https?:\/\//, '').replace(/:\d+$/, '');
  return host !== undefined && /^[a-z][\w-]*\.[\w.-]+$/i.test(host) ? host : undefined;
}

/** A target with a path replaces the matched prefix by that path. */
function stripFor(prefix: string, target: string): number {
  return /^(?:\w+:\/\/)?[^/]+\/(?!\/)/.test(target) ? segmentCount(prefix) : 0;
}

export function nginxRoutes(text: string): ProxyRouteFact[] {
  const all = directivesOf(text, ';');
  const upstreams = new Map(named(all, 'upstream').map(({ words, children }) => [words[1], named(children, 'server')]));
  const variables = new Map(named(all, 'set').map(({ words }) => [words[1], words[2]]));
  const passes = all.filter(({ words }) => /^(?:proxy|grpc|fastcgi|uwsgi)_pass$/.test(words[0] ?? ''));
  return passes.flatMap((pass) => {
    const location = enclosing(pass, /^location$/);
    const local = new Map(named(location?.children, 'set').map(({ words }) => [words[1], words[2]]));
    const written = (pass.words[1] ?? '').replace(/\$\w+/g, (name) => local.get(name) ?? variables.get(name) ?? name);
    const [, scheme = '', host = '', path = ''] = /^(\w+:\/\/)?([^/]*)(.*)/.exec(written) ?? [];
    const prefix = literalPrefix(location?.words.at(-1) ?? '/');
    const rewrite = named(location?.children, 'rewrite').find(({ words }) => /^\/?\$\d/.test(words[2] ?? ''));
    const strip = rewrite ? segmentCount(literalPrefix(rewrite.words[1] ?? '')) : stripFor(prefix, written);
    const site = siteName(named(enclosing(pass, /^server$/)?.children, 'server_name')[0]?.words[1]);
    const servers = upstreams.get(host)?.map(({ words }) => words[1] ?? '') ?? [host];
    return servers.map((server) => ({
      kind: 'proxy-route' as const,
      line: pass.line,
      by: 'nginx' as const,
      host: site,
      prefix,
      strip,
      target: scheme + server.replace(/\$(?:request_uri|uri)\b.*/, '') + path.replace(/\$[a-z\d].*/, ''),
    }));
  });
}

export function caddyRoutes(text: string): ProxyRouteFact[] {
  return named(directivesOf(`${text}\n`, '\n'), 'reverse_proxy').flatMap((proxy) => {
    const handler = enclosing(proxy, /^(?:handle|handle_path|route)$/);
    const operands = proxy.words.slice(1);
    const prefix = literalPrefix([...operands, ...(handler?.words ?? [])].find((word) => word.startsWith('/')) ?? '/');
    const strip = handler?.words[0] === 'handle_path' ? segmentCount(prefix) : 0;
    const host = siteName((handler ?? proxy).parent?.words[0]);
    return operands
      .filter((word) => !/^[/@*]/.test(word))
      .map((target) => ({
        kind: 'proxy-route' as const,
        line: proxy.line,
        by: 'caddy' as const,
        host,
        prefix,
        strip,
        target,
      }));
  });
}

function linesOf(text: string): { words: string[]; line: number }[] {
  return text.split('\n').map((line, index) => ({
    words: line.replace(/#.*/, '').replace(/["<>]/g, '').trim().split(/\s+/),
    line: index + 1,
  }));
}

export function apacheRoutes(text: string): ProxyRouteFact[] {
  const lines = linesOf(text);
  const members = new Map<string, string[]>();
  const routes: ProxyRouteFact[] = [];
  let balancer: string[] = [];
  let location = '/';
  let host: string | undefined;
  for (const { words, line } of lines) {
    const [directive = '', first = '', second] = words;
    const keyword = directive.toLowerCase();
    if (keyword === 'proxy') members.set(first.replace(/\/$/, ''), (balancer = []));
    else if (keyword === 'balancermember') balancer.push(first);
    else if (keyword === 'location' || keyword === 'locationmatch') location = first;
    else if (keyword === 'servername') host = siteName(first);
    else if (
      /^proxypass(?:match)?$/.test(keyword) ||
      (keyword === 'rewriterule' && /\[(?:.*,)?P[,\]]/.test(words[3] ?? ''))
    ) {
      const [path, written = ''] = first.includes('://') ? [location, first] : [first, second];
      const prefix = literalPrefix(path);
      const target = written.replace(/\$\d.*/, '');
      if (target.includes('://'))
        routes.push({ kind: 'proxy-route', line, by: 'apache', host, prefix, strip: segmentCount(prefix), target });
    }
  }
  return routes.flatMap((route) => {
    const [name] = /^balancer:\/\/[^/]+/.exec(route.target) ?? [];
    if (name === undefined) return route;
    return (members.get(name) ?? []).map((member) => ({ ...route, target: member + route.target.slice(name.length) }));
  });
}

export function haproxyRoutes(text: string): ProxyRouteFact[] {
  const paths = new Map<string, string>();
  const prefixes = new Map<string, string>();
  const servers: { backend: string; target: string; line: number }[] = [];
  let backend = '';
  for (const { words, line } of linesOf(text)) {
    const [keyword, name = '', third = '', fourth = ''] = words;
    const path = words.find((word) => word.startsWith('/'));
    if (keyword === 'backend' || keyword === 'listen') backend = name;
    else if (keyword === 'acl' && third.startsWith('path') && path) paths.set(name, path);
    else if (keyword === 'use_backend') prefixes.set(name, path ?? paths.get(fourth) ?? '/');
    else if (keyword === 'server') servers.push({ backend, target: third, line });
    else if (keyword === 'server-template') servers.push({ backend, target: fourth, line });
  }
  return servers.map(({ backend, target, line }) => {
    const prefix = literalPrefix(prefixes.get(backend) ?? '/');
    return { kind: 'proxy-route', line, by: 'haproxy', prefix, strip: 0, target };
  });
}
