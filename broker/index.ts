export { PortolanError } from '../shared/errors.js';
export type { LocalInventory as Inventory, SourcePlace } from '../shared/inventory/local.js';
export { loadConfig, type Config } from './config/config.js';
export { scan, type Progress, type ScanOptions } from './scan/scan.js';
