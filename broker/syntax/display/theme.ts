// Tree-sitter's themes: how a highlight, or a part of a printed tree, looks in a terminal and in HTML.
export const COLOUR_NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'purple', 'cyan', 'white'];

/** One of 256 terminal colours, `#rrggbb`, or a name. */
export type Colour = number | string;

export interface Style {
  color?: Colour;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
}

/** By highlight name. An empty style leaves the text plain. */
export type Theme = Record<string, Style>;

export const DEFAULT_THEME: Theme = {
  attribute: { color: 172 },
  comment: { color: 244, italic: true },
  constant: { color: 166 },
  constructor: { color: 37 } as Style,
  embedded: {},
  escape: { color: 166 },
  function: { color: 33 },
  keyword: { color: 134 },
  module: { color: 37 },
  number: { color: 166 },
  property: { color: 67 },
  string: { color: 71 },
  'string.special': { color: 36 },
  tag: { color: 33 },
  type: { color: 37 },
  'variable.builtin': { color: 134, italic: true },
};

export const DEFAULT_PARSE_THEME = {
  'node-kind': [0, 135, 255],
  'node-text': [95, 175, 95],
  field: [175, 95, 215],
  'row-color': [128, 128, 128],
  'row-color-named': [95, 135, 175],
  extra: [0, 175, 175],
  error: [255, 0, 0],
  missing: [215, 95, 0],
  'line-feed': [128, 128, 128],
  backtick: [128, 128, 128],
  literal: [215, 135, 0],
};

/** Red, green and blue for each part of a printed tree. */
export type ParseTheme = Record<keyof typeof DEFAULT_PARSE_THEME, number[]>;

/** The style under the longest key whose parts are all in the name: `function.builtin` for `function.builtin.static`. */
export function styleOf(theme: Theme, highlight: string): Style | undefined {
  const parts = highlight.split('.');
  let best: { style: Style; score: number } | undefined;
  for (const [key, style] of Object.entries(theme)) {
    const wanted = key.split('.');
    // Of two equally long keys, the one that the name starts with.
    const score = wanted.length + (wanted[0] === parts[0] ? 0.5 : 0);
    if (score > (best?.score ?? 0) && wanted.every((part) => parts.includes(part))) best = { style, score };
  }
  return best?.style;
}

export function hexOf(channels: readonly number[]): string {
  return `#${Buffer.from(channels).toString('hex')}`;
}

function ansiColour(colour: Colour): string {
  if (typeof colour === 'number') return `38;5;${colour}`;
  if (colour.startsWith('#')) return `38;2;${Buffer.from(colour.slice(1), 'hex').join(';')}`;
  return String(30 + COLOUR_NAMES.indexOf(colour));
}

export function inAnsi(text: string, { color, bold, dim, italic, underline }: Style = {}): string {
  const codes = [bold && '1', dim && '2', italic && '3', underline && '4', color !== undefined && ansiColour(color)];
  const start = codes.filter(Boolean).join(';');
  return start && text ? `\x1b[${start}m${text}\x1b[0m` : text;
}

/** The usual palette: 16 basic colours, a cube of 216, and 24 greys. */
function channelsOf(id: number): number[] {
  if (id >= 232) return Array<number>(3).fill(8 + (id - 232) * 10);
  if (id >= 16) return [36, 6, 1].map((step) => Math.floor((id - 16) / step) % 6).map((n) => n && 55 + n * 40);
  if (id === 7 || id === 8) return Array<number>(3).fill(id === 7 ? 192 : 128);
  return [1, 2, 4].map((bit) => (id & bit ? (id > 8 ? 255 : 128) : 0));
}

export function inCss({ color, bold, dim, italic, underline }: Style): string {
  const rules = [
    color !== undefined && `color: ${typeof color === 'number' ? hexOf(channelsOf(color)) : color}`,
    bold && 'font-weight: bold',
    dim && 'opacity: 0.7',
    italic && 'font-style: italic',
    underline && 'text-decoration: underline',
  ];
  return rules.filter(Boolean).join('; ');
}
