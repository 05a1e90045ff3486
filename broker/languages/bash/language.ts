import type { Language } from '../language.js';
import { expressions } from './expressions.js';
import { statements } from './statements.js';

export const bash: Language = {
  grammar: 'bash',
  rules: { expressions, statements },
  scope: 'function',
  assignmentDeclares: true,
  bareMembers: false,
  sees: 'imports',
  strings: {
    // Expansions such as `${url%/}` are lowered to methods named by their operator.
    calls: {
      echo: 'concat',
      printf: 'printf',
      printenv: 'variable',
      '.%': 'strip-suffix',
      '.#': 'strip-prefix',
      './': 'replace',
      '.,': 'lower-case',
      '.^': 'upper-case',
    },
    freeNamesAreVariables: true,
  },
};
