/** A value in short: `$NAME` a variable, `#key` a setting, `@name` a reference, `*` unknown, `(a|b)` a choice. */
export function show(value) {
  return value.map(showPart).join('');
}

function showPart(part) {
  if (typeof part === 'string') return part;
  if (part.kind === 'unknown') return '*';
  if (part.kind === 'choice') return `(${part.options.map(show).join('|')})`;
  if (part.kind === 'reference') return `{@${[part.module ?? [], part.path].flat().join('.')}}`;
  const name = part.kind === 'variable' ? `$${part.name}` : `#${part.key}`;
  return `{${name}${part.fallback ? `:${show(part.fallback)}` : ''}}`;
}
