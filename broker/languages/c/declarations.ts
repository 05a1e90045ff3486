import type { SourceNode } from '../../syntax/source-node.js';
import {
  assign,
  creating,
  enumMember,
  functionStatement,
  importing,
  joined,
  list,
  member,
  named,
  parameterFor,
  typeStatement,
  variable,
} from '../builders.js';
import { lastName, typePath } from '../children.js';
import type { Expression, Statement, Variable } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import { evaluated, forTypes, name, positional, self, text } from '../forms.js';
import { nothing, type Lowerer, type StatementRule } from '../lower.js';

/** Looks through pointers, references and arrays for the declared name, and for its parameters if it is a function. */
function unwrap(declarator: SourceNode | undefined): { core?: SourceNode; taken?: SourceNode } {
  let core = declarator;
  let taken: SourceNode | undefined;
  while (core?.type.endsWith('_declarator') && core.type !== 'structured_binding_declarator') {
    taken = core.type === 'parenthesized_declarator' ? undefined : (core.field('parameters') ?? taken);
    core = core.field('declarator') ?? core.children.find((child) => !child.fieldName);
  }
  return { core, taken };
}

export function targetOf(parent: SourceNode, declarator: SourceNode | undefined, lower: Lowerer): Expression {
  const { core } = unwrap(declarator);
  if (core?.type === 'structured_binding_declarator') return list(core, core.children.map(name));
  return core ? lower.expression(core) : nothing(parent);
}

export function typeOf(node: SourceNode): string | undefined {
  const type = node.field('type');
  if (type?.type === 'placeholder_type_specifier') return undefined;
  return type?.type.endsWith('_specifier') && type.type !== 'sized_type_specifier'
    ? type.field('name')?.text
    : type?.text;
}

export function parameters(declarator: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (unwrap(declarator).taken?.children ?? [])
    .filter((node) => node.text !== 'void')
    .map((node) =>
      node.field('declarator')
        ? parameterFor(targetOf(node, node.field('declarator'), lower), {
            type: typeOf(node),
            value: lower.optional(node.field('default_value')),
          })
        : variable(node, '', { type: typeOf(node), modifiers: node.text === '...' ? ['rest'] : [] }),
    );
}

const modifiersOf = (node: SourceNode): string[] =>
  node.childrenOfType('storage_class_specifier', 'type_qualifier').map((mark) => mark.text);

function constructed(node: SourceNode, type: string | undefined, given: Expression[]): Expression {
  return creating(
    node,
    typePath(type ?? '').join('.'),
    given.map((value) => ({ value })),
  );
}

const declaration: StatementRule = (node, lower) => {
  const type = typeOf(node);
  const declared = node.fields('declarator').flatMap((declarator): Statement[] => {
    const { taken } = unwrap(declarator);
    // Inside a function, `T a(b);` makes an object, although it reads like a prototype.
    if (taken && node.parent?.type !== 'compound_statement') return [];
    const written = declarator.field('value') ?? node.field('value');
    let value: Expression | undefined;
    if (taken)
      value = constructed(
        declarator,
        type,
        taken.children.map((one) => named(one, one.text)),
      );
    else if (
      written?.type === 'argument_list' ||
      (written?.type === 'initializer_list' && /string(?:_view)?$/.test(type ?? ''))
    )
      value = constructed(
        declarator,
        type,
        written.children.map((one) => lower.expression(one)),
      );
    else if (written) value = lower.expression(written);
    else if (/string(?:stream)?$/.test(type ?? '') && !modifiersOf(node).includes('extern'))
      value = constructed(declarator, type, []);
    const target = targetOf(node, declarator, lower);
    if (target.kind === 'member' && value) return [evaluated(assign(declarator, target, value))];
    return [
      { kind: 'declare', node: declarator, target, type, value, constant: modifiersOf(node).includes('constexpr') },
    ];
  });
  return [...(node.field('type')?.field('body') ? lower.statement(node.field('type')) : []), ...declared];
};

