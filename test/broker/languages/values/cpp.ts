import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `${top}\nvoid f(const std::string &tenant, bool test) { ${body} }`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\056acme\\u002eio/a\\tb");'),
  concatenation: inFunction('use("https://" + tenant + R"(.zendesk.com)");'),
  interpolation: inFunction('use(std::format("https://{}.zendesk.com/api", tenant));'),
  format: inFunction('use(absl::StrFormat("https://%s:%d/users/%s", "api.acme.io", 8443, tenant));'),
  builder: inFunction('std::ostringstream b; b << "https://" << "api.acme.io"; b << "/v1"; use(b.str());'),
  join: inFunction('use(absl::StrJoin({"https://api.acme.io", "v1", "users"}, "/"));'),
  urlParts: inFunction(
    'QUrl u("http://old.acme.io"); u.setScheme("https"); u.setHost("api.acme.io"); u.setPath("/v1"); use(u);',
  ),
  local: inFunction('std::string base{"https://api.acme.io"}; use((base + "/v1").c_str());', 'auto base = "no";'),
  overwritten: inFunction(
    'std::string url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later";',
  ),
  appended: inFunction('std::string url("https://api.acme.io"); url += "/v1"; use(url);'),
  branches: inFunction('use(test ? "https://live.acme.io" : "https://test.acme.io");'),
  constant: inFunction('use(urls::API + "/v1");', 'namespace urls { const std::string API = "https://api.acme.io"; }'),
  field: inFunction(
    '',
    'class A { std::string base; A() : base("https://api.acme.io") {} void g(); }; void A::g() { use(base + "/v1"); }',
  ),
  function: inFunction(
    'use(urlOf("billing") + "/v1");',
    'std::string urlOf(std::string n) { return "https://" + n + ".acme.io"; }',
  ),
  variable: inFunction('use(std::string(std::getenv("API_URL")) + "/v1");'),
  variableDefault: inFunction('use(qEnvironmentVariable("API_URL", "https://api.acme.io"));'),
  setting: null,
  replace: inFunction('use(QString("https://REGION.acme.io").replace("REGION", "eu"));'),
  recursion: inFunction('use(g());', 'std::string g() { return g(); }'),
};
