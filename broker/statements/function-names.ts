import { pathOf } from '../languages/children.js';
import type { Expression, FunctionCode } from '../languages/code.js';
import type { Routine } from './graph.js';

/** How deep in records and wrapping calls a function is still named after them. */
const MAX_DEPTH = 3;

/**
 * The path by which a function is called: its own name, or for a lambda the variable, member and keys that it is
 * stored in. `User.create = async () => {}` gives `['User', 'create']`.
 */
export function nameOf(routine: Routine): string[] | undefined {
  const { function: code, host } = routine;
  if (!code || !host) return undefined;
  for (const { binding, path, given, point } of host.definitions) {
    const keys = given.kind === 'value' && point === host ? keysTo(code, given.value, 0) : undefined;
    if (keys) return [...(binding.kind === 'self' ? [] : [binding.name]), ...path, ...keys];
  }
  return code.name === undefined ? undefined : [code.name];
}

function keysTo(code: FunctionCode, value: Expression, depth: number): string[] | undefined {
  if (value.kind === 'function') return value.function === code ? [] : undefined;
  if (depth >= MAX_DEPTH) return undefined;
  if (value.kind === 'record') {
    const item = value.items.find(({ value: { node } }) => node.start <= code.node.start && code.node.end <= node.end);
    const keys = item && keysTo(code, item.value, depth + 1);
    return keys && item.name !== undefined ? [item.name, ...keys] : undefined;
  }
  // A wrapper such as `catchAsync(async () => {})` stands for the function that it is given.
  const wraps = value.kind === 'call' && pathOf(value.callee)?.length === 1 && !value.creates;
  return wraps && value.items[0] ? keysTo(code, value.items[0].value, depth + 1) : undefined;
}
