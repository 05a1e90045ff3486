// Parameters and local variables look like fields. In languages with braces, counting them tells the two apart.

const QUOTED = String.raw`"""[^]*?"""|@"(?:[^"]|"")*"|"(?:[^"\\\n]|\\.){0,5000}"|'(?:[^'\\\n]|\\[^\n]{1,9}?)'|\x60[^\x60]*\x60`;
const NOT_CODE = new RegExp(String.raw`${QUOTED}|//.*|/\*[^]*?(?:\*/|$)`, 'g');
const TYPE_HEADER = /(?<!\.)\b(?:class|struct|interface|record)\b/;
const PARENTHESES = /\([^()]*\)/g;
const STATIC = /\b(?:static|const) [^=]*=/;

/** The text that stands directly in type declarations, or all of it where its brackets cannot be followed. */
export function memberText(text: string): string {
  const pieces = text.replace(NOT_CODE, ' ').split(/([;{}])/);
  const kept: string[] = [];
  /** For each open brace, whether it is a type's. */
  const open: boolean[] = [];
  for (let index = 0; index < pieces.length; index += 2) {
    const [piece = '', sign = ''] = [pieces[index], pieces[index + 1]];
    const isHeader = TYPE_HEADER.test(piece);
    if (isHeader && piece.split('(').length > piece.split(')').length && /\b(?:record|class)\b/.test(piece))
      return text;
    if (isHeader) kept.push(piece, sign);
    else if (open.at(-1) && !STATIC.test(piece.slice(0, 200))) kept.push(piece.replace(PARENTHESES, '()'), sign);
    if (sign === '{') open.push(isHeader);
    else if (sign === '}' && open.pop() === undefined) return text;
  }
  return open.length === 0 ? kept.join('') : text;
}
