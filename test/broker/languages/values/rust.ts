import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `${top}\nfn f(tenant: &str, test: bool) { ${body} }`;

export const cases: Cases = {
  escapes: inFunction('sink("https://api\\x2eacme\\u{2e}io/a\\tb");'),
  concatenation: inFunction('sink("https://".to_owned() + tenant + ".zendesk.com");'),
  interpolation: inFunction('sink(format!("https://{tenant}.zendesk.com/api"));'),
  format: inFunction('sink(format!("https://{}:{port}/users/{}", "api.acme.io", tenant, port = 8443));'),
  builder: inFunction(
    'let mut b = String::from("https://"); b.push_str("api.acme.io"); write!(b, "/v{}", 1); sink(&b);',
  ),
  join: inFunction('sink(["https://api.acme.io", "v1", "users"].join("/"));'),
  urlParts: inFunction('sink(Url::parse("https://api.acme.io/old")?.join("/v1")?);'),
  local: inFunction('let base = "no"; let base = "https://api.acme.io"; sink(format!("{base}/v1"));'),
  overwritten: inFunction(
    'let mut url = "https://old.acme.io"; url = "https://new.acme.io"; sink(url); url = "later";',
  ),
  appended: inFunction('let mut url = "https://api.acme.io".to_string(); url += "/v1"; sink(url);'),
  branches: inFunction('sink(match test { true => "https://live.acme.io", _ => "https://test.acme.io" });'),
  constant: inFunction(
    'sink(format!("{}/v1", urls::API));',
    'mod urls { pub const API: &str = concat!("https://", "api.acme.io"); }',
  ),
  field: inFunction(
    '',
    'struct A { base: String } impl A { fn new() -> Self { Self { base: "https://api.acme.io".into() } } fn g(&self) { sink(format!("{}/v1", self.base)); } }',
  ),
  function: inFunction(
    'sink(url_of("billing") + "/v1");',
    'fn url_of(n: &str) -> String { format!("https://{n}.acme.io") }',
  ),
  variable: inFunction('sink(std::env::var("API_URL").expect("unset") + "/v1");'),
  variableDefault: inFunction('sink(env::var("API_URL").unwrap_or_else(|_| "https://api.acme.io".to_string()));'),
  setting: inFunction('sink(format!("https://{}", config.get_string("mail.host")?));'),
  replace: inFunction('sink("https://REGION.acme.io".replace("REGION", "eu"));'),
  recursion: inFunction('sink(g());', 'fn g() -> String { g() }'),
};
