// No catalog lists every package. One that it lacks is often named after its product.
import type { Product } from '../../../shared/catalog/product.js';
import { wordSet } from '../../../shared/taxonomy/words.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { DependencyFact } from '../../extract/facts.js';

/** Plug-ins, as in `passport-zoom` and `acme-opensearch-spring-boot-starter`. */
const PLUGIN =
  /(?:^(?:@[\w-]+\/)?passport-|^omniauth-|^socialiteproviders\/|-channels\/|\/flysystem-|\/oauth2-|[:-]starter-)([a-z\d]+?)(?:-oauth)?2?0?$|[:/-]([a-z\d]{4,})-(?:spring-boot\d?-starter|mailer|notifier)$/;

/** A Rust database library picks its driver by a feature: `diesel/postgres`. */
const FEATURE = /\/(?:sqlx-)?(\w+)$/;

const CLIENT_WORDS =
  wordSet(`sdk client api php node nodejs python py ruby rails go golang java net dotnet rs rust laravel
  django flask server light official`);

/** Products whose names are everyday words, or are given to libraries that never call them. */
const COMMON_NAMES = wordSet(`close front plain linear square stream split magic daily branch loops persona knock hunter
  lever courier matrix polar fixer adjust segment fingerprint highlight mandrill pocket twitter facebook youtube github
  vimeo notion figma steam alchemy fathom tealium azure alpaca apify gauges scarf crisp drift canny adroll monday agora`);

export function productOfPackage({ ecosystem, name }: DependencyFact, catalog: Catalog): Product | undefined {
  const listed = catalog.byPackage(ecosystem, name);
  if (listed) return listed;
  const feature = ecosystem === 'cargo' ? FEATURE.exec(name)?.[1] : undefined;
  if (feature) return catalog.byScheme(feature);
  const [, before, after] = PLUGIN.exec(name) ?? [];
  const plugged = catalog.byPlainName(before ?? after ?? '');
  if (plugged) return plugged.kind === 'service' ? undefined : plugged;

  const words = (
    name
      .replace(/\/v\d+$/, '')
      .split(/[/:]/)
      .at(-1) ?? ''
  )
    .toLowerCase()
    .split(/[-_.]/);
  const stem = words.filter((word) => !CLIENT_WORDS.has(word)).join('');
  const named = stem.length > 4 && !COMMON_NAMES.has(stem) ? catalog.byPlainName(stem) : undefined;
  return named?.hosted ? named : undefined;
}
