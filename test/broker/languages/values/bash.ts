import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `${top}\nf() {\nlocal tenant=$1\n${body}\n}`;

export const cases: Cases = {
  escapes: inFunction("use $'https://api\\056acme\\u002eio/a\\tb'"),
  concatenation: inFunction('use https://"$tenant"\'.zendesk.com\''),
  interpolation: inFunction('use "https://${tenant}.zendesk.com/api"'),
  format: inFunction('use "$(printf \'https://%s:%d/users/%s\' api.acme.io 8443 "$tenant")"'),
  builder: null,
  join: null,
  urlParts: null,
  local: inFunction('local base=https://api.acme.io/; use "${base%/}/v1"', 'base=no'),
  overwritten: inFunction('url=https://old.acme.io; url=https://new.acme.io; use $url; url=later'),
  appended: inFunction('url=https://api.acme.io; url+=/v1; use "$url"'),
  branches: inFunction('url=https://live.acme.io; [ -n "$TEST" ] && url=https://test.acme.io; use "$url"'),
  constant: inFunction('use "$API/v1"', 'readonly API=https://api.acme.io'),
  field: null,
  function: inFunction('use "$(url_of billing)/v1"', 'url_of() { echo "https://$1.acme.io"; }'),
  variable: inFunction('use "$API_URL/v1"'),
  variableDefault: inFunction('use "$API_URL"', 'export API_URL="${API_URL:-https://api.acme.io}"'),
  setting: null,
  replace: inFunction('url=https://REGION.acme.io; use "${url/REGION/eu}"'),
  recursion: inFunction('use "$(g)"', 'g() { echo "$(g)"; }'),
};
