import type { Fact } from '../../extract/facts.js';
import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import { documentOf } from '../documents/documents.js';
import { at, entriesAt, itemsAt, textAt, type Tree } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { iniEntries } from '../settings/ini.js';
import { dependency, manifest, named, type Scope, scopeOfGroup } from './manifest.js';

/** As PyPI compares names. */
const normalized = (name: string): string => name.toLowerCase().replace(/[-_.]+/g, '-');

function requirement(written: string, scope: Scope, line: number): Fact[] {
  const name =
    /#egg=([\w.-]+)/.exec(written)?.[1] ?? /^([A-Za-z\d][\w.-]*)(?:$|[\s[(<>=!~;@])/.exec(written.trim())?.[1];
  return name === undefined || name === 'python' ? [] : [dependency('pypi', normalized(name), scope, line)];
}

const fromList = (list: Tree | undefined, scope: Scope): Fact[] =>
  itemsAt(list).flatMap((item) => requirement(textAt(item) ?? '', scope, item.line));
const fromTable = (table: Tree | undefined, scope: Scope): Fact[] =>
  entriesAt(table).flatMap(([name, { line }]) => requirement(name, scope, line));

export const requirements: Reader = {
  name: 'requirements',
  matches: (path) => /requirements(?:[^/]{0,60}|\/[^/]{1,60})\.(?:txt|in)$/.test(path),
  read({ path, text }) {
    const tail = path.split('/').slice(/(?:^|\/)requirements\/[^/]+$/.test(path) ? -2 : -1);
    const scope = scopeOfGroup(tail.join('/'));
    const lines = text.split('\n');
    const facts = lines.flatMap((written, index) => {
      if (/^\s*#/.test(written)) return [];
      // pip-compile, uv and Poetry note under each entry who asked for it.
      let end = index + 1;
      while (/^\s+(?:#|--)/.test(lines[end] ?? '') && end < index + 500) end++;
      const notes = lines.slice(index, end).join('\n');
      const isTransitive = notes.includes('# via') && !/-r |\((?:pyproject\.toml|setup\.\w+)\)/.test(notes);
      return requirement(written, isTransitive ? 'transitive' : scope, index + 1);
    });
    return tail.length === 1 && scope === 'runtime' ? [manifest('pypi', 'unknown'), ...facts] : facts;
  },
};

export const pipfile: Reader = {
  name: 'Pipfile',
  matches: named(/^Pipfile$/),
  read(file) {
    const root = documentOf(file, 'toml');
    return [
      manifest('pypi', 'unknown'),
      ...fromTable(at(root, 'packages'), 'runtime'),
      ...fromTable(at(root, 'dev-packages'), 'development'),
    ];
  },
};

export const pyproject: Reader = {
  name: 'pyproject',
  matches: named(/^pyproject\.toml$/),
  read(file) {
    const root = documentOf(file, 'toml');
    const poetry = at(root, 'tool', 'poetry');
    const project = at(root, 'project') ?? poetry;
    const isWorkspace = at(root, 'tool', 'uv', 'workspace') !== undefined;
    if (!project && !isWorkspace) return [];
    const runtime = [
      ...fromList(at(root, 'project', 'dependencies'), 'runtime'),
      ...fromTable(at(poetry, 'dependencies'), 'runtime'),
    ];
    const groupScope = (group: string): Scope =>
      /^(?:main|prod|production|server|deploy)$/.test(group) ? 'runtime' : 'development';
    const name = at(project, 'name');
    return [
      manifest(
        'pypi',
        isWorkspace && runtime.length === 0 ? 'parent' : 'unknown',
        normalized(textAt(name) ?? ''),
        name?.line,
      ),
      ...runtime,
      ...entriesAt(project, 'optional-dependencies').flatMap(([extra, list]) => fromList(list, scopeOfGroup(extra))),
      ...entriesAt(root, 'dependency-groups').flatMap(([group, list]) => fromList(list, groupScope(group))),
      ...entriesAt(poetry, 'group').flatMap(([group, table]) =>
        fromTable(at(table, 'dependencies'), groupScope(group)),
      ),
      ...fromTable(at(poetry, 'dev-dependencies'), 'development'),
      ...fromList(at(root, 'tool', 'uv', 'dev-dependencies'), 'development'),
    ];
  },
};

export const setupCfg: Reader = {
  name: 'setup.cfg',
  matches: named(/^setup\.cfg$/),
  read({ text }) {
    return iniEntries(text).flatMap(({ section, key, lines, line }) => {
      if (section === 'metadata' && key === 'name')
        return manifest('pypi', 'unknown', normalized(lines[0] ?? ''), line);
      const isExtra = section === 'options.extras_require';
      if (!isExtra && key !== 'install_requires' && key !== 'tests_require') return [];
      return lines.flatMap((written, index) => requirement(written, scopeOfGroup(key), line + index));
    });
  },
};

/** A list of strings with the keyword, variable or key before it. */
const PYTHON_LIST = /(?<![\w-])([\w-]{1,60})['"]? ?[=:] ?[[(]((?:\s|,|"[^"\n]{0,300}"|'[^'\n]{0,300}'){1,20000})/g;

export const setupPy: Reader = {
  name: 'setup.py',
  matches: named(/^setup\.py$/),
  read(file) {
    if (!/\b(?:setuptools|distutils)\b/.test(file.text)) return [];
    const text = withoutComments(file.text, 'hash');
    const source = new SourceText(text);
    const extrasStart = text.search(/extras_require ?= ?\{/);
    const extrasEnd = extrasStart < 0 ? -1 : text.indexOf('}', extrasStart);
    const dependencies = [...text.matchAll(PYTHON_LIST)].flatMap(({ 0: whole, 1: key = '', 2: items = '', index }) => {
      const isExtra = index > extrasStart && index < extrasEnd;
      if (!isExtra && (!/requir|dep(?:s|endencies)$/i.test(key) || /^(?:setup|python)_/.test(key))) return [];
      const start = index + whole.length - items.length;
      return [...items.matchAll(/"[^"]*"|'[^']*'/g)].flatMap((item) =>
        requirement(item[0].slice(1, -1), scopeOfGroup(key), source.lineAt(start + item.index)),
      );
    });
    return [
      manifest('pypi', 'unknown', normalized(/\bname ?= ?['"]([\w.-]{1,200})['"]/.exec(text)?.[1] ?? '')),
      ...dependencies,
    ];
  },
};
