// In a long file most functions matter to no detector. Their bodies are found by layout and left unparsed, until a
// flow leads into one. Code that is laid out otherwise is simply read whole.

export interface Body {
  name: string;
  /** The length of what declares it, which ends at `start`. */
  header: number;
  /** From just after its opening brace to the line break before its closing one. */
  start: number;
  end: number;
}

const MIN_FILE_LINES = 80;
const MIN_BODY_LINES = 4;
const KEYWORD = 'public|private|protected|internal|static|async|override|export|func|function|fun';
/** JavaScript's `User.create = async function (data) {` and `const create = (data) => {`. */
const ASSIGNED = String.raw`(?:(?:const|let|var) )?(?!module\.exports )[\w$.]{1,80} = (?:async )?(?:function ?\([^(){}\n]{0,300}\)|\([^(){}\n]{0,300}\) =>) \{`;
const HEADER = new RegExp(String.raw`^([ \t]{0,8})(?:(?:${KEYWORD}) [^;={}]{0,1500}\{|(${ASSIGNED}))$`, 'gm');
const NAME = /^\s*(?:func \([^)]*\) )?[^(]*?(\w+)(?:<[\w, ]*>)?\(/;
const ASSIGNED_NAME = /^[^=]*?(?<![\w$])(\w+) =/;
const NOT_A_FUNCTION = /\b(?:class|interface|record|enum|struct|object|new) /;
/** These tell what a field or a client is, and what an object prints. */
const ALWAYS_READ =
  /^(?:constructor|__construct|[iI]nit\w*|[sS]et[uU]p\w*|New\w*|[tT]oString|String|\w*(?:Client|Url|URL|Uri))$/;

function count(text: string, mark: string, enough = Infinity): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0 && found < enough; at = text.indexOf(mark, at + 1)) found++;
  return found;
}

/** Not so where the function's own brace is indented otherwise, and the one that was found closes a later function. */
function isBalanced(body: string): boolean {
  let close = -1;
  for (let open = body.indexOf('{'); open >= 0; open = body.indexOf('{', open + 1)) {
    close = body.indexOf('}', close + 1);
    if (close < open) return false;
  }
  return !body.includes('}', close + 1);
}

/** Nothing unless the brace opens a function that can be asked for by name, unlike that of `export default make({`. */
function nameIn(header: string, isAssigned: boolean): string | undefined {
  if (NOT_A_FUNCTION.test(header) || count(header, '(') !== count(header, ')')) return undefined;
  const name = (isAssigned ? ASSIGNED_NAME : NAME).exec(header)?.[1];
  return name === 'function' || name === 'func' ? undefined : name;
}

/** The bodies that may be left out. Leaving some out gives the same list, at other offsets. */
export function bodiesIn(text: string, path: string): Body[] {
  if (count(text, '\n', MIN_FILE_LINES) < MIN_FILE_LINES) return [];
  const bodies: Body[] = [];
  HEADER.lastIndex = 0;
  for (let header = HEADER.exec(text); header; header = HEADER.exec(text)) {
    const name = nameIn(header[0], header[2] !== undefined);
    if (name === undefined) continue;
    const start = HEADER.lastIndex;
    const end = text.indexOf(`\n${header[1]}}`, start);
    if (end < 0) break;
    HEADER.lastIndex = end;
    if (ALWAYS_READ.test(name) || `/${path}`.includes(`/${name}.`)) continue;
    const body = text.slice(start, end);
    const isWhole = isBalanced(body) && count(body, '`') % 2 === 0 && count(body, '/*') <= count(body, '*/');
    if (isWhole && count(body, '\n', MIN_BODY_LINES) >= MIN_BODY_LINES)
      bodies.push({ name, header: header[0].length, start, end });
  }
  return bodies;
}

/** The text with only the line breaks of these bodies. */
export function withoutBodies(text: string, bodies: readonly Body[]): string {
  let kept = '';
  let from = 0;
  for (const { start, end } of bodies) {
    kept += text.slice(from, start) + '\n'.repeat(count(text.slice(start, end), '\n'));
    from = end;
  }
  return kept + text.slice(from);
}
