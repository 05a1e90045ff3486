import type { Step } from '../../shared/inventory/local.js';
import type { CallTerm, FunctionSummary, Ref, Slot } from '../statements/summary/summary.js';
import type { Unit } from '../statements/summary/things.js';
import type { Held } from './held.js';

/** One run of a function. */
export interface Frame {
  unit: Unit;
  function: FunctionSummary;
  /** Absent when nothing is known of the caller. */
  caller?: { frame: Frame; call: CallTerm; arguments: Held[] };
  depth: number;
  known: Map<Ref, Held>;
}

export function* framesOf(innermost: Frame): Generator<Frame> {
  for (let frame: Frame | undefined = innermost; frame; frame = frame.caller?.frame) yield frame;
}

/** The position of the parameter that takes a call's argument, or -1 for a keyword that it does not declare. */
export function parameterFor(call: CallTerm, slot: number, code: FunctionSummary): number {
  const name = call.slots[slot]?.name;
  if (name === undefined) return code.rest !== undefined && slot > code.rest ? code.rest : slot;
  return code.parameters.indexOf(name);
}

/** The names written before a call's own, as in `crypto.createHash().update()`. It needs no other file. */
export function chainOf(unit: Unit, ref: Ref | undefined): string[] {
  const names: string[] = [];
  for (let steps = 0; ref !== undefined && steps < 12; steps++) {
    const term = unit.summary.terms[ref];
    ref = undefined;
    if (term?.kind === 'name' || term?.kind === 'type') names.push(term.name);
    else if (term?.kind === 'import') names.push(/^\*$|^default$/.test(term.name) ? term.module : term.name);
    else if (term?.kind === 'variable') names.push(term.name, ...(term.type === undefined ? [] : [term.type]));
    else if (term?.kind === 'any') ref = term.of[0];
    else if (term?.kind === 'without') ref = term.of;
    else if (term?.kind === 'part' || term?.kind === 'call') {
      names.push(term.kind === 'part' ? term.key : term.name);
      ref = term.kind === 'part' ? term.of : term.on;
    }
  }
  return names.reverse();
}

export function at(frame: Frame, line: number, note: string): Step {
  return { file: frame.unit.path, line, note };
}

/** The text of an argument that is one word. */
export function wordOf(frame: Frame, slot: Slot | undefined): string | undefined {
  const term = slot && frame.unit.summary.terms[slot.value];
  return term?.kind === 'text' ? term.word : undefined;
}
