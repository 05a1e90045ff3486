import { plainType } from '../../languages/children.js';
import type { Expression, Variable } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Bindings } from '../code/bindings.js';
import type { Origins } from '../code/origin.js';
import type { Binding, Scope, Write } from '../code/scope.js';
import { concatenate, only, type Reference, type Value } from '../value.js';
import { clientAt } from './clients.js';
import type { Evaluator } from './evaluator.js';
import { anyEntry } from './idioms.js';
import { injected, readsEnvironment, settingsPrefix } from './injection.js';
import { either, isOpaque, NONE, opaque, optionsOf, orElse, text, textOf, type Known } from './known.js';
import { urlPartNamed, withPart } from './urls.js';
import { reaching, type Use } from './writes.js';

const PLAIN_TYPE =
  /^(?:[Ss]tring|str|char|CharSequence|u?int\d*|Int|Integer|[Ll]ong|number|bool|[Bb]oolean|var|val|auto|const|any|Object|List|Map|map|UR[IL]|Uri)$/;
const WRAPPER = /^(?:IOptions\w*|Optional|Readonly|Arc|Box)[<[](.+)[>\]]$/;

function outside(path: string[], module?: string): Extract<Known, { kind: 'outside' }> {
  return { kind: 'outside', reference: { kind: 'reference', path, ...(module !== undefined && { module }) } };
}

/** What names and members hold. */
export class Names {
  private readonly textOfExpression = (expression: Expression): Value => textOf(this.evaluator.evaluate(expression));

  constructor(
    private readonly language: Language,
    private readonly bindings: Bindings,
    private readonly origins: Origins,
    private readonly evaluator: Evaluator,
  ) {}

  /** A name, `self` or a field of `self`, where it is used. */
  use(expression: Expression): Known {
    const scope = this.bindings.scopeOf(expression.kind === 'member' ? expression.object : expression);
    const binding = this.bindings.of(expression);
    if (binding) return this.read(binding, { at: expression.node.start, scope });
    const members = this.bindings.selfOf(expression);
    if (expression.kind === 'name') return this.free(expression.name, members);
    return members ? { kind: 'object', members } : opaque();
  }

  /** What a name holds at a use, or else once its file has run. */
  read(binding: Binding, use?: Use, prefix?: string): Known {
    const { declared, name } = binding;
    if (declared?.kind === 'function') {
      const [code] = declared.overloads;
      const isGetter =
        code?.modifiers.includes('get') || code?.annotations.some((mark) => mark.name.endsWith('property'));
      return code && isGetter ? this.evaluator.invoke(code, []) : declared;
    }
    if (declared?.kind === 'type') return { kind: 'object', members: declared.members };
    if (declared?.kind === 'import')
      return outside(declared.name === '*' ? [] : [declared.name], declared.import.module);

    const { writes, start } = reaching(binding, use);
    const given = start === 'declared' && declared ? injected(declared.variable, this.textOfExpression) : undefined;
    let known =
      start === 'cut' ? opaque(name) : given ? text(given) : start === 'declared' ? this.passed(binding) : NONE;
    for (const { write, certain } of given && declared?.kind === 'field' ? [] : writes) {
      const next = this.written(known, write);
      known = certain || write.members || isUnset(known) ? next : this.merged(known, next);
    }
    if (declared?.kind === 'field' && !given && start !== 'overwritten')
      known = this.bound(binding, declared.variable, known, prefix);
    if (known.kind === 'none' && /Builder|Buffer/.test(binding.type ?? '')) return text([]);
    const isVague = known.kind === 'none' || isOpaque(known) || (known.kind === 'outside' && known.hint !== undefined);
    return isVague ? (this.instance(binding.type, name) ?? named(known, name)) : known;
  }

  member(object: Known, name: string): Known {
    if (object.kind === 'choice') return either(object.options.map((option) => this.evaluator.member(option, name)));
    if (object.kind === 'object') return this.ofObject(object, name);
    if (object.kind === 'record') return this.ofRecord(object, name);
    if (this.language.strings.sameText?.includes(name)) return object;
    if (object.kind === 'list')
      return (/^\d+$/.test(name) ? object.items[Number(name)]?.() : undefined) ?? opaque(name);
    if (object.kind === 'outside') {
      const { module, path, wildcards } = object.reference;
      const key = this.keyIn([...(module?.split(/[./:]/).slice(-1) ?? []), ...path], name);
      if (key || path.length > 8) return key ?? opaque(name);
      const reference: Reference = { ...outside([...path, name], module).reference, ...(wildcards && { wildcards }) };
      return { kind: 'outside', reference };
    }
    const section = object.kind === 'text' ? only(object.value, 'setting') : undefined;
    return section ? text([{ kind: 'setting', key: `${section.key}.${name}` }]) : opaque(name);
  }

