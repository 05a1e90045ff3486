// What a Spring application says in code about its place in a deployment. Text matching is enough for these fixed
// forms, and spares a parse of files that hold nothing else of interest.
import { SourceText } from '../../syntax/source-node.js';
import type { Reader } from '../reader.js';
import type { DeploymentFact, ProxyRouteFact } from './facts.js';
import { literalPrefix, segmentCount } from './trees.js';

const ANNOTATION = /^[ \t]{0,40}@(Enable[A-Z]\w+|SpringBootApplication|SpringCloudApplication)\b/gm;
const START = /^[^/*\n]{0,200}?\b(?:SpringApplication\.run\(|new SpringApplicationBuilder\(|runApplication<)/m;
const SIGNS = ['@Enable', 'Spring', 'runApplication', 'RouteLocator'];
const MAX_ROUTE = 2000;

export const springReader: Reader = {
  name: 'spring-application',
  matches: (path) => /\.(?:java|kt|groovy)$/.test(path),
  read({ text }) {
    if (!SIGNS.some((sign) => text.includes(sign))) return [];
    const source = new SourceText(text);
    const marks = [...text.matchAll(ANNOTATION)].map(({ 1: name = '', index }): DeploymentFact => {
      const line = source.lineAt(index);
      return name.startsWith('Enable') ? { kind: 'feature', line, name } : { kind: 'program', line, from: 'code' };
    });
    const start = marks.some(({ kind }) => kind === 'program') ? undefined : START.exec(text);
    if (start) marks.push({ kind: 'program', line: source.lineAt(start.index), from: 'code' });
    return text.includes('RouteLocator') ? [...marks, ...gatewayRoutes(text)] : marks;
  },
};

/** Routes built with `RouteLocatorBuilder`. A target held in an `@Value` field becomes that field's placeholder. */
function gatewayRoutes(written: string): ProxyRouteFact[] {
  const text = written.replace(/^[ \t]{0,80}\/\/.*/gm, '');
  const source = new SourceText(text);
  const fields = text.matchAll(/@Value\("\\?([^"\n]{1,200})"\)\s[\w\s]{0,80}?(\w{1,80})\s?[;:,)]/g);
  const placeholders = new Map([...fields].map(([, placeholder, name]) => [name, placeholder]));
  const starts = [...text.matchAll(/\broute\s?[({]/g)].map(({ index }) => index);
  return starts.flatMap((start, index) => {
    const route = text.slice(start, Math.min(starts[index + 1] ?? Infinity, start + MAX_ROUTE));
    const uri = /\buri\(\s*(?:"([^"]+)"|([\w.]+))/.exec(route);
    const target = uri?.[1] ?? placeholders.get(uri?.[2]) ?? propertyOf(uri?.[2]);
    if (!uri || target === undefined) return [];
    const rewritten = /\brewritePath\(\s*"([^"]*)",\s*"\/?\\?\$/.exec(route)?.[1];
    const strip = Number(/\bstripPrefix\((\d+)/.exec(route)?.[1] ?? segmentCount(literalPrefix(rewritten ?? '')));
    const paths = /\bpath\(([^)]*)/.exec(route)?.[1]?.match(/\/[^"]*/g) ?? ['/'];
    const line = source.lineAt(start + uri.index);
    return paths.map((prefix) => ({ kind: 'proxy-route' as const, line, by: 'code' as const, prefix, strip, target }));
  });
}

/** `destinations.getOrderServiceUrl` reads a bound property whose key ends in `orderServiceUrl`. */
function propertyOf(expression: string | undefined): string | undefined {
  const name = expression
    ?.split('.')
    .at(-1)
    ?.replace(/^get(?=[A-Z])/, '');
  return name && `\${${name}}`;
}
