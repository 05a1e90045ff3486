import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `${top}\nvoid f(const char *tenant, int test) { char b[99]; ${body} }`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\056acme\\u002eio/a\\tb");'),
  concatenation: inFunction('strcpy(b, "https://"); strcat(b, tenant); strcat(b, ".zendesk" ".com"); use(b);'),
  interpolation: inFunction('sprintf(b, "https://%s.zendesk.com/api", tenant); use(b);'),
  format: inFunction('snprintf(b, sizeof b, "https://%s:%d/users/%s", "api.acme.io", 8443, tenant); use(b);'),
  builder: inFunction('strcpy(b, "https://"); strncat(b, "api.acme.io/v1", 50); use(b);'),
  join: null,
  urlParts: null,
  local: inFunction(
    'const char *base = "https://api.acme.io"; sprintf(b, "%s/v1", base); use(b);',
    'char *base = "no";',
  ),
  overwritten: inFunction('char *url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later";'),
  appended: inFunction('char url[99] = "https://api.acme.io"; strcat(url, "/v1"); use(url);'),
  branches: inFunction('char *url = "https://live.acme.io"; if (test) url = "https://test.acme.io"; use(url);'),
  constant: inFunction('use(API "/v1");', '#define HOST "api.acme.io" // live\n#define API "https://" HOST'),
  field: inFunction('struct client c = {.base = "https://api.acme.io/v1"}; use(c.base);'),
  function: inFunction('use(url_of());', 'static const char *url_of(void) { return "https://billing.acme.io/v1"; }'),
  variable: inFunction('sprintf(b, "%s/v1", getenv("API_URL")); use(b);'),
  variableDefault: inFunction('char *url = getenv("API_URL"); if (!url) url = "https://api.acme.io"; use(url);'),
  setting: null,
  replace: null,
  recursion: inFunction('use(g());', 'char *g(void) { return g(); }'),
};
