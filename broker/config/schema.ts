import { z } from 'zod';
import { productById } from '../../shared/catalog/index.js';
import { ECOSYSTEMS, type Product, CATEGORIES as PRODUCT_CATEGORIES } from '../../shared/catalog/product.js';
import { CATEGORIES, type DataCategory, SENSITIVITIES } from '../../shared/taxonomy/data-type.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { REVEALABLE } from './config.js';
import { DETECTOR, SYNTAX_SETTINGS, text } from './syntax-schema.js';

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

const listOf = (pattern: RegExp, problem: string): z.ZodType<string[], string[] | undefined> =>
  z.array(text.regex(pattern, problem)).default([]);
const perEcosystem = z.partialRecord(z.enum(ECOSYSTEMS), texts).default({});
const PORT = 'must be a port, from 1 to 65535';
const SIGNS = ['hosts', 'packages', 'imports', 'variables', 'images', 'schemes', 'resources'] as const;

const product = z
  .strictObject({
    id,
    name: text.optional(),
    category: z.enum(PRODUCT_CATEGORIES).default('other'),
    kind: z.enum(['third_party', 'datastore', 'service']).default('third_party'),
    hosted: z.boolean().optional(),
    hosts: listOf(
      /^(?:[\w*-]+\.)*[\w-]+\.[\w-]+(?:\/[^\s?#]*)?$/,
      'must be a host name and perhaps a path, with no scheme or port',
    ),
    packages: perEcosystem,
    imports: perEcosystem,
    variables: listOf(/^[A-Z\d]+(?:_[A-Z\d]+)*[_*]?$/, 'must be in upper case with underscores, such as ACME_PAY'),
    images: listOf(/^[^\s:@]+$/, 'must be an image name, with no tag or port'),
    schemes: listOf(/^[a-z][a-z\d.-]*$/, 'must be a scheme in lower case, with no "://"'),
    resources: texts,
    ports: z.array(z.int(PORT).min(1, PORT).max(65535, PORT)).default([]),
  })
  .transform((entry): Product => {
    // A built-in id adds signs to that product.
    const { name, category, kind, hosted } = productById(entry.id) ?? entry;
    return {
      ...entry,
      name: name ?? entry.id,
      category,
      kind,
      hosted: hosted ?? (kind === 'third_party' || (kind === 'datastore' && entry.hosts.length > 0)),
      hosts: entry.hosts.map((written) => written.replace(/^[^/]+/, (domain) => domain.toLowerCase())),
      variables: entry.variables.map((prefix) => prefix.replace(/_$/, '')),
      images: entry.images.map((image) => image.split('/').slice(-2).join('/')),
    };
  });

function refuseRepeatedIds(entries: { id: string }[], context: z.RefinementCtx): void {
  const seen = new Set<string>();
  entries.forEach((entry, index) => {
    if (seen.has(entry.id)) context.addIssue({ code: 'custom', path: [index, 'id'], message: 'is used twice' });
    seen.add(entry.id);
  });
}

const SETTINGS = z.strictObject({
  version: z.literal(1, 'must be 1, the only version that this release reads').default(1),
  internalDomains: z
    .array(z.preprocess((domain) => (typeof domain === 'string' ? domain.replace(/^\*?\./, '') : domain), host))
    .default([]),
  exclude: texts,
  suppress: z.array(suppression).default([]),
  catalog: z.array(product).superRefine(refuseRepeatedIds).default([]),
  dataTypes: z.array(dataType).superRefine(refuseRepeatedIds).default([]),
  reveal: z.array(z.enum(REVEALABLE)).default([]),
  detectors: z.array(DETECTOR).superRefine(refuseRepeatedIds).default([]),
  ...SYNTAX_SETTINGS,
});

export const CONFIG_SCHEMA = SETTINGS.superRefine(({ catalog, detectors }, context) => {
  catalog.forEach((entry, index) => {
    const hasSign = SIGNS.some((sign) => Object.values(entry[sign]).flat().length > 0);
    if (hasSign || detectors.some(({ component }) => component === entry.id)) return;
    context.addIssue({ code: 'custom', path: ['catalog', index], message: `needs one of ${SIGNS.join(', ')}` });
  });
});
