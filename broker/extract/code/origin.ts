import { typePath } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import { idiomOf } from '../values/idiom-table.js';
import type { Bindings } from './bindings.js';
import type { Binding, Scope, Write } from './scope.js';

/** Where something comes from. After `const api = axios.create()`, `api.get` is `axios` and `['create', 'get']`. */
export interface Origin {
  /** As imported. Absent for a name that no import binds: a global, a neighbour's, or one from a wildcard. */
  module?: string;
  /** The names that lead from there, through calls, variables and declared types. */
  path: string[];
  /** The path starts at a type or function of this file. */
  local?: boolean;
}

const MAX_STEPS = 60;
const INFERRED = /^(?:var|val|auto|let|dynamic|any|unknown|Object|object)$/;

export class Origins {
  private steps = 0;

  constructor(
    private readonly language: Language,
    private readonly bindings: Bindings,
  ) {}

  of(expression: Expression): Origin | undefined {
    this.steps = 0;
    return this.follow(expression);
  }

  ofType(type: string): Origin {
    const [first = '', ...rest] = typePath(type);
    const declared = this.bindings.file.names.get(first)?.declared;
    if (declared?.kind === 'import') return extend(importOrigin(declared.import.module, declared.name), rest);
    return { path: [first, ...rest], ...(this.bindings.types.has(first) && { local: true }) };
  }

  definitionOf(expression: Expression): Expression {
    let found = expression;
    for (let step = 0; step < 8; step++) {
      const write = settings(this.bindings.of(found), found)[0];
      if (!write || write.path.some((key) => key !== '0')) break;
      found = write.value;
    }
    return found;
  }

  private follow(expression: Expression): Origin | undefined {
    if (this.steps++ > MAX_STEPS) return undefined;
    switch (expression.kind) {
      case 'name': {
        const binding = this.bindings.of(expression);
        return binding ? this.ofBinding(binding, expression) : { path: [expression.name] };
      }
      case 'self': {
        const name = this.bindings.selfOf(expression)?.owner?.type?.name;
        return name ? { path: [name], local: true } : undefined;
      }
      case 'member':
        return this.ofMember(expression);
      case 'index':
        return this.follow(expression.object);
      case 'call': {
        const module = expression.items[0]?.value;
        const isImport = module?.kind === 'text' && idiomOf(this.language, expression)?.idiom === 'import';
        return isImport ? { module: module.text, path: [] } : this.ofResult(expression.callee);
      }
      case 'record':
        return expression.type === undefined ? undefined : this.ofType(expression.type);
      case 'assign':
        return this.follow(expression.value);
      case 'choice':
        return this.first(expression.options, (option) => this.follow(option));
      default:
        return undefined;
    }
  }

  private ofMember(member: Extract<Expression, { kind: 'member' }>): Origin | undefined {
    const own = this.bindings.of(member);
    if (own) return this.ofBinding(own, member);
    const object = this.follow(member.object);
    const field = object?.local ? this.bindings.member(this.typeAt(object), member.name) : undefined;
    return (field && this.ofBinding(field, member)) ?? (object && extend(object, [member.name]));
  }

  private typeAt({ path }: Origin): Scope | undefined {
    return this.bindings.types.get(path.at(-1) ?? '');
  }

  /** A function of this file gives what it declares, or what it returns. */
  private ofResult(callee: Expression): Origin | undefined {
    const declared = this.bindings.of(callee)?.declared;
    const code = declared?.kind === 'function' ? declared.overloads[0] : undefined;
    if (code?.returns) return this.ofType(code.returns);
    const last = code?.body.at(-1);
    return (last?.kind === 'return' && last.value ? this.follow(last.value) : undefined) ?? this.follow(callee);
  }

  private ofBinding(binding: Binding, use: Expression): Origin | undefined {
    const { declared, type } = binding;
    if (declared?.kind === 'import') return importOrigin(declared.import.module, declared.name);
    if (declared?.kind === 'function' || declared?.kind === 'type') {
      const owner = declared.kind === 'function' ? binding.scope.owner?.type?.name : undefined;
      return { path: owner ? [owner, binding.name] : [binding.name], local: true };
    }
    if (type && !INFERRED.test(type)) return this.ofType(type);
    return this.first(settings(binding, use), ({ value, path }) => {
      const origin = this.follow(value.kind === 'list' ? (value.items[Number(path[0])]?.value ?? value) : value);
      return (
        origin &&
        extend(
          origin,
          path.filter((key) => !/^\d/.test(key)),
        )
      );
    });
  }

  private first<Each>(list: readonly Each[], find: (each: Each) => Origin | undefined): Origin | undefined {
    for (const each of list) {
      const origin = find(each);
      if (origin) return origin;
    }
    return undefined;
  }
}

/** The writes that give a name a whole value: those before the use, the latest first, and then the others. */
function settings(binding: Binding | undefined, use: Expression): Write[] {
  const writes = (binding?.writes ?? [])
    .slice(0, 200)
    .filter(({ how, members, value }) => (how === 'set' || how === 'default') && !members && value.kind !== 'literal');
  const isEarlier = ({ from }: Write): boolean => from <= use.node.start;
  const isAround = ({ value }: Write): boolean => value.node.start <= use.node.start && use.node.end <= value.node.end;
  return [...writes.filter(isEarlier).reverse(), ...writes.filter((write) => !isEarlier(write) && !isAround(write))];
}

function importOrigin(module: string, name: string): Origin {
  return { module, path: name === '*' || name === 'default' ? [] : [name] };
}

function extend(origin: Origin, names: string[]): Origin {
  return { ...origin, path: [...origin.path, ...names] };
}
