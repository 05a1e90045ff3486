import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `class A { ${top} void F(string tenant, bool test) { ${body} } }`;

export const cases: Cases = {
  escapes: inFunction('Use("https://api\\u002eacme.io/a\\tb");'),
  concatenation: inFunction('Use("https://" + tenant + @".zendesk.com");'),
  interpolation: inFunction('Use($"https://{tenant}.zendesk.com/api");'),
  format: inFunction('Use(string.Format("https://{0}:{2}/users/{1}", "api.acme.io", tenant, 8443));'),
  builder: inFunction(
    'var b = new StringBuilder("https://"); b.Append("api.acme.io").Append("/v1"); Use(b.ToString());',
  ),
  join: inFunction('Use(string.Join("/", "https://api.acme.io", "v1", "users"));'),
  urlParts: inFunction('Use(new UriBuilder { Scheme = "https", Host = "api.acme.io", Path = "/v1" }.Uri);'),
  local: inFunction('var root = "https://api.acme.io"; Use(root + "/v1");', 'string root = "no";'),
  overwritten: inFunction('var url = "https://old.acme.io"; url = "https://new.acme.io"; Use(url); url = "later";'),
  appended: inFunction('var url = "https://api.acme.io"; url += "/v1"; Use(url);'),
  branches: inFunction('var url = "https://live.acme.io"; if (test) url = "https://test.acme.io"; Use(url);'),
  constant: inFunction(
    'Use(Urls.Api + "/v1");',
    'static class Urls { public const string Api = "https://api.acme.io"; }',
  ),
  field: inFunction('Use(_root + "/v1");', 'readonly string _root; A() { _root = "https://api.acme.io"; }'),
  function: inFunction(
    'Use(UrlOf("billing") + Path);',
    'string UrlOf(string n) => $"https://{n}.acme.io"; string Path => "/v1";',
  ),
  variable: inFunction('Use(Environment.GetEnvironmentVariable("API_URL") + "/v1");'),
  variableDefault: inFunction('Use(Environment.GetEnvironmentVariable("API_URL") ?? "https://api.acme.io");'),
  setting: inFunction('Use("https://" + builder.Configuration.GetSection("mail")["host"]);'),
  replace: inFunction('Use("https://REGION.acme.io".Replace("REGION", "eu"));'),
  recursion: inFunction('Use(G());', 'string G() => G();'),
};
