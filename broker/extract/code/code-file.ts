import type { ExtractOptions } from '../../formats/reader.js';
import type { Expression, FunctionCode, Import, Statement, TypeCode, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Fact } from '../facts.js';
import type { Value } from '../value.js';
import { Evaluator } from '../values/evaluator.js';
import { withPlaceholders } from '../values/injection.js';
import { Bindings } from './bindings.js';
import { withoutCommentLines } from './comments.js';
import type { Code, Detector } from './detector.js';
import { Origins, type Origin } from './origin.js';
import type { Binding } from './scope.js';
import { Walk, type Parent } from './walk.js';

/** One lowered file. Its names are bound when a detector first asks about one. */
export class CodeFile implements Code {
  private readonly walk = new Walk();
  private facts: Fact[] = [];
  private analysis?: { bindings: Bindings; origins: Origins; evaluator: Evaluator };

  constructor(
    readonly path: string,
    readonly language: Language,
    readonly body: readonly Statement[],
    readonly options?: ExtractOptions,
  ) {}

  detect(detectors: readonly Detector[]): Fact[] {
    this.facts = [];
    this.walk.run(
      this.body,
      detectors.map((detector) => detector.start(this)),
    );
    return this.facts;
  }

  get text(): string {
    return this.body[0]?.node.source.text ?? '';
  }

  get cueText(): string {
    return withoutCommentLines(this.language, this.text);
  }

  get parents(): readonly Parent[] {
    return this.walk.parents;
  }

  get function(): FunctionCode | undefined {
    return this.walk.function;
  }

  get type(): TypeCode | undefined {
    return this.walk.type;
  }

  get imports(): readonly Import[] {
    return this.analyzed.bindings.imports;
  }

  get analyzed(): { bindings: Bindings; origins: Origins; evaluator: Evaluator } {
    if (!this.analysis) {
      const bindings = new Bindings(this.language, this.body);
      const origins = new Origins(this.language, bindings);
      this.analysis = { bindings, origins, evaluator: new Evaluator(this.language, bindings, origins) };
    }
    return this.analysis;
  }

  valueOf(expression: Expression): Value {
    if (expression.kind === 'text') return this.opened(expression.text ? [expression.text] : []);
    return this.opened(this.evaluated(expression, (evaluator) => evaluator.valueOf(expression)));
  }

  valuesOf(expression: Expression): Value[] {
    return expression.kind === 'text'
      ? [this.valueOf(expression)]
      : this.evaluated(expression, (evaluator) => evaluator.valuesOf(expression)).map((value) => this.opened(value));
  }

  valueOfVariable(variable: Variable): Value {
    const binding = this.analyzed.bindings.variables.get(variable);
    if (!binding) return [{ kind: 'unknown', hint: variable.name }];
    return this.evaluated(variable, (evaluator) => evaluator.valueOfBinding(binding));
  }

  originOf(expression: Expression): Origin | undefined {
    return this.analyzed.origins.of(expression);
  }

  originOfType(type: string): Origin {
    return this.analyzed.origins.ofType(type);
  }

  bindingOf(expression: Expression): Binding | undefined {
    return this.analyzed.bindings.of(expression);
  }

  definitionOf(expression: Expression): Expression {
    return this.analyzed.origins.definitionOf(expression);
  }

  emit(fact: Fact): void {
    this.facts.push(fact);
  }

  private evaluated<Result>({ node }: Expression | Variable, work: (evaluator: Evaluator) => Result): Result {
    const { evaluator } = this.analyzed;
    const result = work(evaluator);
    if (evaluator.wasCut) this.emit({ kind: 'cut-short', line: node.line, what: 'a value that takes too many steps' });
    return result;
  }

  /** Spring fills in the placeholders in annotations. */
  private opened(value: Value): Value {
    const isInAnnotation =
      this.language.ecosystem === 'maven' && this.parents.some(({ kind }) => kind === 'annotation');
    return isInAnnotation ? withPlaceholders(value) : value;
  }
}
