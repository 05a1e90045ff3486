// Fields and parameters that a framework fills from the environment or the settings.
import { valueOfText } from '../../formats/documents/placeholders.js';
import { itemAt, itemNamed, plainType } from '../../languages/children.js';
import type { Annotation, Expression, TypeCode, Variable } from '../../languages/code.js';
import { mapParts, plainText, type Value } from '../value.js';

type Read = (expression: Expression) => Value;

function argument(annotation: Annotation | undefined, read: Read, ...names: string[]): string | undefined {
  const found = annotation && (itemNamed(annotation.items, ...names) ?? itemAt(annotation.items, 0));
  return found && plainText(read(found));
}

function marked(annotations: readonly Annotation[], ...names: string[]): Annotation | undefined {
  return annotations.find(({ name }) => names.includes(name.slice(name.search(/\w*$/))));
}

/** Opens Spring's `${key:default}` in a value's text. */
export function withPlaceholders(value: Value): Value {
  return mapParts(value, (part) => (typeof part === 'string' && part.includes('${') ? valueOfText(part) : [part]));
}

/** What the variable's own annotations or tags give it. */
export function injected({ annotations }: Variable, read: Read): Value | undefined {
  if (annotations.length === 0) return undefined;
  const spring = marked(annotations, 'Value')?.items[0];
  if (spring) return withPlaceholders(read(spring.value));

  const property = marked(annotations, 'ConfigProperty', 'Property');
  const key = argument(property, read, 'name');
  if (property && key) {
    const fallback = itemNamed(property.items, 'defaultValue');
    return [{ kind: 'setting', key, ...(fallback && { fallback: read(fallback) }) }];
  }

  const [name, ...options] = argument(marked(annotations, 'env', 'envconfig'), read)?.split(',') ?? [];
  const fallback =
    options
      .find((option) => option.trim().startsWith('default='))
      ?.trim()
      .slice('default='.length) ??
    argument(
      annotations.find((tag) => /^(?:envDefault|env-default|default)$/.test(tag.name)),
      read,
    );
  if (name) return [{ kind: 'variable', name, ...(fallback && { fallback: [fallback] }) }];
  return fallback ? [fallback] : undefined;
}

/** The key under which settings are bound to a type's fields. */
export function settingsPrefix(type: TypeCode | undefined, read: Read): string | undefined {
  return argument(marked(type?.annotations ?? [], 'ConfigurationProperties', 'ConfigMapping'), read, 'prefix', 'value');
}

/** Pydantic reads each field of a settings class from the variable of its name. */
export function readsEnvironment(type: TypeCode | undefined): boolean {
  return type?.bases.some((base) => plainType(base) === 'BaseSettings') ?? false;
}