const functionDefinition: StatementRule = (node, lower) => {
  const declarator = node.field('declarator');
  const path = unwrap(declarator).core?.text.split('::') ?? [];
  const [written, owner] = [path.at(-1), path.at(-2)?.replace(/<[^]*/, '')];
  const initializers = node.child('field_initializer_list')?.children.map((one) => {
    const items = positional(one.children[1]?.children, lower);
    const value: Expression = items.length === 1 && items[0] ? items[0].value : { kind: 'list', node: one, items };
    return evaluated(assign(one, member(one, self(one), one.children[0]?.text), value));
  });
  return functionStatement(node, {
    name:
      written === (owner ?? node.parent?.parent?.field('name')?.text) && !node.field('type') ? 'constructor' : written,
    owner,
    parameters: parameters(declarator, lower),
    returns: typeOf(node),
    modifiers: modifiersOf(node),
    body: [...(initializers ?? []), ...lower.body(node.field('body') ?? node.child('try_statement'))],
  });
};

function fieldsOf(node: SourceNode, lower: Lowerer): Variable[] {
  if (node.type === 'enumerator')
    return [enumMember(node, node.field('name')?.text, lower.optional(node.field('value')))];
  if (node.type !== 'field_declaration') return [];
  return node.children.flatMap((declarator, at) => {
    if (declarator.fieldName !== 'declarator' || unwrap(declarator).taken) return [];
    const next = node.children[at + 1];
    const value = next?.fieldName === 'default_value' ? lower.expression(next) : undefined;
    return [
      variable(declarator, lastName(targetOf(node, declarator, lower)), {
        type: typeOf(node),
        modifiers: modifiersOf(node),
        value,
      }),
    ];
  });
}

const typeSpecifier: StatementRule = (node, lower) => {
  const members = node.field('body')?.children;
  if (!members) return [];
  const alias = node.parent?.type === 'type_definition' ? unwrap(node.parent.field('declarator')).core : undefined;
  return typeStatement(node, (alias ?? node.field('name'))?.text, {
    form: node.type === 'enum_specifier' ? 'enum' : 'class',
    bases:
      node
        .child('base_class_clause')
        ?.children.flatMap((base) => (base.type === 'access_specifier' ? [] : [base.text])) ?? [],
    fields: members.flatMap((one) => fieldsOf(one, lower)),
    body: lower.statements(members),
  });
};

/** The grammar leaves a macro's body as text. Strings and names that follow each other are read from it. */
const definition: StatementRule = (node, lower) => {
  const body = node.field('value');
  if (!body) return [];
  const parts: Expression[] = [];
  for (const [token, content] of body.text.matchAll(/(?:L|u8)?"((?:[^"\\]|\\[^])*)"?|\/[/*]|\w+|[^\s\\()]/g)) {
    if (token === '//' || token === '/*') break;
    if (content !== undefined) parts.push(text(body, decodeEscapes(content)));
    else if (/^\d/.test(token)) parts.push({ kind: 'literal', node: body, text: token });
    else parts.push(/^\w/.test(token) ? named(body, token) : nothing(body));
  }
  const value = parts.length === 1 ? parts[0] : joined(body, parts);
  return { kind: 'declare', node, target: lower.field(node, 'name'), value, constant: true };
};

export const declarations: Record<string, StatementRule> = {
  declaration,
  function_definition: functionDefinition,
  ...forTypes('struct_specifier class_specifier union_specifier enum_specifier', typeSpecifier),
  ...forTypes<StatementRule>('type_definition field_declaration', (node, lower) =>
    node.field('type')?.field('body') ? lower.statement(node.field('type')) : [],
  ),
  preproc_def: definition,
  preproc_include(node) {
    const path = node.field('path')?.text ?? '';
    const module =
      path.startsWith('"') && !/[/]/.test(path) ? `./${path.slice(1, -1)}` : path.replace(/^["<]|[">]$/g, '');
    return importing(node, module, '*');
  },
};
