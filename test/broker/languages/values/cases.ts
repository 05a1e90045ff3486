/** What the argument of `use(...)` must come to, in every language. */
export const EXPECTED = {
  escapes: 'https://api.acme.io/a\tb',
  concatenation: 'https://*.zendesk.com',
  interpolation: 'https://*.zendesk.com/api',
  format: 'https://api.acme.io:8443/users/*',
  builder: 'https://api.acme.io/v1',
  join: 'https://api.acme.io/v1/users',
  urlParts: 'https://api.acme.io/v1',
  local: 'https://api.acme.io/v1',
  overwritten: 'https://new.acme.io',
  appended: 'https://api.acme.io/v1',
  branches: '(https://live.acme.io|https://test.acme.io)',
  constant: 'https://api.acme.io/v1',
  field: 'https://api.acme.io/v1',
  function: 'https://billing.acme.io/v1',
  variable: '{$API_URL}/v1',
  variableDefault: '{$API_URL:https://api.acme.io}',
  setting: 'https://{#mail.host}',
  replace: 'https://eu.acme.io',
  recursion: '*',
};

/** A language's source for each case, or `null` where it has no such form. */
export type Cases = Record<keyof typeof EXPECTED, string | null>;
