import type { SourceNode } from '../../syntax/source-node.js';
import { after, declare } from '../builders.js';
import type { Annotation, Statement } from '../code.js';
import { block, evaluated, forTypes, leaving, noStatement } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { annotationsIn, declarations, declaredIn, targetOf, typeDeclaration } from './declarations.js';

function labelled(node: SourceNode, statement: Statement): Statement {
  const label = node.child('label')?.text.slice(0, -1);
  return label ? { kind: 'label', node, label, body: [statement] } : statement;
}

function bodyAfter(node: SourceNode, token: string, lower: Lowerer): Statement[] {
  const body = after(node, token);
  return body?.fieldName === 'condition' ? [] : lower.body(body);
}

const when: StatementRule = (node, lower) => {
  const subject = node.child('when_subject');
  const declared = subject && declaredIn(subject);
  const value = lower.optional(subject?.children.at(-1));
  return {
    kind: 'switch',
    node,
    setup: declared && [declare(declared, targetOf(declared, node), value)],
    subject: declared ? targetOf(declared, node) : value,
    cases: node.childrenOfType('when_entry').map((entry) => ({
      node: entry,
      tests: entry.fields('condition').map((test) => lower.expression(test)),
      body: bodyAfter(entry, '->', lower),
      fallsThrough: false,
    })),
    breakable: false,
  };
};

/**
 * At the top of a file the grammar may take annotations for an expression. They then end in their last one's argument,
 * with the declaration after them, or hold all of `class A { ... }` as an infix call.
 */
const sourceFile: StatementRule = (node, lower) => {
  let annotations: Annotation[] = [];
  return node.children.flatMap((child) => {
    let inner: SourceNode | undefined = child;
    for (; inner?.type === 'annotated_expression'; inner = inner.children.at(-1)) {
      annotations.push(...inner.childrenOfType('annotation').flatMap((mark) => annotationsIn(mark, lower)));
    }
    if (inner?.type === 'parenthesized_expression' && inner !== child) {
      annotations.at(-1)?.items.push({ value: lower.expression(inner) });
      return [];
    }
    const isType =
      inner?.type === 'infix_expression' && /^(?:class|object|interface)$/.test(inner.children[0]?.text ?? '');
    const lowered = inner && isType ? [typeDeclaration(inner, lower)].flat() : lower.statement(inner);
    const [first] = lowered;
    (first?.kind === 'type'
      ? first.type
      : first?.kind === 'function'
        ? first.function
        : undefined
    )?.annotations.unshift(...annotations);
    annotations = [];
    return lowered;
  });
};

export const statements: Record<string, StatementRule> = {
  ...declarations,
  source_file: sourceFile,
  block,
  anonymous_initializer: (node, lower) => lower.statements(node.children),
  ...forTypes('type_alias file_annotation annotation shebang', noStatement),
  // The grammar has `break` and `continue` as names, and `break@outer` as a label on a name.
  identifier(node, lower) {
    const how = node.text;
    return how === 'break' || how === 'continue' ? { kind: 'jump', node, how } : evaluated(lower.expression(node));
  },
  labeled_expression(node, lower) {
    const how = node.children[0]?.text.slice(0, -1);
    if (how === 'break' || how === 'continue') return { kind: 'jump', node, how, label: node.children[1]?.text };
    return lower.statement(node.children.at(-1));
  },
  if_expression(node, lower) {
    const [then, otherwise] = [after(node, ')'), after(node, 'else')];
    return {
      kind: 'if',
      node,
      test: lower.field(node, 'condition'),
      then: then === otherwise ? [] : lower.body(then),
      otherwise: lower.body(otherwise),
    };
  },
  when_expression: when,
  for_statement: (node, lower) =>
    labelled(node, {
      kind: 'each',
      node,
      target: targetOf(declaredIn(node), node),
      over: lower.part(node, after(node, 'in')),
      body: bodyAfter(node, ')', lower),
    }),
  ...forTypes<StatementRule>('while_statement do_while_statement', (node, lower) => {
    const testsLast = node.hasToken('do');
    return labelled(node, {
      kind: 'loop',
      node,
      test: lower.field(node, 'condition'),
      testsLast,
      body: bodyAfter(node, testsLast ? 'do' : ')', lower),
    });
  }),
  try_expression(node, lower) {
    const last = node.child('finally_block');
    return {
      kind: 'try',
      node,
      body: lower.body(node.child('block')),
      catches: node.childrenOfType('catch_block').map((clause) => ({
        node: clause,
        name: clause.child('identifier')?.text,
        body: lower.body(clause.child('block')),
      })),
      finally: last && lower.body(last.child('block')),
    };
  },
  return_expression: (node, lower) => ({
    kind: 'return',
    node,
    value: lower.optional(node.children.find((child) => child.fieldName !== 'label')),
  }),
  throw_expression: leaving('throw'),
};
