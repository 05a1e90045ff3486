import type { SourceNode } from '../syntax/source-node.js';
import type { Expression, Statement } from './code.js';

export type ExpressionRule = (node: SourceNode, lower: Lowerer) => Expression;
export type StatementRule = (node: SourceNode, lower: Lowerer) => Statement | Statement[];

/** How a language spells each form, by node type. */
export interface Rules {
  expressions: Record<string, ExpressionRule>;
  statements: Record<string, StatementRule>;
}

/** Code nested deeper than this is left out, so that everything that reads the lowered form may recurse. */
const MAX_DEPTH = 200;

/** Applies a language's rules. A node with no rule is searched for children that have one, so errors cost little. */
export class Lowerer {
  /** The first line of each part that was nested too deeply to read. */
  readonly cutShort: number[] = [];
  /** The name that stands for `self` in the method being lowered, where a language lets the author choose it. */
  receiver: string | undefined;
  private depth = 0;

  constructor(private readonly rules: Rules) {}

  /** Lowers `node`. Where a syntax error left it out, gives an empty operation at `parent`. */
  part(parent: SourceNode, node: SourceNode | undefined): Expression {
    return node ? this.expression(node) : nothing(parent);
  }

  /** Lowers the child in a field. */
  field(parent: SourceNode, name: string): Expression {
    return this.part(parent, parent.field(name));
  }

  optional(node: SourceNode | undefined): Expression | undefined {
    return node && this.expression(node);
  }

  expression(node: SourceNode): Expression {
    if (!this.enter(node)) return nothing(node);
    const lowered = this.applyExpressionRule(node);
    this.depth--;
    return lowered;
  }

  statement(node: SourceNode | undefined): Statement[] {
    if (!node || !this.enter(node)) return [];
    const lowered = this.applyStatementRule(node);
    this.depth--;
    return Array.isArray(lowered) ? lowered : [lowered];
  }

  statements(nodes: readonly SourceNode[]): Statement[] {
    const all: Statement[] = [];
    for (const node of nodes) for (const statement of this.statement(node)) all.push(statement);
    return all;
  }

  /** The statements of a body, whether it is a block or a single statement. */
  body(node: SourceNode | undefined): Statement[] {
    const lowered = this.statement(node);
    return lowered.length === 1 && lowered[0]?.kind === 'block' ? lowered[0].body : lowered;
  }

  private applyExpressionRule(node: SourceNode): Expression {
    const rule = ruleFor(this.rules.expressions, node);
    if (rule) return rule(node, this);
    if (ruleFor(this.rules.statements, node)) return { kind: 'block', node, body: this.statement(node) };
    const operands = node.children.map((child) => this.expression(child));
    return { kind: 'operation', node, operator: node.type, operands };
  }

  private applyStatementRule(node: SourceNode): Statement | Statement[] {
    const rule = ruleFor(this.rules.statements, node);
    if (rule) return rule(node, this);
    if (ruleFor(this.rules.expressions, node)) return { kind: 'expression', node, value: this.expression(node) };
    return this.statements(node.children);
  }

  private enter(node: SourceNode): boolean {
    if (this.depth >= MAX_DEPTH) {
      this.cutShort.push(node.line);
      return false;
    }
    this.depth++;
    return true;
  }
}

function ruleFor<Rule>(rules: Record<string, Rule>, node: SourceNode): Rule | undefined {
  return Object.hasOwn(rules, node.type) ? rules[node.type] : undefined;
}

/** An expression that has no value and reads nothing. */
export function nothing(node: SourceNode): Expression {
  return { kind: 'operation', node, operator: 'nothing', operands: [] };
}
