// Follows the data of one function into the functions that it calls, as far as the calls that send it somewhere.
import type { CallTerm, FunctionSummary } from '../statements/summary/summary.js';
import { named, NOTHING, type FunctionAt } from '../statements/summary/things.js';
import type { Destination, Destinations } from './destinations.js';
import { Evaluation } from './evaluate.js';
import { at, chainOf, framesOf, type Frame } from './frame.js';
import { contentsOf, holdsData, isCredential, mapData, withParts, type Datum, type Held, type Trail } from './held.js';
import { protectionBy } from './passing.js';
import type { Program } from './program.js';
import { sendsReceiver, suggestsSending, writes } from './sinks.js';

/** A datum that reaches a call which sends it. Its trail ends at that call. */
export interface Arrival {
  datum: Datum;
  destination: Destination;
  /** The file and line of each function that it went through after the first. */
  through: string[];
}

const MAX_IMPLEMENTATIONS = 6;
/** Where a request carries the program's own credentials. */
const SIGNS_IN = /^(?:auth|authorization|headers?|basicauth|credentials|proxy)$/;

export class Follower {
  readonly arrivals: Arrival[] = [];
  private readonly evaluation: Evaluation;
  private readonly entered = new Map<FunctionSummary, Set<string>>();

  constructor(
    private readonly program: Program,
    private readonly destinations: Destinations,
    start: FunctionAt,
  ) {
    this.evaluation = new Evaluation(program);
    this.follow(this.evaluation.frameOf(start));
  }

  /** Why it stopped early, if it did. */
  get cut(): string | undefined {
    return this.evaluation.cut;
  }

  private follow(frame: Frame): void {
    // What begins inside a called function is found when that function's own turn comes.
    const isFollowed = (datum: Datum): boolean => !frame.caller || datum.passed === true;
    for (const ref of frame.function.calls) {
      const call = frame.unit.summary.terms[ref];
      if (call?.kind !== 'call') continue;
      const values = this.evaluation.arguments(frame, call);
      const receiver = sendsReceiver(call.name) ? this.receiverOf(frame, call) : undefined;
      if (![...values, ...(receiver ? [receiver] : [])].some((value) => holdsData(value, isFollowed))) continue;
      const marked = this.destinations.marked(frame, call);
      if (marked) {
        this.arrive(frame, call, marked, values, receiver);
        continue;
      }
      if (protectionBy(call.name, chainOf(frame.unit, call.on))) continue;
      const isNamed = (datum: Datum): boolean => isFollowed(datum) && !datum.assumed;
      // A record is passed around far more than it is sent, so it is followed only where a call's name suggests that.
      if (!suggestsSending(call.name) && !receiver && !values.some((value) => holdsData(value, isNamed))) continue;
      this.program.calling = call.name;
      const linker = staysNear(call) ? this.program.atHand : this.program.linker;
      const callees = linker.functionsCalled(frame.unit, call);
      const callee = linker.callee(frame.unit, call);
      const destination =
        callee.kind === 'foreign'
          ? this.destinations.of(frame, call, callee)
          : this.destinations.request(frame, call, named(NOTHING, call.name));
      if (destination) this.arrive(frame, call, destination, values, receiver);
      if (callees.length > 0) {
        const passed = values.map((value) => mapData(value, (datum) => ({ ...datum, passed: isFollowed(datum) })));
        for (const each of callees.slice(0, MAX_IMPLEMENTATIONS)) this.descend(frame, call, passed, each);
      }
    }
  }

  /** Only what was put into an object goes with it: a loaded record that saves itself writes its changes. */
  private receiverOf(frame: Frame, call: CallTerm): Held {
    const held = this.evaluation.value(frame, call.on);
    return mapData({ ...held, data: [] }, (datum) => (datum.assumed ? undefined : datum));
  }

  private descend(frame: Frame, call: CallTerm, values: Held[], callee: FunctionAt): void {
    const contents = values.map((value) =>
      contentsOf(value).map(({ datum, path }) => `${path.join('.')} ${datum.type.id} ${datum.protection}`),
    );
    const seen = this.entered.get(callee.function) ?? new Set<string>();
    const key = `${frame.unit.path}:${call.line} ${contents.join(';')}`;
    if (seen.has(key)) return;
    this.entered.set(callee.function, seen.add(key));
    const inner = this.evaluation.enter(frame, call, values, callee);
    if (inner) this.follow(inner);
  }

  private arrive(
    frame: Frame,
    call: CallTerm,
    destination: Destination,
    values: Held[],
    receiver: Held | undefined,
  ): void {
    const given = values.map((value, slot) => {
      const name = call.slots[slot]?.name;
      return name === undefined ? value : withParts([[name, value]]);
    });
    const sent = [...(destination.onlyReceiver ? [] : given), ...(receiver ? [receiver] : [])]
      .flatMap((value) => contentsOf(destination.how === 'log' ? this.program.printed(frame.unit, value, true) : value))
      .filter(({ datum, path }) => this.isSent(frame, call, destination, datum, path))
      .map(({ datum }) => datum);
    const passed = new Set(sent.filter((datum) => datum.passed).map(({ type }) => type));
    const through = [...framesOf(frame)]
      .filter(({ caller }) => caller)
      .map((each) => `${each.unit.path}:${each.function.line}`);
    const step = at(frame, call.line, `sent by ${[...chainOf(frame.unit, call.on).slice(-1), call.name].join('.')}`);
    for (const datum of sent) {
      if (frame.caller && !passed.has(datum.type)) continue;
      const trail: Trail = { ...step, before: datum.trail, length: datum.trail.length + 1 };
      this.arrivals.push({ datum: { ...datum, trail }, destination, through });
    }
  }

  private isSent(frame: Frame, call: CallTerm, { how, to }: Destination, datum: Datum, path: string[]): boolean {
    const { assumed } = datum;
    if (how !== 'log' && isCredential(datum) && path.some((key) => SIGNS_IN.test(key))) return false;
    if (how === 'store' && path.some((key) => /^(?:select|include|omit|orderby|sort)$/.test(key))) return false;
    // A record inside another is stored as a reference.
    if (
      how === 'store' &&
      path
        .slice(0, -1)
        .some(
          (key) =>
            !/address|data/.test(key) &&
            (this.program.models.has(key) || /^(?:owner|author|creator|actor|member|lead)$/.test(key)),
        )
    )
      return false;
    // A framework's mailer gives a record to a template, which shows only what it asks for.
    if (
      how === 'mail' &&
      to.kind === 'store' &&
      path.length > 1 &&
      !path.some((key) => /^(?:to|b?cc|recipients?)/.test(key))
    )
      return false;
    if (!assumed || how === 'call' || how === 'log') return true;
    // A query only compares a record's key, and a mail's template shows only what it asks for.
    return (
      how === 'store' &&
      !assumed.loaded &&
      writes(call.name, chainOf(frame.unit, call.on)) &&
      path.filter((key) => key !== 'data').length === 1
    );
  }
}

/** Setters, comparisons and validators are not worth a further file. */
function staysNear({ name, slots }: CallTerm): boolean {
  return /^(?:is[A-Z]|equals|validate)/.test(name) || (/^(?:set|with)[A-Z]/.test(name) && slots.length === 1);
}
