import type { Reader } from '../reader.js';
import { bundler } from './bundler.js';
import { cargo } from './cargo.js';
import { composer } from './composer.js';
import { goModule } from './go.js';
import { gradle, gradleCatalog } from './gradle.js';
import { maven } from './maven.js';
import { npm } from './npm.js';
import { nuget } from './nuget.js';
import { pipfile, pyproject, requirements, setupCfg, setupPy } from './python.js';
import { sbt } from './sbt.js';
import { swiftPackage } from './swift.js';

export const MANIFEST_READERS: Reader[] = [
  bundler,
  cargo,
  composer,
  goModule,
  gradle,
  gradleCatalog,
  maven,
  npm,
  nuget,
  pipfile,
  pyproject,
  requirements,
  sbt,
  setupCfg,
  setupPy,
  swiftPackage,
];
