import { proxyDetector } from '../../formats/deployment/in-code.js';
import { settingsDetector } from '../../formats/settings/in-code.js';
import { addressDetector } from '../addresses/detector.js';
import { keyDetector } from '../addresses/keys.js';
import { sdkDetector } from '../addresses/sdk.js';
import { basedRequests } from '../calls/based.js';
import { declaredClients } from '../calls/declared.js';
import { queues } from '../calls/queues.js';
import { flowDetector } from '../flows/detector.js';
import { modelDetector } from '../models/detector.js';
import { annotatedRoutes } from '../routes/annotated.js';
import { aspNetRoutes } from '../routes/asp-net.js';
import { djangoRoutes } from '../routes/django.js';
import { fileRoutes } from '../routes/files.js';
import { ktorRoutes } from '../routes/ktor.js';
import { laravelRoutes } from '../routes/laravel.js';
import { railsRoutes } from '../routes/rails.js';
import { registeredRoutes } from '../routes/registered.js';
import type { Detector } from './detector.js';

export const DETECTORS: Detector[] = [
  addressDetector,
  keyDetector,
  sdkDetector,
  modelDetector,
  settingsDetector,
  proxyDetector,
  flowDetector,
  basedRequests,
  declaredClients,
  queues,
  annotatedRoutes,
  aspNetRoutes,
  djangoRoutes,
  fileRoutes,
  ktorRoutes,
  laravelRoutes,
  railsRoutes,
  registeredRoutes,
];
