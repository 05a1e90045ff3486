// Works out what is done with a string from the code around it.
import { lastName } from '../../languages/children.js';
import type { Expression, Item } from '../../languages/code.js';
import type { Code, Parent } from '../code/detector.js';
import { spellings } from '../value.js';
import { idiomOf, tailOf, type Call } from '../values/idiom-table.js';
import { actionOf } from './calls.js';
import type { Use } from './fact.js';

export interface Usage {
  use: Use;
  names: string[];
  client?: string;
  /** The variable, field or function that holds the string itself. */
  holder?: string;
}

const MAX_NAMES = 4;
const URL_KEY = /^(?:url|uri|base_?(?:url|uri)|prefixurl|endpoint|host|hostname|target|address|addr)$/i;
/** Methods, protocols, flags and Swift's argument labels say nothing of what an address is for. */
const NO_NAME = /^(?:GET|POST|PUT|PATCH|DELETE|HEAD|tcp\d?|udp|-.*|string|with)$/i;
const COMPARISON = /^(?:[!=]==?|<>|in|not in|is|is not|[=!]~)$/;
const LOADING_TAGS = /^<(?:script|iframe|form|embed|object|frame)>$/i;
const PICTURE_TAGS = /^<(?:img|image|video|audio|source|avatar)>$/i;

/** Whether `parent` builds a longer string from `child`. */
export function buildsOn(parent: Parent, child: Expression, code: Code): parent is Expression {
  switch (parent.kind) {
    case 'join':
      return true;
    case 'choice':
      return parent.test !== child;
    case 'member':
      return code.language.strings.sameText?.includes(parent.name) === true;
    case 'record':
      return /^(?:url\.URL|UriBuilder)$/.test(parent.type ?? '');
    case 'call': {
      const found = idiomOf(code.language, parent);
      if (!found || /^(?:import|define|pairs|list|get)$/.test(found.idiom)) return false;
      if (parent.callee === child) return true;
      const position = found.operands.findIndex(({ value }) => value === child);
      // What is cut out of a text is not part of the result.
      return !(/^(?:replace|strip-|trim)/.test(found.idiom) && position === 1);
    }
    default:
      return false;
  }
}

/** An argument's keyword, or the key before it, as in `put("url", value)`. */
function keyOf(items: readonly Item[], child: Parent): string | undefined {
  const at = items.findIndex(({ value }) => value === child);
  const before = items[at - 1]?.value;
  return items[at]?.name ?? (before?.kind === 'text' && /^[\w.:-]{1,60}$/.test(before.text) ? before.text : undefined);
}

function targetNames(target: Expression): string[] {
  if (target.kind === 'index')
    return [...(target.key.kind === 'text' ? [target.key.text] : []), ...targetNames(target.object)];
  if (target.kind === 'member') return [target.name, ...targetNames(target.object)];
  const first = target.kind === 'list' ? target.items[0]?.value : undefined;
  return first ? targetNames(first) : [lastName(target) ?? []].flat();
}

function useInTag(type: string, attribute: string | undefined, items: readonly Item[]): Use | undefined {
  if (attribute === undefined) return 'link';
  if (/^(?:src|action|data)$/.test(attribute)) return LOADING_TAGS.test(type) ? 'load' : 'image';
  if (PICTURE_TAGS.test(type)) return 'image';
  if (attribute !== 'href' && attribute !== 'to') return undefined;
  const relation = items.find(({ name }) => name === 'rel')?.value;
  return type === '<link>' && relation?.kind === 'text' && /stylesheet|preload/.test(relation.text) ? 'load' : 'link';
}

