import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `class A {\n${top}\nfun f(tenant: String, test: Boolean) {\n${body}\n}\n}\n`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\u002eacme.io/a\\tb")'),
  concatenation: inFunction('use("https://" + tenant + ".zendesk.com")'),
  interpolation: inFunction('use("https://$tenant.zendesk.com/${"api"}")'),
  format: inFunction('use("https://%s:%d/users/%s".format("api.acme.io", 8443, tenant))'),
  builder: inFunction('use(buildString { append("https://"); append("api.acme.io").append("/v1") })'),
  join: inFunction('use(listOf("https://api.acme.io", "v1", "users").joinToString("/"))'),
  urlParts: inFunction('use(HttpUrl.Builder().scheme("https").host("api.acme.io").addPathSegment("v1").build())'),
  local: inFunction('val base = "https://api.acme.io"; use("$base/v1")', 'val base = "no"'),
  overwritten: inFunction('var url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"'),
  appended: inFunction('var url = "https://api.acme.io"; url += "/v1"; use(url)'),
  branches: inFunction('use(if (test) "https://live.acme.io" else "https://test.acme.io")'),
  constant: inFunction('use(API + "/v1")', 'companion object {\nconst val API = "https://api.acme.io"\n}'),
  field: inFunction('use(base + "/v1")', 'val base: String\ninit { base = "https://api.acme.io" }'),
  function: inFunction('use(urlOf("billing") + "/v1")', 'fun urlOf(n: String) = "https://$n.acme.io"'),
  variable: inFunction('use(System.getenv("API_URL") + "/v1")'),
  variableDefault: inFunction('use(System.getenv("API_URL") ?: "https://api.acme.io")'),
  setting: inFunction('use("https://$host")', '@Value("\\${mail.host}") lateinit var host: String'),
  replace: inFunction('use("https://REGION.acme.io".replace("REGION", "eu"))'),
  recursion: inFunction('use(g())', 'fun g(): String = g()'),
};
