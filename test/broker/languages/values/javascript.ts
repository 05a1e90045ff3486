import type { Cases } from './cases.js';

export const cases: Cases = {
  escapes: String.raw`use('https:\/\/api\x2eacme\u002eio/a\tb')`,
  concatenation: 'function f(tenant) { use("https://" + tenant + ".zendesk.com") }',
  interpolation: 'function f(tenant) { use(`https://${tenant}.zendesk.com/api`) }',
  format: 'function f(id) { use(util.format("https://%s:%d/users/%s", "api.acme.io", 8443, id)) }',
  builder: 'const parts = ["https://"]; parts.push("api.acme.io"); parts.push("/v1"); use(parts.join(""))',
  join: 'use(["https://api.acme.io", "v1", "users"].join("/"))',
  urlParts: 'const url = new URL("https://api.acme.io"); url.pathname = "/v1"; use(url.href)',
  local: 'function f() { const base = "https://api.acme.io"; { const base = "no" } use(base + "/v1") }',
  overwritten: 'let url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"',
  appended: 'let url = "https://api.acme.io"; url += "/v1"; use(url)',
  branches: 'function f(test) { let url = "https://live.acme.io"; if (test) url = "https://test.acme.io"; use(url) }',
  constant: 'function f() { use(URLS.api + "/v1") } const URLS = { api: "https://api.acme.io" }',
  field: 'class A { f() { use(this.base + "/v1") } constructor() { this.base = "https://api.acme.io" } }',
  function: 'const urlOf = (name) => `https://${name}.acme.io`; use(urlOf("billing") + "/v1")',
  variable: 'const { API_URL } = process.env; use(API_URL + "/v1")',
  variableDefault: 'use(process.env.API_URL || "https://api.acme.io")',
  setting: 'use("https://" + config.get("mail.host"))',
  replace: 'use("https://REGION.acme.io".replace("REGION", "eu"))',
  recursion: 'function f() { return f() } use(f())',
};
