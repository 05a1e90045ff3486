import { entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { KeyValue } from './key-values.js';

/** Root elements of settings: Spring, .NET, Logback, Log4j, JPA, Hibernate, Tomcat, Symfony, Java properties. */
const ROOTS =
  /^(?:beans|configuration|config|settings|appSettings|connectionStrings|persistence|hibernate-configuration|context|server|datasources|container|properties|included|log4net|nlog|web-app|infinispan|hazelcast)$/i;
/** Elements that only hold a named value, and so add nothing to its key. */
const HOLDERS = new Set([
  'add',
  'property',
  'entry',
  'prop',
  'param',
  'parameter',
  'setting',
  'constructor-arg',
  'context-param',
  'init-param',
  'springProperty',
  'Property',
]);
const GROUPS = new Set([
  'appSettings',
  'properties',
  'Properties',
  'parameters',
  'props',
  'map',
  'list',
  'value',
  'session-factory',
  'springProfile',
  'beans',
]);
const NAMES = ['@key', '@name', '@id', 'param-name'];
const VALUES = new Set(['@value', '@connectionString', '@defaultValue', '#text', 'param-value']);
const NOISE = /^@(?:xmlns|xsi:|xdt:)|^(?:runtime|assemblyBinding|configSections|description|pattern|Pattern)$/;

export function isSettingsXml(text: string): boolean {
  const root = /<(?:[\w-]+:)?([A-Za-z][\w.-]*)[\s>]/.exec(text.slice(0, 5000).replace(/<!--[^]*?(?:-->|$)/g, ''))?.[1];
  return ROOTS.test(root ?? '');
}

/** `<bean id="db"><property name="url" value="x"/>` gives `db.url`, and `<add key="A" value="x"/>` gives `A`. */
export function xmlValues(document: Tree): KeyValue[] {
  const values: KeyValue[] = [];
  const visit = (node: Tree, path: string[], outer: string | undefined, nameKey?: string): void => {
    if (node.kind === 'text') {
      if (path.length > 0) values.push({ key: path.join('.'), text: node.text, line: node.line, profile: outer });
      return;
    }
    const profile = textAt(node, '@profile') ?? outer;
    for (const [tag, children] of entriesAt(node)) {
      if (tag === nameKey || NOISE.test(tag)) continue;
      for (const child of children.kind === 'list' ? children.items : [children]) {
        const key = NAMES.find((candidate) => textAt(child, candidate) !== undefined);
        const name = key === undefined ? undefined : textAt(child, key);
        if (tag === 'springProfile') visit(child, path, name, key);
        else visit(child, [...path, ...stepsOf(tag, name)], profile, key);
      }
    }
  };
  for (const [, root] of entriesAt(document)) for (const element of itemsAt(root)) visit(element, [], undefined);
  return values;
}

function stepsOf(tag: string, name: string | undefined): string[] {
  if (VALUES.has(tag) || GROUPS.has(tag)) return [];
  const own = tag.replace(/^@(?:\w+:)?/, '');
  if (name === undefined) return [own];
  return HOLDERS.has(tag) || tag === 'bean' ? [name] : [own, name];
}
