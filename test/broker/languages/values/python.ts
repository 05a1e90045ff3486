import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `${top}\ndef f(tenant, test):\n  ${body.replaceAll('\n', '\n  ')}`;

export const cases: Cases = {
  escapes: inFunction('use("https://api\\056acme\\u002eio/a\\tb")'),
  concatenation: inFunction('use("https://" + tenant + ".zendesk.com")'),
  interpolation: inFunction('use(f"https://{tenant}.zendesk.com" "/api")'),
  format: inFunction('use("https://%s:%d/users/{}".format(tenant) % ("api.acme.io", 8443))'),
  builder: inFunction('b = ["https://"]\nb.append("api.acme.io")\nb.append("/v1")\nuse("".join(b))'),
  join: inFunction('use("/".join(["https://api.acme.io", "v1", "users"]))'),
  urlParts: inFunction('use(urljoin("https://api.acme.io/old", "/v1"))'),
  local: inFunction('base = "https://api.acme.io"\nuse(base + "/v1")', 'base = "no"'),
  overwritten: inFunction('url = "https://old.acme.io"\nurl = "https://new.acme.io"\nuse(url)\nurl = "later"'),
  appended: inFunction('url = "https://api.acme.io"\nurl += "/v1"\nuse(url)'),
  branches: inFunction('url = "https://live.acme.io"\nif test: url = "https://test.acme.io"\nuse(url)'),
  constant: inFunction('use(Urls.API + "/v1")', 'class Urls:\n  API = "https://api.acme.io"'),
  field: inFunction(
    'pass',
    'class A:\n  def __init__(self): self.base = "https://api.acme.io"\n  def g(self): use(self.base + "/v1")',
  ),
  function: inFunction('use(url_of(name="billing") + "/v1")', 'def url_of(name): return f"https://{name}.acme.io"'),
  variable: inFunction('use(os.environ["API_URL"] + "/v1")', 'import os'),
  variableDefault: inFunction('use(getenv("API_URL", "https://api.acme.io"))', 'from os import getenv'),
  setting: inFunction('use("https://" + current_app.config["mail.host"])'),
  replace: inFunction('use("https://REGION.acme.io".replace("REGION", "eu"))'),
  recursion: inFunction('use(g())', 'def g(): return g()'),
};
