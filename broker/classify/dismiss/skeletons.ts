// A framework's starter files hold settings for every product that it supports, used or not.
import { entryId } from '../../../shared/link/ends.js';
import { wordSet } from '../../../shared/taxonomy/words.js';
import type { Service } from '../../resolve/service-map.js';
import { dismissed, type Judged } from '../verdict.js';

const SKELETONS = [
  {
    framework: /^laravel\/(?:lumen-)?framework$/,
    files:
      /(?:^|\/)(?:\.env\.example|config\/(?:broadcasting|cache|database|filesystems|logging|mail|queue|scout|services|session)\.php)$/,
    products: wordSet(`sqlite mysql mariadb postgresql sqlserver redis memcached beanstalkd amazon-dynamodb amazon-s3
      amazon-ses amazon-sqs mailgun postmark resend sparkpost mailtrap slack papertrail pusher ably algolia meilisearch
      typesense`),
  },
  { framework: /^rails$/, files: /(?:^|\/)config\/cable\.yml$/, products: wordSet('redis') },
];

function productIn({ verdict }: Judged): string | undefined {
  if (verdict.kind === 'product') return verdict.product.id;
  return verdict.kind === 'target' && 'product' in verdict.target ? entryId(verdict.target.product) : undefined;
}

/** Such a setting counts only when a package, or a setting that picks the product, shows its use. */
export function withoutSkeletons(judged: Judged[], services: readonly Service[]): Judged[] {
  const skeletons = new Map(
    services.map((service) => [
      service,
      SKELETONS.find(({ framework }) => service.dependencies.some(({ fact }) => framework.test(fact.name))),
    ]),
  );
  const keyOf = (each: Judged): string => `${each.service.name} ${productIn(each) ?? ''}`;
  // The skeleton names each driver under the key `driver`, so only a variable picks one.
  const shows = ({ verdict, subject }: Judged): boolean =>
    verdict.kind === 'product' &&
    (verdict.reason === 'catalog-package' || (verdict.reason === 'selected-driver' && !subject.includes('.')));
  const shown = new Set(judged.filter(shows).map(keyOf));
  return judged.map((each) => {
    const skeleton = skeletons.get(each.service);
    const isDefault = skeleton?.files.test(each.place.file) && skeleton.products.has(productIn(each) ?? '');
    // Only Socialite reads these credentials.
    const isSignIn =
      skeleton &&
      /(?:^|\/)config\/services\.php$/.test(each.place.file) &&
      /client.?(?:id|secret)$/i.test(each.subject);
    const isIdle = isSignIn && !each.service.dependencies.some(({ fact }) => fact.name.includes('socialite'));
    return (isDefault || isIdle) && !shown.has(keyOf(each))
      ? { ...each, verdict: dismissed('framework-default') }
      : each;
  });
}