  /** The variable or setting `name`, if these names spell the environment or the settings. */
  keyIn(names: string[], name: string): Known | undefined {
    const dotted = `.${names.join('.')}`;
    const { environments, settings } = this.language.strings;
    if (environments?.some((object) => dotted.endsWith(`.${object}`))) return text([{ kind: 'variable', name }]);
    return settings?.some((object) => dotted.endsWith(`.${object}`))
      ? text([{ kind: 'setting', key: name }])
      : undefined;
  }

  /** Some value of a declared type, whose fields may still be known. */
  instance(type: string | undefined, hint: string, prefix?: string): Known | undefined {
    if (!type || type.includes('[]') || PLAIN_TYPE.test(plainType(type))) return undefined;
    const { module, path, local } = this.origins.ofType(WRAPPER.exec(type)?.[1] ?? type);
    const members = local ? this.bindings.types.get(path.at(-1) ?? '') : undefined;
    return members ? { kind: 'object', members, prefix, hint } : { ...outside(path, module), hint };
  }

  private free(name: string, members: Scope | undefined): Known {
    if (this.language.strings.freeNamesAreVariables) return text([{ kind: 'variable', name }]);
    if (this.language.builtins?.has(name)) return opaque();
    if (/^[A-Z][a-z]/.test(name) && this.language.bareMembers) return outside([name]);
    const wildcards = this.bindings.imports
      .filter(
        ({ module, bindings }) =>
          bindings[0]?.local === '*' && (!this.language.bareMembers || /\.[A-Z]\w*$/.test(module)),
      )
      .map(({ module }) => module);
    if (wildcards.length > 0)
      return { kind: 'outside', reference: { kind: 'reference', path: [name], wildcards: wildcards.slice(0, 8) } };
    const isInherited =
      this.language.bareMembers && this.language.grammar === 'java' && members?.owner?.type?.bases.length;
    return isInherited ? this.evaluator.member({ kind: 'object', members }, name) : outside([name]);
  }

  private passed({ declared, name, type, passed }: Binding): Known {
    // A script's `URL=${URL:-default}` reads the environment before it assigns.
    if (!declared && this.language.strings.freeNamesAreVariables && /^[A-Z]/.test(name))
      return this.free(name, undefined);
    if (declared?.kind !== 'parameter') return NONE;
    const { variable, path, fallback } = declared;
    const given = [...(variable.value ? [variable.value] : []), ...(passed?.slice(0, 16) ?? [])];
    const whole =
      this.evaluator.argumentFor(variable) ??
      (given.length > 0 ? either(given.map((value) => this.evaluator.evaluate(value))) : undefined);
    const known = this.taken(whole ?? this.instance(variable.type, name) ?? opaque(name), path, fallback);
    return known.kind === 'none' ? (this.instance(type, name) ?? opaque(name)) : known;
  }

  /** The part of a value that a pattern takes. */
  private taken(whole: Known, path: string[], fallback: Expression | undefined): Known {
    // The first of several results is the value, as in `address, err := parse(text)`.
    const part = path.reduce(
      (known, key) => (key === '0' && optionsOf(known)[0]?.kind !== 'list' ? known : this.evaluator.member(known, key)),
      whole,
    );
    if (!fallback) return part;
    return orElse(isOpaque(part) ? NONE : part, this.evaluator.evaluate(fallback));
  }

  private written(before: Known, write: Write): Known {
    const { how, value, path, fallback, members } = write;
    if (members) {
      const earlier = how === 'set' ? NONE : members.reduce((known, key) => this.evaluator.member(known, key), before);
      return changed(before, members, this.written(earlier, { ...write, members: undefined }));
    }
    if (how === 'change') return this.evaluator.evaluate(value);
    const whole = this.evaluator.evaluate(value);
    const known = this.taken(how === 'each' ? anyEntry(whole) : whole, path, fallback);
    if (how === 'default') return orElse(before, known);
    if (how !== 'add') return known;
    if (before.kind !== 'list') return text(concatenate(before.kind === 'none' ? [] : textOf(before), textOf(known)));
    return { kind: 'list', items: [...before.items, ...(known.kind === 'list' ? known.items : [() => known])] };
  }

