import { z } from 'zod';
import { EXPORTS, type ExportName } from '../../shared/exports/index.js';
import { Lookup } from '../../shared/inventory/lookup.js';
import { replacePseudonyms, shortened } from '../../shared/inventory/pseudonyms.js';
import { packageVersion } from '../../shared/program.js';
import { currentInventory } from './inventory-routes.js';
import { READERS, route } from './route.js';

export const EXPORT_ROUTE = route({
  name: 'exportInventory',
  method: 'GET',
  path: '/export',
  summary: 'The inventory in another format',
  roles: READERS,
  query: z.strictObject({
    format: z.enum(Object.keys(EXPORTS) as ExportName[]),
    names: z.enum(['short', 'full']).default('short').describe('Pseudonyms as the dashboard shows them, or whole.'),
  }),
  response: Object.values(EXPORTS).map(({ mediaType }) => mediaType),
  async handle(call) {
    const { fileName, mediaType, write } = EXPORTS[call.query.format];
    const { document } = await currentInventory(call);
    const inventory = call.query.names === 'short' ? replacePseudonyms(document, shortened) : document;
    call.reply.type(`${mediaType}; charset=utf-8`).header('content-disposition', `attachment; filename="${fileName}"`);
    return write(new Lookup(inventory), packageVersion());
  },
});
