import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `class A\n${top}\ndef f(tenant, test)\n${body}\nend\nend`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\056acme\\u002eio/a\\tb")'),
  concatenation: inFunction('use("https://" + tenant + \'.zendesk.com\')'),
  interpolation: inFunction('use "https://#{tenant}.zendesk.com/api"'),
  format: inFunction('use("https://%s:%d/users/%s" % ["api.acme.io", 8443, tenant])'),
  builder: inFunction('b = +"https://"; b << "api.acme.io" << "/v1"; use(b); nil'),
  join: inFunction('use(%w[https://api.acme.io v1 users].join("/"))'),
  urlParts: inFunction('use(URI::HTTPS.build(host: "api.acme.io", path: "/v1").to_s)'),
  local: inFunction('base = "https://api.acme.io"; use(base + "/v1")', 'def base = "no"'),
  overwritten: inFunction('url = "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"'),
  appended: inFunction('url = "https://api.acme.io"; url += "/v1"; use(url)'),
  branches: inFunction('url = "https://live.acme.io"; url = "https://test.acme.io" if test; use(url)'),
  constant: inFunction('use(Urls::API + "/v1")', 'module Urls; API = "https://api.acme.io".freeze; end'),
  field: inFunction('use("#{@base}/v1")', 'def initialize; @base = "https://api.acme.io"; end'),
  function: inFunction('use(url_of("billing") + path)', 'def url_of(n) = "https://#{n}.acme.io"\ndef path = "/v1"'),
  variable: inFunction('use(ENV["API_URL"] + "/v1")'),
  variableDefault: inFunction('use(ENV.fetch("API_URL") { "https://api.acme.io" })'),
  setting: inFunction('use("https://#{Settings.mail.host}")'),
  replace: inFunction('use("https://REGION.acme.io".sub("REGION", "eu"))'),
  recursion: inFunction('use(g)', 'def g = g'),
};
