// Finds the strings in code that may be addresses, and what is done with each.
import { withoutSecrets } from '../../formats/settings/setting.js';
import { itemNamed, lastName } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Language } from '../../languages/language.js';
import type { Code, Detector, Hooks, Parent } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { spellings } from '../value.js';
import { builderOf, type Call } from '../values/idiom-table.js';
import { makesCalls, readsFileOrUrl, sends } from './calls.js';
import type { AddressFact } from './fact.js';
import { addressesInProse, isProse } from './prose.js';
import { settler, textOf, type Seen } from './settle.js';
import { buildsOn, usageOf, type Usage } from './use.js';

const DOMAIN_ENDING = String.raw`\.(?:com|net|org|io|co|ai|dev|app|cloud|gov|edu|biz|eu|us|uk|de|fr|nl|ru|cn|jp|br|ca|au|ch|tv|me|internal|local|svc|lan|corp)`;
const SPELLS_SETTINGS = String.raw`\b(?:jdbc|r2dbc):|@tcp\(|\b(?:[Hh]ost|[Ss]erver|Data Source)=`;
const ADDRESS_TEXT = new RegExp(
  String.raw`:\/\/|${SPELLS_SETTINGS}|^\/\/[\w*-]+\.|^[\w.%{}$-]{0,250}(?:${DOMAIN_ENDING}(?:\/|$)|[a-z\d}]:\d{2,5}(?:[/,]|$))`,
);
/** Each sign is looked for first and its start checked after, which keeps this one quick pass. */
const QUOTED_HOST = String.raw`['"\`})][\w.%{}$-]{0,250}`;
const ADDRESS_CUE = new RegExp(
  [
    String.raw`:\/\/(?<!\s\/\/ [^'"\`\n]{0,200})|${SPELLS_SETTINGS}|:\\\/\\\/|['"\`]\/\/[\w*-]+\.`,
    String.raw`${DOMAIN_ENDING}['"\`/](?<=${QUOTED_HOST}.)`,
    String.raw`:\d{2,5}['"\`/,](?<=${QUOTED_HOST}:\d{2,5}.)`,
  ].join('|'),
);

/** Their paths look like addresses, and are no expressions. */
const GO_IMPORTS = /^import \([^)]{0,20000}\)/m;

