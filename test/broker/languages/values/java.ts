import type { Cases } from './cases.js';

const method = (body, members = '') => `class A { ${members} void f(String tenant, boolean test) { ${body} } }`;

export const cases: Cases = {
  escapes: method(String.raw`use("https://api\056acme\u002eio/a\tb");`),
  concatenation: method('use("https://" + tenant + ".zendesk.com");'),
  interpolation: method('use("https://%s.zendesk.com/api".formatted(tenant));'),
  format: method('use(String.format("https://%s:%d/users/%s", "api.acme.io", 8443, tenant));'),
  builder: method('var b = new StringBuilder("https://"); b.append("api.acme.io").append("/v1"); use(b.toString());'),
  join: method('use(String.join("/", "https://api.acme.io", "v1", "users"));'),
  urlParts: method('use(UriComponentsBuilder.newInstance().scheme("https").host("api.acme.io").path("/v1").build());'),
  local: method('String base = "https://api.acme.io"; use(base + "/v1");', 'String base = "no";'),
  overwritten: method('String url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later";'),
  appended: method('String url = "https://api.acme.io"; url += "/v1"; use(url);'),
  branches: method('String url = "https://live.acme.io"; if (test) { url = "https://test.acme.io"; } use(url);'),
  constant: method('use(Urls.API + "/v1");', 'interface Urls { String API = "https://api.acme.io"; }'),
  field: method('use(base + "/v1");', 'private String base; A() { this.base = "https://api.acme.io"; }'),
  function: method('use(urlOf("billing") + "/v1");', 'String urlOf(String n) { return "https://" + n + ".acme.io"; }'),
  variable: method('use(System.getenv("API_URL") + "/v1");'),
  variableDefault: method('use(System.getenv().getOrDefault("API_URL", "https://api.acme.io"));'),
  setting: method('use("https://" + host);', '@Value("${mail.host}") String host;'),
  replace: method('use("https://REGION.acme.io".replace("REGION", "eu"));'),
  recursion: method('use(g());', 'String g() { return g(); }'),
};
