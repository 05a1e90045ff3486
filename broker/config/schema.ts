import { z } from 'zod';
import { CATEGORIES, type DataCategory, SENSITIVITIES } from '../../shared/taxonomy/data-type.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { REVEALABLE } from './config.js';

const text = z.string().trim().min(1, 'must not be empty');
const texts = z.array(text).default([]);
const id = z.string().regex(/^[a-z\d][a-z\d_-]{0,63}$/, 'must be lower-case letters, digits, "-" and "_"');
const host = text.toLowerCase().regex(/^[\w*-]+(?:\.[\w*-]+)*$/, 'must be a host name, with no scheme, port or path');

const suppression = z
  .strictObject({
    host: host.optional(),
    component: text.optional(),
    dataType: text.optional(),
    file: text.optional(),
    repository: text.optional(),
    reason: text,
  })
  .refine(
    (rule) => rule.host ?? rule.component ?? rule.dataType ?? rule.file,
    'needs a host, component, dataType or file',
  );

const fieldNames = z.array(text.regex(/[A-Za-z]/, 'must hold a letter from A to Z')).default([]);

const dataType = z
  .strictObject({
    id,
    name: text.optional(),
    category: z.enum(Object.keys(CATEGORIES) as DataCategory[]).optional(),
    sensitivity: z.enum(SENSITIVITIES).optional(),
    words: fieldNames,
    personWords: fieldNames,
  })
  .refine((type) => type.words.length + type.personWords.length > 0, 'needs words or personWords')
  .transform(({ personWords, ...type }) => {
    // A built-in id adds words to that type.
    const builtin = builtinDataType(type.id);
    const category = builtin?.category ?? type.category ?? 'other';
    const sensitivity = builtin?.sensitivity ?? type.sensitivity ?? CATEGORIES[category];
    return {
      ...type,
      name: builtin?.name ?? type.name ?? type.id,
      category,
      sensitivity,
      ownedWords: { person: personWords },
    };
  });

function refuseRepeatedIds(entries: { id: string }[], context: z.RefinementCtx): void {
  const seen = new Set<string>();
  entries.forEach((entry, index) => {
    if (seen.has(entry.id)) context.addIssue({ code: 'custom', path: [index, 'id'], message: 'is used twice' });
    seen.add(entry.id);
  });
}

export const CONFIG_SCHEMA = z.strictObject({
  version: z.literal(1, 'must be 1, the only version that this release reads').default(1),
  internalDomains: z
    .array(z.preprocess((domain) => (typeof domain === 'string' ? domain.replace(/^\*?\./, '') : domain), host))
    .default([]),
  exclude: texts,
  suppress: z.array(suppression).default([]),
  dataTypes: z.array(dataType).superRefine(refuseRepeatedIds).default([]),
  reveal: z.array(z.enum(REVEALABLE)).default([]),
});
