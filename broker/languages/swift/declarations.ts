import type { SourceNode } from '../../syntax/source-node.js';
import {
  after,
  enumMember,
  functionStatement,
  importing,
  inOrder,
  returningLast,
  typeStatement,
  variable,
} from '../builders.js';
import { lastName, plainType } from '../children.js';
import type { Annotation, Expression, Item, Statement, Variable } from '../code.js';
import { forTypes, text } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';

function annotation(node: SourceNode, lower: Lowerer): Annotation {
  const items: Item[] = [];
  let name: string | undefined;
  for (const part of node.children.slice(1)) {
    const labels = node.source.text[part.end] === ':';
    if (!labels) items.push({ name, value: lower.expression(part) });
    name = labels ? part.text : undefined;
  }
  return { node, name: node.children[0]?.text ?? '', items };
}

function described(node: SourceNode, lower: Lowerer): { annotations: Annotation[]; modifiers: string[] } {
  const marks = node.child('modifiers')?.children ?? [];
  return {
    annotations: marks.filter((mark) => mark.type === 'attribute').map((mark) => annotation(mark, lower)),
    modifiers: marks.filter((mark) => mark.type !== 'attribute').map((mark) => mark.text),
  };
}

interface Binding {
  node: SourceNode;
  target: Expression;
  type?: string;
  value?: Expression;
}

/** `let a = 1, b: T`: each name is followed by its own parts. A getter of one expression is the value. */
function bindings(node: SourceNode, lower: Lowerer): Binding[] {
  const found: Binding[] = [];
  for (const part of inOrder(node)) {
    const last = found.at(-1);
    if (part.fieldName === 'name') found.push({ node: last ? part : node, target: lower.expression(part) });
    else if (last && part.type === 'type_annotation') last.type = part.children[0]?.text;
    else if (last && part.fieldName === 'value') last.value = lower.expression(part);
    else if (last && part.fieldName === 'computed_value' && isOneExpression(part)) {
      const body = lower.body(part.child('statements'));
      last.value =
        body[0]?.kind === 'return' || body[0]?.kind === 'expression'
          ? body[0].value
          : { kind: 'block', node: part, body };
    }
  }
  return found;
}

function isOneExpression(computed: SourceNode): boolean {
  const body = computed.child('statements')?.children ?? [];
  return body.length === 1 && !/^(?:switch|if|do)_/.test(body[0]?.type ?? '');
}

function accessors(node: SourceNode, lower: Lowerer): Statement[] {
  const holder = node.child('computed_property', 'willset_didset_block');
  if (!holder || (isOneExpression(holder) && node.type === 'property_declaration')) return [];
  return (holder.child('statements') ? [holder] : holder.children).map((accessor) => {
    const sets = accessor.type === 'computed_setter' || accessor.type.endsWith('set_clause');
    const body = lower.body(accessor.child('statements'));
    return functionStatement(accessor, {
      name: node.type === 'property_declaration' ? node.field('name')?.text : 'subscript',
      parameters: [
        ...parameters(node, lower),
        ...(sets ? [variable(accessor, accessor.child('simple_identifier')?.text ?? 'newValue')] : []),
      ],
      modifiers: [sets ? 'set' : 'get'],
      body: sets ? body : returningLast(body),
    });
  });
}

function parameters(owner: SourceNode, lower: Lowerer): Variable[] {
  const found: Variable[] = [];
  for (const node of owner.children) {
    const last = found.at(-1);
    if (node.fieldName === 'default_value' && last) last.value = lower.expression(node);
    if (node.type === 'parameter')
      found.push(
        variable(node, node.field('name')?.text, {
          type: node.children.at(-1)?.text,
          modifiers: node.hasToken('...') ? ['rest'] : [],
        }),
      );
  }
  return found;
}

function fieldsOf(node: SourceNode, lower: Lowerer): Variable[] {
  if (node.type === 'enum_entry') {
    // A case of a string enum stands for its own name, unless it is given another.
    const spelt = node.parent?.parent?.child('inheritance_specifier')?.text === 'String';
    return node.children.flatMap((part, at) => {
      const raw = node.children[at + 1];
      const value = raw?.fieldName === 'raw_value' ? lower.expression(raw) : spelt ? text(part, part.text) : undefined;
      return part.fieldName === 'name' ? [enumMember(part, part.text, value)] : [];
    });
  }
  if (!node.type.endsWith('property_declaration')) return [];
  const { annotations, modifiers } = described(node, lower);
  if (isConstant(node)) modifiers.push('final');
  return bindings(node, lower).map((one) =>
    variable(one.node, lastName(one.target), { annotations, modifiers, type: one.type, value: one.value }),
  );
}

const isConstant = (node: SourceNode): boolean => node.child('value_binding_pattern')?.text === 'let';

const typeDeclaration: StatementRule = (node, lower) => {
  const members = node.field('body')?.children ?? [];
  return typeStatement(node, plainType(node.field('name')?.text ?? ''), {
    form: node.hasToken('enum') ? 'enum' : node.hasToken('protocol') ? 'interface' : 'class',
    bases: node.childrenOfType('inheritance_specifier').map((base) => base.text),
    annotations: described(node, lower).annotations,
    fields: members.flatMap((one) => fieldsOf(one, lower)),
    body: members.flatMap((one) =>
      one.type.endsWith('property_declaration') ? accessors(one, lower) : lower.statement(one),
    ),
  });
};

export const declarations: Record<string, StatementRule> = {
  ...forTypes('class_declaration protocol_declaration', typeDeclaration),
  ...forTypes<StatementRule>(
    'function_declaration protocol_function_declaration init_declaration deinit_declaration',
    (node, lower) => {
      const returns = after(node, '->')?.text;
      const body = lower.body(node.field('body')?.child('statements'));
      return functionStatement(node, {
        ...described(node, lower),
        name:
          node.type === 'init_declaration'
            ? 'constructor'
            : (node.child('simple_identifier')?.text ?? node.field('name')?.text ?? 'deinit'),
        parameters: parameters(node, lower),
        returns,
        body: returns && body.length === 1 ? returningLast(body) : body,
      });
    },
  ),
  subscript_declaration: accessors,
  property_declaration: (node, lower) => [
    ...bindings(node, lower).map((one): Statement => ({ kind: 'declare', ...one, constant: isConstant(node) })),
    ...accessors(node, lower),
  ],
  import_declaration(node) {
    const module = node.child('identifier')?.text ?? '';
    return importing(node, module, module.includes('.') ? undefined : '*');
  },
};
