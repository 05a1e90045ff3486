import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `class A {\n${top}\ndef f(tenant: String, test: Boolean) = {\n${body}\n}\n}`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\u002eacme.io/a\\tb")'),
  concatenation: inFunction('use("https://" + tenant + ".zendesk.com")'),
  interpolation: inFunction('use(s"https://$tenant.zendesk.com/${"api"}")'),
  format: inFunction('use("https://%s:%d/users/%s".format("api.acme.io", 8443, tenant))'),
  builder: inFunction('val b = new StringBuilder("https://"); b.append("api.acme.io").append("/v1"); use(b.toString)'),
  join: inFunction('use(Seq("https://api.acme.io", "v1", "users").mkString("/"))'),
  urlParts: inFunction('use(new URL("https", "api.acme.io", "/v1"))'),
  local: inFunction('val base = "https://api.acme.io"; use(base + "/v1")', 'val base = "no"'),
  overwritten: inFunction('var url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"'),
  appended: inFunction('var url = "https://api.acme.io"; url += "/v1"; use(url)'),
  branches: inFunction('use(if (test) "https://live.acme.io" else "https://test.acme.io")'),
  constant: inFunction('use(Urls.Api + "/v1")', 'object Urls { val Api = "https://api.acme.io" }'),
  field: inFunction('use(base + "/v1")', 'private val base = "https://api.acme.io"'),
  function: inFunction(
    'use(urlOf("billing") + path)',
    'def urlOf(n: String) = s"https://$n.acme.io"\ndef path = "/v1"',
  ),
  variable: inFunction('use(sys.env("API_URL") + "/v1")'),
  variableDefault: inFunction('use(sys.env.getOrElse("API_URL", "https://api.acme.io"))'),
  setting: inFunction('use("https://" + config.getString("mail.host"))'),
  replace: inFunction('use("https://REGION.acme.io".replace("REGION", "eu"))'),
  recursion: inFunction('use(g())', 'def g(): String = g()'),
};