function useInCall(call: Call, names: string[], isInRecord: boolean, code: Code): Omit<Usage, 'names'> {
  const action = actionOf(call, code);
  if (action === 'compare') return { use: isInRecord ? 'kept' : 'name' };
  if (action === 'show') return { use: 'link' };
  const client = code.originOf(call.callee)?.module;
  // Headers and bodies hold addresses too, and those are not where the request goes.
  const isDestination = names.length === 0 || (names.length === 1 && URL_KEY.test(names[0] ?? ''));
  // `get('mail.app')` looks a key up, so a wrapper counts only when it is given a URL.
  const hasUrl = (): boolean =>
    call.items.some(({ value }) => spellings(code.valueOf(value), '').some((text) => text.includes('://')));
  const isSent = isDestination && action !== 'other' && (action !== 'wrap' || isInRecord || hasUrl());
  return { use: isSent ? 'call' : 'passed', ...(client && { client }) };
}

/** What is done with `subject`, which lies directly inside the last of `parents`. */
export function usageOf(subject: Expression, parents: readonly Parent[], code: Code): Usage {
  const names: string[] = [];
  let isInRecord = false;
  let child: Parent = subject;
  const done = (use: Use, ...more: (string | undefined)[]): Usage => ({
    use,
    names: [...names, ...more.flatMap((name) => name ?? [])].slice(0, MAX_NAMES),
  });
  const held = (...holders: (string | undefined)[]): Usage => {
    const holder = isInRecord ? names[0] : holders[0];
    return { ...done('kept', ...holders), ...(holder && { holder }) };
  };

  for (const parent of parents.toReversed()) {
    switch (parent.kind) {
      case 'record': {
        const key = parent.items.find(({ value }) => value === child)?.name;
        const use = parent.type?.startsWith('<') ? useInTag(parent.type, key, parent.items) : undefined;
        if (use) return done(use, key);
        names.push(...[key, parent.type].flatMap((name) => name ?? []));
        isInRecord = true;
        break;
      }
      case 'call': {
        const [method, receiver] = tailOf(parent.callee).toReversed();
        if (parent.callee === child) {
          const action = actionOf(parent, code);
          if (action === 'other' || action === 'wrap') break;
          return done(action === 'compare' ? 'name' : action === 'show' ? 'link' : 'call');
        }
        const idiom = idiomOf(code.language, parent)?.idiom;
        const key = keyOf(parent.items, child);
        if (idiom === 'define') return held(key);
        if (idiom === 'replace' || idiom?.startsWith('strip-')) return done('name');
        if (key && !NO_NAME.test(key)) names.push(key);
        if (idiom && idiom !== 'get') break;
        const usage = useInCall(parent, names, isInRecord, code);
        return { ...done(usage.use, method, receiver), ...usage };
      }
      case 'operation':
        if (COMPARISON.test(parent.operator)) return done('name');
        break;
      case 'index':
        if (parent.key === child) return done('name');
        break;
      case 'choice':
        if (parent.test === child) return done('name');
        break;
      case 'assign': {
        if (parent.target === child) return done('name');
        const [name, owner] = targetNames(parent.target);
        if (name === 'src' && !isInRecord)
          return done(/img|image|avatar|icon|logo/i.test(owner ?? '') ? 'image' : 'load', name);
        if (!isInRecord && /^(?:\w+\.BaseAddress|defaults\.baseURL)$/.test(`${owner}.${name}`))
          return done('call', name);
        return held(name, owner);
      }
      case 'declare':
        return held(...targetNames(parent.target));
      case 'field':
      case 'parameter':
        return held(parent.variable.name, code.type?.name);
      case 'annotation': {
        const { name, items } = parent.annotation;
        const key = keyOf(items, child);
        if (/Client$|^(?:Http|Get|Post)Exchange$|^(?:GET|POST|PUT|DELETE)$/.test(name)) return done('call', key, name);
        // These give a field its default, so the field says what it is for.
        if (/^(?:Value|ConfigProperty|DefaultValue|envDefault|default|env)$/.test(name)) break;
        return done('name', key, name);
      }
      case 'return':
        return held(code.function?.name, code.type?.name);
      case 'throw':
        return done('link');
      case 'switch':
      case 'if':
        return done('name');
      case 'list':
      case 'member':
      case 'join':
      case 'block':
        break;
      default:
        return done('kept');
    }
    child = parent;
  }
  return done('kept');
}
