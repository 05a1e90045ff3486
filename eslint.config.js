import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Refuses static imports, dynamic imports and import types whose path matches `pattern`. */
function forbid(files, pattern, message) {
  const path = `/${pattern.replaceAll('/', '\\u002F')}/`;
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: pattern, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=${path}]`, message },
        { selector: `TSImportType Literal[value=${path}]`, message },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.tap', 'docs/sample', 'test/**/fixtures'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['{broker,aggregator,shared,deploy}/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  forbid(['broker/**'], '\\./aggregator/', 'The broker never imports the aggregator.'),
  forbid(['aggregator/**'], '\\./broker/', 'The aggregator never imports the broker.'),
  forbid(['shared/**'], '\\./(broker|aggregator)/', 'Shared code imports neither the broker nor the aggregator.'),
  forbid(
    ['broker/uplink/**'],
    '^\\.\\./(?!\\.\\./shared/(?!inventory/local))',
    'The uplink may name only anonymized types: its own files and shared code, without the local findings.',
  ),
);
