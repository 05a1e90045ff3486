// The settings that Tree-sitter's config file has too, and custom detectors.
import { z } from 'zod';
import { COLOUR_NAMES, DEFAULT_PARSE_THEME, type ParseTheme, type Style } from '../syntax/display/theme.js';

const COLOUR = `must be a number from 0 to 255, "#rrggbb", or one of ${COLOUR_NAMES.join(', ')}`;
export const text = z.string().trim().min(1, 'must not be empty');
const byte = z.int('must be from 0 to 255').min(0, 'must be from 0 to 255').max(255, 'must be from 0 to 255');

const colourName = z
  .string()
  .toLowerCase()
  .overwrite((name) => (name === 'magenta' ? 'purple' : name))
  .refine((name) => COLOUR_NAMES.includes(name) || /^#[\da-f]{6}$/.test(name), COLOUR);
const flag = z.boolean().optional();
const style = z.preprocess(
  (value) => (typeof value === 'object' ? value : value === undefined ? {} : { color: value }),
  z.strictObject({
    color: z.union([byte, colourName], COLOUR).optional(),
    bold: flag,
    dim: flag,
    italic: flag,
    underline: flag,
  }),
) satisfies z.ZodType<Style>;

const PARTS = Object.keys(DEFAULT_PARSE_THEME) as (keyof ParseTheme)[];

export const SYNTAX_SETTINGS = {
  $schema: z.string().optional(),
  'parser-directories': z.array(text).optional(),
  theme: z.record(z.string(), style).optional(),
  'parse-theme': z
    .partialRecord(z.enum(PARTS), z.array(byte).length(3, 'must be [red, green, blue]').optional())
    .optional(),
  queries: z.array(text).optional(),
};

const oneOrMore = z.preprocess(
  (value) => (typeof value === 'string' ? [value] : value),
  z.array(text).min(1, 'must not be empty'),
);

export const DETECTOR = z
  .strictObject({
    id: text,
    query: text,
    languages: oneOrMore.optional(),
    mentions: oneOrMore.optional(),
    host: text.optional(),
    component: text.optional(),
    dataType: text.optional(),
    sink: z.union([z.boolean(), z.literal('log')], 'must be true, false or log').optional(),
  })
  .refine(
    ({ host, component, dataType, sink }) => host ?? component ?? dataType ?? sink,
    'needs a host, component, dataType or sink',
  )
  .refine(({ host, component }) => !host || !component, 'may have a host or a component, but not both')
  .refine(
    ({ sink, host, component }) => sink !== true || (host ?? component),
    'needs a host or component for its sink',
  );