/** Under such a name a single word is an address too, as in `host: 'redis'`. */
const HOST_NAME = /host(?:name)?$/i;
const HOST_CUE = /host(?:name)?['"]?\s?(?:[:=(,]|:=|=>)\s?['"][a-z]/i;
const namesHost = someWord(HOST_NAME);

const MAX_ARGUMENTS = 3;

/** A shell needs neither quotes nor parentheses, so nothing in its text marks an address or a call. */
const isShell = ({ grammar }: Language): boolean => grammar === 'bash';

/** `https://api` in a list that is joined is the start of a host. */
function isJoinedPiece(piece: Expression, list: Parent, outer: Parent | undefined, code: Code): list is Expression {
  if (piece.kind !== 'text' || list.kind !== 'list' || !/^\w+:\/\/[\w-]*$/.test(piece.text)) return false;
  return outer?.kind === 'member' ? outer.name === 'join' : outer?.kind === 'call' && buildsOn(outer, list, code);
}

class AddressFinder implements Hooks {
  private readonly seen: Seen[] = [];
  private readonly visited = new Set<Expression>();
  private readonly holders = new Set<string>();

  private readonly followsCalls: boolean;
  private firstCall?: number;

  constructor(private readonly code: Code) {
    // Asked here too, so that the facts do not depend on which cue had the file parsed.
    this.followsCalls = isShell(code.language) || makesCalls(code.cueText);
  }

  expression(expression: Expression): void {
    if (expression.kind === 'text') {
      if (ADDRESS_TEXT.test(expression.text)) this.climb(expression);
      else if (/^[a-z][\w.-]{1,60}$/.test(expression.text)) this.singleWord(expression);
    } else if (expression.kind === 'call') {
      if (this.followsCalls) this.destination(expression);
    } else {
      const name = lastName(expression);
      if (name !== undefined && this.holders.has(name)) this.climb(expression, name);
    }
  }

  end(): void {
    const written = new Set(this.seen.flatMap(({ through, value }) => (through === undefined ? textOf(value) : [])));
    const settledUse = settler(this.seen);
    const facts = new Map<string, AddressFact>();
    for (const seen of this.seen) {
      const { line, value, names, client, through } = seen;
      const use = settledUse(seen);
      // A string that was read from a name is reported again only where that adds something.
      const isRepeat = use === 'name' || use === 'link' || (use === 'kept' && written.has(textOf(value)));
      if (!use || (through !== undefined && isRepeat)) continue;
      const fact: AddressFact = { kind: 'address', line, value: withoutSecrets(value, false), use };
      facts.set(JSON.stringify(fact), { ...fact, ...(names.length > 0 && { names }), ...(client && { client }) });
    }
    for (const fact of facts.values()) this.code.emit(fact);
    // That the file sends requests at all makes the addresses that it keeps more likely to be called.
    const uses = [...facts.values()].map(({ use }) => use);
    if (this.firstCall !== undefined && uses.length > 0 && !uses.includes('call')) {
      this.code.emit({ kind: 'address', line: this.firstCall, value: [], use: 'call' });
    }
  }

  /** Records the longest string that an expression is part of. */
  private climb(start: Expression, through?: string): void {
    const { code } = this;
    let top = start;
    let depth = code.parents.length;
    for (let parent = code.parents[depth - 1]; parent; parent = code.parents[depth - 1]) {
      const outer = code.parents[depth - 2];
      if (
        parent.kind === 'member' &&
        outer?.kind === 'call' &&
        outer.callee === parent &&
        buildsOn(outer, parent, code)
      ) {
        [top, depth] = [outer, depth - 2];
      } else if (parent.kind === 'call' && through && parent.callee === top) [top, depth] = [parent, depth - 1];
      else if (buildsOn(parent, top, code) || isJoinedPiece(top, parent, outer, code))
        [top, depth] = [parent, depth - 1];
      else break;
    }
    if (this.visited.has(top)) return;
    this.visited.add(top);
    const builder = code.parents[depth - 1]?.kind === 'expression' ? builderOf(code.language, top) : undefined;
    if (builder) this.holders.add(lastName(builder) ?? '');
    else this.record(top, usageOf(top, code.parents.slice(0, depth), code), start.node.line, through);
  }

  private singleWord(word: Expression): void {
    const parent = this.code.parents.at(-1);
    if (this.visited.has(word) || !parent || /^(?:join|operation|index|member|list|switch)$/.test(parent.kind)) return;
    const before = word.node.source.text.slice(Math.max(0, word.node.start - 16), word.node.start + 2);
    if (!HOST_CUE.test(before)) return;
    const usage = usageOf(word, this.code.parents, this.code);
    if (HOST_NAME.test(usage.names[0] ?? '')) this.record(word, usage, word.node.line);
  }

  /** The address of a network call may come from another file or a setting, with nothing written out here. */
  private destination(call: Call): void {
    const isSent = sends(call, this.code) !== undefined;
    if (!isSent && !readsFileOrUrl(call)) return;
    if (isSent) this.firstCall ??= call.node.line;
    const options = call.items.find(({ value }) => value.kind === 'record')?.value;
    const keyed = itemNamed(
      [...call.items, ...(options?.kind === 'record' ? options.items : [])],
      'url',
      'baseURL',
      'base_url',
      'uri',
      ...(this.code.language.grammar === 'swift' ? ['with', 'from', 'for'] : []),
    );
    const positional = call.items.filter(({ name }) => name === undefined).map(({ value }) => value);
    // `new URL(address).openStream()` has it as the receiver.
    if (call.items.length === 0 && call.callee.kind === 'member') positional.push(call.callee.object);
    for (const argument of keyed
      ? [keyed]
      : positional.slice(0, isShell(this.code.language) ? undefined : MAX_ARGUMENTS)) {
      const value = this.code.valueOf(argument);
      const [first] = value;
      const text = textOf(value);
      if (
        first === undefined ||
        isProse(text) ||
        !value.some((part) => typeof part === 'string' || part.kind !== 'unknown')
      )
        continue;
      if (typeof first === 'string' && !ADDRESS_TEXT.test(text) && !(isSent && /^\/[\w-]/.test(first))) continue;
      if (!isSent && (typeof first === 'string' ? !text.includes('://') : first.kind === 'unknown')) continue;
      const client = this.code.originOf(call.callee)?.module;
      this.seen.push({ line: argument.node.line, value, use: 'call', names: [], ...(client && { client }) });
      if (text.replaceAll('\0', '') !== '') return;
    }
  }

  private record(subject: Expression, usage: Usage, line: number, through?: string): void {
    const value = this.code.valueOf(subject);
    const text = textOf(value);
    if (isProse(text)) {
      if (through === undefined) for (const fact of addressesInProse(value, subject.node.line)) this.code.emit(fact);
      return;
    }
    // Another variable may have the holder's name.
    if (through !== undefined && !spellings(value, 'x').some((each) => ADDRESS_TEXT.test(each))) return;
    if (usage.holder) this.holders.add(usage.holder);
    // A written `*` makes a pattern, as in a content security policy.
    const use = /(?:^|\/\/|\.)\*|\\\./.test(text) ? 'name' : usage.use;
    this.seen.push({ ...usage, use, line, value, through });
  }
}

export const addressDetector: Detector = {
  name: 'addresses',
  cue: (text, { language }) =>
    isShell(language) ||
    ADDRESS_CUE.test(language.grammar === 'go' ? text.replace(GO_IMPORTS, '') : text) ||
    (namesHost(text) && HOST_CUE.test(text)) ||
    makesCalls(text),
  start: (code) => new AddressFinder(code),
};
