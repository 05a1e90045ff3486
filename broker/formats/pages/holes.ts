// What a template fills in is swapped for a word that is valid in markup, styles and scripts, and put back as a part.
import type { AddressFact, Use } from '../../extract/addresses/fact.js';
import type { Part, Value } from '../../extract/value.js';

/** Stands where a template chooses or repeats. It is white space to every parser that meets it. */
export const BRANCH = '\f';

const HOLE = /__hole(\d+)__/i;
const ADDRESS = /^(?:(https?|wss?):|(?:__hole\d+__)?:?)\/\/(?:[^/?#]*@)?([^\s/?#@]+)([^\s?#]*)/i;
const QUOTED_ADDRESS = /(["'`|])((?:(?:https?|wss?):)?\/\/(?:(?!\1)[^\n]){1,2000})\1(\s{0,9}[+~.])?/g;
const INTERPOLATION = /[#$]?\{[^{}]{0,200}\}|\$\w+/g;

export class Holes {
  private readonly holes: { part: Part; code: string }[] = [];

  /** The word for a part. `code` is the expression that computes it. */
  add(part: Part, code = ''): string {
    return `__hole${this.holes.push({ part, code }) - 1}__`;
  }

  addExpression(code: string): string {
    const hint = /([a-z_]\w{0,60})[\s"')\]}-]{0,9}$/i.exec(code.split('|', 1)[0]?.slice(-80) ?? '')?.[1];
    return this.add({ kind: 'unknown', ...(hint && { hint }) }, code);
  }

  /** Text with its words turned back into parts. */
  valueOf(text: string): Value {
    return text
      .replaceAll(BRANCH, '__hole00__')
      .split(HOLE)
      .map((piece, at): Part =>
        at % 2 === 0 ? piece : ((piece === '00' ? undefined : this.holes[Number(piece)]?.part) ?? { kind: 'unknown' }),
      )
      .filter((part) => part !== '');
  }

  /** The addresses that a text can be, without credentials, query or fragment. Relative ones give nothing. */
  addresses(text: string, line: number, use: Use): AddressFact[] {
    return text.split(BRANCH).flatMap((option) => {
      const written = option.trim().replace(/[\n\t]/g, '');
      const [whole, scheme = 'https', host = '', path = ''] = ADDRESS.exec(written) ?? [];
      if (whole)
        return [{ kind: 'address', line, value: this.valueOf(`${scheme.toLowerCase()}://${host}${path}`), use }];
      const first = HOLE.exec(written);
      return first?.index === 0 ? this.quotedIn(this.holes[Number(first[1])]?.code ?? '', line, use) : [];
    });
  }

  /** The addresses that an expression spells out, in whatever language. */
  quotedIn(code: string, line: number, use: Use): AddressFact[] {
    return [...code.matchAll(QUOTED_ADDRESS)].flatMap(([, , content = '', continues]) =>
      this.addresses(this.interpolated(content) + (continues ? this.add({ kind: 'unknown' }) : ''), line, use),
    );
  }

  /** Swaps the `${name}`, `#{name}` and `{name}` in a string for words. */
  interpolated(text: string): string {
    return text.replace(INTERPOLATION, (code) => this.addExpression(code));
  }
}
