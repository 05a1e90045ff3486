// Settings that a framework has its users write as code.
import { posix } from 'node:path';
import type { Code, Detector, Hooks } from '../../extract/code/detector.js';
import { itemAt, lastName, literalText, pathOf } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import { valueOfText } from '../documents/placeholders.js';
import { profileOfPath } from './profiles.js';
import { settingOf } from './setting.js';

/** Records a setting, or each one nested in it. */
type Define = (key: string, value: Expression | undefined) => void;

interface Framework {
  files: RegExp;
  /** What the text of such a file holds. */
  sign: RegExp;
  /** Whether its strings hold placeholders. */
  placeholders?: true;
  hooks(code: Code, define: Define): Hooks;
}

/** `a.b['c']` as `['a', 'b', 'c']`. */
function keysOf(target: Expression): string[] {
  if (target.kind !== 'index') return pathOf(target) ?? [];
  return [...keysOf(target.object), literalText(target.key) ?? target.key.node.text];
}

/** Django's settings modules, and Flask's configuration classes. */
const django: Framework = {
  files: /(?:(?:^|[/_])(?:settings|config)|(?:^|\/)settings\/\w+)\.py$/,
  sign: /^[ \t]*[A-Z][A-Z\d_]+\b[^=\n]{0,200}=/m,
  hooks(code, define) {
    const defineConstant = (keys: string[], value: Expression | undefined): void => {
      if (!code.function && /^[A-Z][A-Z\d_]+$/.test(keys[0] ?? '')) define(keys.join('.'), value);
    };
    return {
      expression: (node) =>
        node.kind === 'assign' && node.operator === '=' && defineConstant(keysOf(node.target), node.value),
      statement: (node) => node.kind === 'declare' && defineConstant(keysOf(node.target), node.value),
      type: (type) => type.form === 'class' && type.fields.forEach(({ name, value }) => defineConstant([name], value)),
    };
  },
};

/** `config/mail.php` returns the settings under `mail`. */
const laravel: Framework = {
  files: /(?:^|\/)config\/[\w-]+\.php$/,
  sign: /\breturn\s*(?:\[|array\b)/,
  hooks: (code, define) => ({
    statement: (node) =>
      node.kind === 'return' &&
      !code.function &&
      node.value?.kind === 'record' &&
      define(posix.basename(code.path, '.php'), node.value),
  }),
};

const symfony: Framework = {
  files: /(?:^|\/)config\/.*\.php$/,
  sign: /->(?:extension|loadFromExtension|setParameter|parameters)\(/,
  placeholders: true,
  hooks: (_code, define) => ({
    expression(node) {
      if (node.kind !== 'call' || node.callee.kind !== 'member') return;
      const isParameter = node.callee.name === 'set' && /^(?:\$\w+->|\$)parameters\b/.test(node.callee.node.text);
      const key = literalText(itemAt(node.items, 0));
      if (key && (isParameter || /^(?:extension|loadFromExtension|setParameter)$/.test(node.callee.name)))
        define(key, itemAt(node.items, 1));
    },
  }),
};

/** `config.a.b = …`. In a gem's own block, such as `Sentry.init do |config|`, the gem's name leads the key. */
const rails: Framework = {
  files: /(?:^|\/)config\/(?:application|(?:environments|initializers)\/[\w-]+)\.rb$/,
  sign: /(?:\bconfig(?:uration)?|::Base)\.[\w.]+ *=/,
  hooks: (code, define) => ({
    expression(node) {
      if (node.kind !== 'assign') return;
      const keys = keysOf(node.target);
      const start = keys.findIndex((key) => key === 'config' || key === 'configuration' || key === 'Base');
      if (start < 0 || start === keys.length - 1) return;
      const block = code.parents.find((parent) => parent.kind === 'call');
      const gem = start > 0 ? keys[0] : block && keysOf(block.callee)[0];
      const prefix = gem && /^[A-Z]/.test(gem) && gem !== 'Rails' ? [gem] : [];
      // An application's own settings stand under `x`, and are read without it.
      define([...prefix, ...keys.slice(start + 1)].join('.').replace(/^x\./, ''), node.value);
    },
  }),
};

const dotnet: Framework = {
  files: /\.cs$/,
  sign: /AddInMemoryCollection|UseSetting|onfiguration\["[^"\n]{1,200}"\]\s*=(?!=)/,
  hooks: (code, define) => ({
    expression(node) {
      if (
        node.kind === 'assign' &&
        node.target.kind === 'index' &&
        /configuration$/i.test(lastName(node.target.object) ?? '')
      )
        define(literalText(node.target.key) ?? '', node.value);
      if (node.kind !== 'call') return;
      const first = itemAt(node.items, 0);
      if (first && lastName(node.callee) === 'AddInMemoryCollection') define('', code.definitionOf(first));
      if (lastName(node.callee) === 'UseSetting') define(literalText(first) ?? '', itemAt(node.items, 1));
    },
  }),
};

const FRAMEWORKS = [django, laravel, symfony, rails, dotnet];
const inUse = (path: string, text: string): Framework[] =>
  FRAMEWORKS.filter(({ files, sign }) => files.test(path) && sign.test(text));

export const settingsDetector: Detector = {
  name: 'settings',
  cue: (text, { path }) => inUse(path, text).length > 0,
  start(code) {
    const framework = inUse(code.path, code.text).at(-1);
    const profile = profileOfPath(code.path);
    const define: Define = (key, expression) => {
      if (expression?.kind === 'record' || expression?.kind === 'list') {
        for (const [index, { name, value, spread }] of expression.items.entries())
          if (!spread) define(key === '' ? (name ?? '') : `${key}.${name ?? index}`, value);
      } else if (expression && expression.kind !== 'function' && key !== '') {
        const written = expression.kind === 'literal' ? literalValue(expression.text) : code.valueOf(expression);
        const value = framework?.placeholders
          ? written.flatMap((part) => (typeof part === 'string' ? valueOfText(part) : [part]))
          : written;
        code.emit(settingOf(key.replaceAll(':', '.'), value, expression.node.line, profile));
      }
    };
    return framework?.hooks(code, define) ?? {};
  },
};

function literalValue(text: string): string[] {
  return /^(?:null|nil|none)$/i.test(text) ? [] : [text.toLowerCase()];
}
