import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `class A {\n${top}\nfunc f(tenant: String, test: Bool) {\n${body}\n}\n}`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\u{2e}acme.io/a\\tb")'),
  concatenation: inFunction('use("https://" + tenant + ".zendesk.com")'),
  interpolation: inFunction('use("https://\\(tenant).zendesk.com/api")'),
  format: inFunction('use(String(format: "https://%@:%d/users/%@", "api.acme.io", 8443, tenant))'),
  builder: inFunction('var b = "https://"; b.append("api.acme.io"); b.append("/v1"); use(b)'),
  join: inFunction('use(["https://api.acme.io", "v1", "users"].joined(separator: "/"))'),
  urlParts: inFunction(
    'var c = URLComponents(); c.scheme = "https"; c.host = "api.acme.io"; c.path = "/v1"; use(c.url!)',
  ),
  local: inFunction(
    'guard let base = URL(string: "https://api.acme.io") else { return }\nuse(base.appendingPathComponent("v1"))',
    'let base = "no"',
  ),
  overwritten: inFunction('var url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"'),
  appended: inFunction('var url = "https://api.acme.io"; url += "/v1"; use(url)'),
  branches: inFunction('var url = "https://live.acme.io"\nif test { url = "https://test.acme.io" }\nuse(url)'),
  constant: inFunction('use(Urls.api + "/v1")', 'enum Urls { static let api = "https://api.acme.io" }'),
  field: inFunction('use(base + "/v1")', 'let base: String\ninit() { self.base = "https://api.acme.io" }'),
  function: inFunction(
    'use("https://" + hostOf(name: "billing") + "/v1")',
    'func hostOf(name: String) -> String { "\\(name).acme.io" }',
  ),
  variable: inFunction('use(ProcessInfo.processInfo.environment["API_URL"]! + "/v1")'),
  variableDefault: inFunction('use(Environment.get("API_URL") ?? "https://api.acme.io")'),
  setting: inFunction('use("https://\\(Bundle.main.object(forInfoDictionaryKey: "mail.host") as! String)")'),
  replace: inFunction('use("https://REGION.acme.io".replacingOccurrences(of: "REGION", with: "eu"))'),
  recursion: inFunction('use(g())', 'func g() -> String { g() }'),
};
