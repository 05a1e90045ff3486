// Finds the environment variables that code reads to reach something. Their names can tell the product.
import { boundBy, pathOf } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector, Parent } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { tailOf } from '../values/idiom-table.js';
import { CONNECTING_ENDS } from './fact.js';

const KEY = new RegExp(`^[A-Z][A-Z\\d_]{1,80}_(?:${CONNECTING_ENDS})(?=,|$)`);
const ENVIRONMENT = /env/i;
const CUE = new RegExp(
  String.raw`(?:env|Env|ENV)[\w.:]{0,30}(?:\??\.|[ (\[]\s{0,40}['":]|")[A-Z][A-Z\d_]{1,80}_(?:${CONNECTING_ENDS})\b|\}\s?=\s?(?:process\.)?env\b`,
);
const namesEnvironment = someWord(ENVIRONMENT);

const isEnvironment = (expression: Expression): boolean => ENVIRONMENT.test(pathOf(expression)?.at(-1) ?? '');

function readsKey(parent: Parent | undefined, key: Expression): boolean {
  if (parent?.kind === 'annotation')
    return ENVIRONMENT.test(parent.annotation.name) && parent.annotation.items[0]?.value === key;
  if (parent?.kind === 'index') return isEnvironment(parent.object);
  if (parent?.kind !== 'call' || parent.items[0]?.value !== key) return false;
  return tailOf(parent.callee)
    .slice(-2)
    .some((name) => ENVIRONMENT.test(name));
}

function emit(code: Code, written: string, { node }: Expression): void {
  const key = KEY.exec(written)?.[0];
  if (key) code.emit({ kind: 'key', line: node.line, key });
}

export const keyDetector: Detector = {
  name: 'keys',
  cue: (text) => namesEnvironment(text) && CUE.test(text),
  start: (code) => ({
    expression(expression) {
      if (expression.kind === 'member' && isEnvironment(expression.object)) emit(code, expression.name, expression);
      if (expression.kind === 'text' && readsKey(code.parents.at(-1), expression))
        emit(code, expression.text, expression);
    },
    statement(statement) {
      if (statement.kind !== 'declare' || statement.target.kind !== 'record' || !statement.value) return;
      if (!/^(?:process\.)?env$/.test(pathOf(statement.value)?.join('.') ?? '')) return;
      for (const { name, path } of boundBy(statement.target)) emit(code, path[0] ?? '', name);
    },
  }),
};
