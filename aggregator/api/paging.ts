// A cursor holds the position of the last item, so a page costs the same wherever it is, and items that come and go
// meanwhile neither repeat nor hide others.
import { z } from 'zod';

const cursor = (position: RegExp): z.ZodType<string, string | undefined> =>
  z
    .string()
    .max(400)
    .optional()
    .describe('The `next` of the page before.')
    .transform((text) => Buffer.from(text ?? '', 'base64url').toString())
    .refine((text) => position.test(text), 'Not a cursor from this list');

const limit = z.coerce.number().int().min(1).max(1000).default(100).describe('Items in a page.');

/** For a list in the order of its keys. The cursor reads as the position to go on after, or ''. */
export const PAGING = { limit, cursor: cursor(/^[\w.:-]*$/) };
/** For a log, whose positions are numbers. */
export const LOG_PAGING = { limit, cursor: cursor(/^\d{0,16}$/) };

export function pageSchema(item: z.ZodType): z.ZodType {
  return z.object({ items: z.array(item), next: z.string().nullable().describe('The cursor of the next page.') });
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export async function pageOf<Row, Item>(
  query: { limit: number; cursor: string },
  list: (range: { after: string; limit: number }) => Promise<Row[]>,
  positionOf: (row: Row) => string | number,
  describe: (row: Row) => Item,
): Promise<Page<Item>> {
  // One more than fits shows whether another page follows.
  const rows = await list({ after: query.cursor, limit: query.limit + 1 });
  const last = rows.length > query.limit ? rows[query.limit - 1] : undefined;
  return {
    items: rows.slice(0, query.limit).map(describe),
    next: last === undefined ? null : Buffer.from(String(positionOf(last))).toString('base64url'),
  };
}
