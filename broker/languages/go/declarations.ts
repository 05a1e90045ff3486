import type { SourceNode } from '../../syntax/source-node.js';
import { plainType } from '../children.js';
import type { Annotation, FunctionCode, Statement, TypeCode, Variable } from '../code.js';
import { decodeEscapes } from '../escapes.js';
import { text } from '../forms.js';
import type { Lowerer, StatementRule } from '../lower.js';
import { introduce, scoped } from './receiver.js';

export function stringOf(node: SourceNode): string {
  const content = node.text.slice(1, -1);
  return node.type === 'raw_string_literal' ? content : decodeEscapes(content);
}

function parametersOf(list: SourceNode | undefined, lower: Lowerer): Variable[] {
  return (list?.children ?? []).flatMap((node) => {
    const type = node.field('type')?.text;
    const modifiers = node.type === 'variadic_parameter_declaration' ? ['rest'] : [];
    const names = node.fields('name');
    if (names.length === 0) return [{ node, name: '_', type, annotations: [], modifiers }];
    for (const name of names) introduce(name, lower);
    return names.map((name) => ({ node: name, name: name.text, type, annotations: [], modifiers }));
  });
}

export const functionCode = scoped((node, lower): FunctionCode => {
  const receiver = node.field('receiver')?.children[0];
  if (receiver) lower.receiver = receiver.field('name')?.text;
  return {
    node,
    name: node.field('name')?.text,
    owner: receiver && plainType(receiver.field('type')?.text ?? ''),
    parameters: parametersOf(node.field('parameters'), lower),
    returns: node.field('result')?.text,
    annotations: [],
    modifiers: [],
    body: lower.body(node.field('body')),
  };
});

function tagsOf(node: SourceNode | undefined): Annotation[] {
  if (!node) return [];
  return Array.from(stringOf(node).matchAll(/(?:^|\s)([\w-]+):"([^"]*)"/g), ([, name = '', content = '']) => ({
    node,
    name,
    items: [{ value: text(node, content) }],
  }));
}

/** A struct written inside a field becomes a nested type with the field's name. */
function structCode(node: SourceNode, name: string, struct: SourceNode, lower: Lowerer): TypeCode {
  const type: TypeCode = { node, name, form: 'class', bases: [], annotations: [], fields: [], body: [] };
  for (const field of struct.children[0]?.children ?? []) {
    const written = field.field('type');
    const names = field.fields('name');
    if (names.length === 0 && written) type.bases.push(written.text);
    const nested = written?.type === 'struct_type';
    if (nested) type.body.push(...lower.statement(written));
    const annotations = tagsOf(field.field('tag'));
    for (const each of names) {
      type.fields.push({
        node: each,
        name: each.text,
        type: (nested ? names[0] : written)?.text,
        annotations,
        modifiers: [],
      });
    }
  }
  return type;
}

export const structStatement: StatementRule = (node, lower) => {
  const owner = node.parent ?? node;
  return { kind: 'type', node: owner, type: structCode(owner, owner.field('name')?.text ?? '', node, lower) };
};

export const typeStatement: StatementRule = (node, lower) => {
  const written = node.field('type');
  if (written?.type === 'struct_type') return lower.statement(written);
  const isInterface = written?.type === 'interface_type';
  const bases = isInterface ? written.childrenOfType('type_elem') : node.fields('type');
  const methods = isInterface ? written.childrenOfType('method_elem') : [];
  const type: TypeCode = {
    node,
    name: node.field('name')?.text ?? '',
    form: isInterface ? 'interface' : 'class',
    bases: bases.map((base) => base.text),
    annotations: [],
    fields: [],
    body: methods.map((method): Statement => ({
      kind: 'function',
      node: method,
      function: functionCode(method, lower),
    })),
  };
  return { kind: 'type', node, type };
};

/** The name that a package most likely has: `github.com/go-chi/chi/v5` gives `chi`, `stripe-go` gives `stripe`. */
function packageName(module: string): string {
  const last =
    module
      .replace(/[/.]v\d+$/, '')
      .split('/')
      .at(-1) ?? '';
  return last.replace(/^go-|[-.]go$/g, '').replaceAll('-', '');
}

export const importStatement: StatementRule = (node) => {
  const path = node.field('path');
  if (!path) return [];
  const module = stringOf(path);
  const local = node.field('name')?.text ?? packageName(module);
  const bindings = local === '_' ? [] : [{ name: '*', local: local === '.' ? '*' : local }];
  return { kind: 'import', node, import: { node, module, bindings } };
};
