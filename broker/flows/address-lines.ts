// Finds the lines that a request's address may be written on. Addresses were judged by line before flows begin.
import type { Linker } from '../statements/summary/linker.js';
import type { CallTerm, Ref } from '../statements/summary/summary.js';
import type { Foreign, Unit } from '../statements/summary/things.js';
import { parameterFor, type Frame } from './frame.js';
import type { Place } from './sources.js';

const MAX_TERMS = 150;
const ADDRESS_KEY = /^(?:base_?)?ur[il]$|^(?:host(?:name)?|endpoint|prefixUrl|BaseAddress|RequestUri)$/i;
/** Calls whose arguments are what is sent, and not where. */
const CARRIES_BODY = /body|header|json|form|entity|content|auth|param/i;

interface Lead {
  unit: Unit;
  frame?: Frame;
  ref: Ref;
}

/** The nearest first. */
export function* addressLinesOf(linker: Linker, frame: Frame, call: CallTerm, callee: Foreign): Generator<Place> {
  const { unit } = frame;
  yield { file: unit.path, line: call.line };
  const leads: Lead[] = [...addressesAmong(call).map((ref) => ({ unit, frame, ref })), ...(callee.made ?? [])];
  const seen = new Set<object>();
  for (const lead of leads) {
    const term = lead.unit.summary.terms[lead.ref];
    if (!term || seen.has(term)) continue;
    if (seen.add(term).size > MAX_TERMS) return;
    if ('line' in term) yield { file: lead.unit.path, line: term.line };
    const follow = (refs: readonly Ref[]): void =>
      void leads.push(...refs.slice(0, 8).map((ref) => ({ ...lead, ref })));
    switch (term.kind) {
      case 'variable':
        follow([term.value]);
        break;
      case 'without':
      case 'element':
        follow([term.of]);
        break;
      case 'any':
        follow(term.of);
        break;
      case 'join':
        follow(term.of.slice(0, 3));
        break;
      case 'record':
        follow(
          term.slots.filter(({ name = '', spread }) => spread ?? ADDRESS_KEY.test(name)).map(({ value }) => value),
        );
        break;
      case 'call':
        follow(addressesAmong(term));
        for (const inner of linker.functionsCalled(lead.unit, term)) {
          if (/ur[il]|endpoint/i.test(term.name))
            leads.push(...inner.function.returns.map((ref) => ({ unit: inner.unit, ref })));
        }
        break;
      case 'parameter': {
        const { caller, function: code } = lead.frame ?? {};
        if (!caller || !code || lead.unit.summary.functions[term.function] !== code) break;
        const slot = caller.call.slots.find((_, position) => parameterFor(caller.call, position, code) === term.index);
        if (slot) leads.push({ unit: caller.frame.unit, frame: caller.frame, ref: slot.value });
        break;
      }
      case 'part':
      case 'name':
      case 'import': {
        const { holder } = linker.identify(lead.unit, lead.ref);
        if (!holder) break;
        yield { file: holder.unit.path, line: holder.member.line };
        leads.push(...holder.member.values.slice(0, 8).map((ref) => ({ unit: holder.unit, ref })));
        break;
      }
      default:
    }
  }
}

/** The receiver and those arguments of a call that can say where it goes. */
function addressesAmong({ name, on, slots }: CallTerm): Ref[] {
  // Some take a context or a method before the address.
  const position = /^NewRequestWithContext$/.test(name)
    ? 2
    : /request(?:message)?$|^(?:send|exchange|sprintf|format)$/i.test(name)
      ? 1
      : 0;
  const given = slots.filter((slot, at) => (slot.name === undefined ? at <= position : ADDRESS_KEY.test(slot.name)));
  const own = CARRIES_BODY.test(name) && !/^(?:post|get|put|patch|format)/i.test(name) ? [] : given;
  return [...own.map(({ value }) => value), ...(on === undefined ? [] : [on])];
}
