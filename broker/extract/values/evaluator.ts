import { lastName } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Bindings } from '../code/bindings.js';
import type { Origins } from '../code/origin.js';
import type { Binding } from '../code/scope.js';
import type { Value } from '../value.js';

export class Evaluator {
  constructor(
    readonly language: Language,
    readonly bindings: Bindings,
    readonly origins: Origins,
  ) {}

  valueOf(expression: Expression): Value {
    if (expression.kind === 'text') return [expression.text];
    if (expression.kind === 'join') return expression.parts.flatMap((part) => this.valueOf(part));
    return [{ kind: 'unknown', hint: lastName(expression) }];
  }

  valuesOf(expression: Expression): Value[] {
    return expression.kind === 'list'
      ? expression.items.map(({ value }) => this.valueOf(value))
      : [this.valueOf(expression)];
  }

  valueOfBinding({ name }: Binding): Value {
    return [{ kind: 'unknown', hint: name }];
  }
}
