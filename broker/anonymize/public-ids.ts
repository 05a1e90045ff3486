import { productById } from '../../shared/catalog/index.js';
import { SUBJECTS } from '../../shared/taxonomy/data-type.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import type { PublicIds } from '../../shared/wire/schema.js';

/** The only words that leave as they are. All ship with Portolan, so no setting or repository can add one. */
export const PUBLIC_IDS: PublicIds = {
  has: (id) => productById(id) !== undefined || builtinDataType(id) !== undefined || Object.hasOwn(SUBJECTS, id),
};
