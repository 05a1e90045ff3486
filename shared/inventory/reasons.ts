// These ids go on the wire and into stored data: add to them, never rename or remove one.

/** Why a finding was reported, in words for the user. */
export const REASONS = {
  'catalog-host': 'the address belongs to a product in the catalog',
  'catalog-package': 'the code uses the package of a product in the catalog',
  'catalog-variable': 'a variable or setting is named after a product in the catalog',
  'selected-driver': 'a setting picks the product as its driver',
  'catalog-image': 'the deployment runs the image of a product in the catalog',
  'catalog-resource': 'the infrastructure code creates a resource of a product in the catalog',
  'connection-string': 'a connection string names the kind of store',
  'called-host': 'the code sends requests to the address',
  'configured-host': 'a setting holds the address as an endpoint',
  'loaded-host': 'a page loads a script, style or frame from the address',
  'internal-host': 'the address is on a private network',
  'custom-detector': 'a detector from the configuration matched',
  'no-call-site': 'the address appears in the code, but nothing shows that it is called',
  'unresolved-host': 'too much of the address is unknown',
  manifest: 'a build manifest declares a program',
  deployment: 'a deployment file runs it',
  'repository-root': 'the repository holds code but declares no service',
  'depends-on': 'a deployment file makes one depend on the other',
  'declared-client': 'the code declares a client for the service',
  'matching-route': 'the host is unknown, and only this service serves the requested path',
  'platform-client': 'a starter or agent connects to it by being present',
  'gateway-route': 'a gateway forwards requests to it',
  queue: 'the code publishes to a queue or consumes one',
  'declared-route': 'the code serves the route',
  'api-schema': 'an API schema declares it',
  'model-field': 'a model in the code declares the field',
  'schema-field': 'a data or API schema declares the field',
  'data-flow': 'the value reaches the call',
} as const;

export type Reason = keyof typeof REASONS;

/** Why a file could not be scanned. */
export const SKIP_REASONS = [
  'binary',
  'unreadable',
  'too-large',
  'too-slow',
  'crashed',
  'malformed',
  'cut-short',
] as const;

export type SkipReason = (typeof SKIP_REASONS)[number];
