// The policy file. Every word in it must be known, because a misspelled rule would let everything pass.
import { z } from 'zod';
import { productById } from '../../shared/catalog/index.js';
import { CATEGORIES as PRODUCT_CATEGORIES } from '../../shared/catalog/product.js';
import { KIND_NAMES, type OwnEntries } from '../../shared/inventory/lookup.js';
import { CATEGORIES as DATA_CATEGORIES, SENSITIVITIES } from '../../shared/taxonomy/data-type.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { readCheckedFile } from '../config/checked-file.js';

export interface FlowRule {
  data: string[];
  to: string[];
  from: string[];
  except: string[];
  unless: string[];
  reason?: string;
  line: number;
}

export interface Policy {
  path: string;
  /** Without `allow`, every vendor that is not denied is allowed. */
  vendors: { allow?: string[]; deny: string[]; allowLine: number; denyLine: number };
  forbiddenFlows: FlowRule[];
  /** Globs of files that may go unscanned. */
  allowSkipped: string[];
}

const oneOf = (prefix: string, values: readonly string[], word: string): string | undefined =>
  values.includes(word.slice(prefix.length)) ? undefined : `must be "${prefix}" and one of ${values.join(', ')}`;

function componentProblem(word: string, own: OwnEntries): string | undefined {
  if (word.startsWith('category:')) return oneOf('category:', PRODUCT_CATEGORIES, word);
  const known =
    ['any', 'log', ...Object.keys(KIND_NAMES)].includes(word) ||
    /^name:.|^[\w-]+(?:\.[\w-]+)+$/.test(word) ||
    productById(word) ||
    own.catalog.some(({ id }) => id === word);
  return known ? undefined : `"${word}" is not a catalog id, kind or domain; for your own component write name:${word}`;
}

function dataProblem(word: string, own: OwnEntries): string | undefined {
  if (word.startsWith('category:')) return oneOf('category:', Object.keys(DATA_CATEGORIES), word);
  if (word.startsWith('sensitivity:')) return oneOf('sensitivity:', SENSITIVITIES, word);
  const known = word === 'any' || builtinDataType(word) || own.dataTypes.some(({ id }) => id === word);
  return known ? undefined : `"${word}" is not a data type`;
}

/** One word may stand for a list of one. */
function listOf(word: z.ZodType<string>, least = 0): z.ZodType<string[]> {
  const list = z.array(word).min(least, 'must not be empty');
  return z.preprocess((value) => (typeof value === 'string' ? [value] : value), list);
}

export async function readPolicy(path: string, own: OwnEntries): Promise<Policy> {
  const checkedBy = (problemOf: typeof dataProblem): z.ZodType<string> =>
    z.string().superRefine((word, context) => {
      const message = problemOf(word, own);
      if (message) context.addIssue({ code: 'custom', message });
    });
  const component = checkedBy(componentProblem);
  const flowRule = z.strictObject({
    data: listOf(checkedBy(dataProblem), 1),
    to: listOf(component, 1),
    from: listOf(component, 1).default(['any']),
    except: listOf(component).default([]),
    unless: listOf(z.enum(['hashed', 'encrypted'])).default([]),
    reason: z.string().optional(),
  });
  const vendors = z
    .strictObject({ allow: listOf(component).optional(), deny: listOf(component).default([]) })
    .refine((lists) => !('allow' in lists) || lists.allow, {
      path: ['allow'],
      error: 'is empty: write [] to allow none',
    });
  const schema = z
    .strictObject({
      version: z.literal(1, 'must be 1, the only version that this release reads').default(1),
      vendors: vendors.default({ deny: [] }),
      forbiddenFlows: z.array(flowRule).default([]),
      allowSkipped: listOf(z.string().min(1, 'must not be empty')).default([]),
    })
    .refine(
      (policy) => policy.vendors.allow ?? policy.vendors.deny.length + policy.forbiddenFlows.length > 0,
      'has no rule: it needs vendors or forbiddenFlows',
    );
  const { data, lineOf } = await readCheckedFile(path, schema, {
    noun: 'policy',
    whenMissing: 'Check --policy.',
    whenWrong: 'Policies are described in docs/ci.md.',
  });
  return {
    path,
    vendors: { ...data.vendors, allowLine: lineOf(['vendors', 'allow']), denyLine: lineOf(['vendors', 'deny']) },
    forbiddenFlows: data.forbiddenFlows.map((rule, index) => ({ ...rule, line: lineOf(['forbiddenFlows', index]) })),
    allowSkipped: data.allowSkipped,
  };
}
