import { ADMIN_ROUTES } from './admin-routes.js';
import { ENTRY_ROUTES } from './entry-routes.js';
import { EVENTS_ROUTE } from './events.js';
import { EXPORT_ROUTE } from './export-route.js';
import { INVENTORY_ROUTES } from './inventory-routes.js';
import type { Route } from './route.js';

/** Every operation that needs a token. */
export const ROUTES: Route[] = [...INVENTORY_ROUTES, ...ENTRY_ROUTES, EXPORT_ROUTE, EVENTS_ROUTE, ...ADMIN_ROUTES];