  /** After `if (!url) url = 'default'`, a variable that `url` was read from has that default. */
  private merged(before: Known, next: Known): Known {
    const key = before.kind === 'text' ? (only(before.value, 'variable') ?? only(before.value, 'setting')) : undefined;
    const isPlain = next.kind === 'text' && next.value.every((part) => typeof part === 'string');
    return key && !key.fallback && isPlain ? orElse(before, next) : either([before, next]);
  }

  /** A field of a class that settings are bound to. */
  private bound({ scope, name, type }: Binding, { modifiers }: Variable, known: Known, outer?: string): Known {
    const owner = scope.owner?.type;
    const isConstant = modifiers.some((word) => /^(?:static|const|final|readonly)$/.test(word));
    const initial = either(optionsOf(known).filter((option) => !isOpaque(option) && !isUnset(option)));
    if (readsEnvironment(owner)) return orElse(text([{ kind: 'variable', name: name.toUpperCase() }]), initial);
    const prefix = outer ?? settingsPrefix(owner, this.textOfExpression);
    if (prefix === undefined || modifiers.includes('static')) return isUnset(known) && !isConstant ? NONE : known;
    const key = `${prefix}.${name}`;
    const nested = this.instance(type, name, key);
    return nested?.kind === 'object'
      ? nested
      : orElse(text([{ kind: 'setting', key }]), initial.kind === 'text' ? initial : NONE);
  }

  private ofObject({ members, prefix }: Extract<Known, { kind: 'object' }>, name: string): Known {
    const field = /^get[A-Z]/.test(name) ? name.charAt(3).toLowerCase() + name.slice(4) : name;
    const [method, property] = [name, field].map((one) => this.bindings.member(members, one));
    const binding = prefix !== undefined ? (property ?? method) : (method ?? property);
    if (binding) return this.read(binding, undefined, prefix);
    const owner = members.owner?.type;
    // In Go a type's other methods and its fields may lie in a neighbouring file.
    const base =
      this.language.sees === 'folder' && owner?.fields.length === 0
        ? outside([owner.name])
        : this.instance(owner?.bases[0], name);
    return base?.kind === 'outside' ? this.evaluator.member(base, name) : opaque(name);
  }

  private ofRecord(record: Extract<Known, { kind: 'record' }>, name: string): Known {
    const field = record.fields.get(name);
    if (field) return field();
    if (this.language.strings.sameText?.includes(name)) return record;
    const type = this.instance(record.type, name);
    // Another file's record may or may not have the field, so what it would override stays possible.
    const found: Known[] = [];
    for (const other of [...record.rest, ...(type ? [() => type] : [])]) {
      const member = this.evaluator.member(other(), name);
      if (isOpaque(member)) continue;
      found.push(member);
      if (member.kind !== 'outside') break;
    }
    return found.length > 0 ? either(found) : opaque(name);
  }
}

function isUnset(known: Known): boolean {
  return known.kind === 'none' || (known.kind === 'text' && known.value.length === 0);
}

/** Keeps a parameter's position, and otherwise lets the variable's name be the hint. */
function named(known: Known, hint: string): Known {
  if (known.kind === 'outside') return { ...known, hint };
  return known.kind === 'text' && only(known.value, 'unknown')?.parameter !== undefined ? known : opaque(hint);
}

/** A value after `value.a.b = entry`. */
function changed(before: Known, [name, ...deeper]: string[], entry: Known): Known {
  if (name === undefined) return entry;
  if (name === 'BaseAddress' || [name, ...deeper].join('.') === 'defaults.baseURL') return clientAt(() => entry);
  const part = urlPartNamed(name);
  const isUrl =
    before.kind === 'text' && before.value.some((piece) => typeof piece === 'string' || piece.kind !== 'unknown');
  if (isUrl) return part ? text(withPart(before.value, part, textOf(entry))) : before;
  const record = before.kind === 'record' ? before : undefined;
  const fields = new Map(record?.fields);
  const earlier = fields.get(name);
  fields.set(name, () => changed(deeper.length > 0 ? (earlier?.() ?? NONE) : NONE, deeper, entry));
  const type = record?.type ?? (before.kind === 'outside' ? before.reference.path.at(-1) : undefined);
  return { kind: 'record', type, fields, rest: record?.rest ?? (before.kind === 'none' ? [] : [() => before]) };
}
