const STRING = String.raw`"(?:[^"\\\n]|\\.){0,2000}"|'(?:[^'\\\n]|\\.){0,2000}'`;
const BLOCK = String.raw`/\*[^]*?(?:\*/|$)`;

const STYLES = {
  slash: new RegExp(`(${STRING})|//.*|${BLOCK}`, 'g'),
  hash: new RegExp(`(${STRING})|#.*`, 'g'),
  sql: new RegExp(`(${STRING})|--.*|${BLOCK}`, 'g'),
  graphql: new RegExp(`"""[^]*?(?:"""|$)|(${STRING})|#.*`, 'g'),
};

/** The text with spaces in place of its comments, so that offsets and lines stay the same. */
export function withoutComments(text: string, style: keyof typeof STYLES): string {
  return text.replace(
    STYLES[style],
    (comment, string?: string) => string ?? comment.replace(/.+/g, (line) => ' '.repeat(line.length)),
  );
}
