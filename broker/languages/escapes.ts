const SIMPLE = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', '\n': '' }));

const ESCAPE = /\\(?:u\{([\da-fA-F]{1,6})\}|u([\da-fA-F]{4})|U([\da-fA-F]{8})|x([\da-fA-F]{2})|([0-7]{1,3})|([^]))/g;

/** Decodes the backslash escapes that the C family shares. Any other escaped character stands for itself. */
export function decodeEscapes(text: string): string {
  if (!text.includes('\\')) return text;
  return text.replace(ESCAPE, (whole, ...groups: (string | undefined)[]) => {
    const [braced, short, long, byte, octal, other] = groups;
    if (other !== undefined) return SIMPLE.get(other) ?? other;
    const code = octal === undefined ? parseInt(braced ?? short ?? long ?? byte ?? '', 16) : parseInt(octal, 8);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Removes the first line break and the indentation that the lines of a text block share. */
export function stripIndent(text: string): string {
  const lines = text.replace(/^[ \t]*\n/, '').split('\n');
  let indent = Infinity;
  for (const line of lines) if (line.trim()) indent = Math.min(indent, line.length - line.trimStart().length);
  return lines.map((line) => line.slice(indent)).join('\n');
}
