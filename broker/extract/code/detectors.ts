import { topologyDetector } from '../../formats/deployment/in-code.js';
import { flowDetector } from '../../flows/detector.js';
import { settingsDetector } from '../../formats/settings/in-code.js';
import { addressDetector } from '../addresses/detector.js';
import { keyDetector } from '../addresses/keys.js';
import { sdkDetector } from '../addresses/sdk.js';
import { modelDetector } from '../models/detector.js';
import type { Detector } from './detector.js';

export const DETECTORS: Detector[] = [
  // One line a detector.
  addressDetector,
  keyDetector,
  sdkDetector,
  modelDetector,
  settingsDetector,
  topologyDetector,
  flowDetector,
];
