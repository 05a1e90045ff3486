import type { Cases } from './cases.js';

const func = (body, rest = '') => `package a\nfunc f(tenant string, test bool) { ${body} }\n${rest}\n`;

export const cases: Cases = {
  escapes: func(String.raw`use("https://api\x2eacme\u002eio/a\tb")`),
  concatenation: func('use("https://" + tenant + `.zendesk.com`)'),
  interpolation: func('use(fmt.Sprintf("https://%[1]s.zendesk.com/api", tenant))'),
  format: func('use(fmt.Sprintf("https://%s:%d/users/%v", "api.acme.io", 8443, tenant))'),
  builder: func('var b strings.Builder; b.WriteString("https://api.acme.io"); b.WriteString("/v1"); use(b.String())'),
  join: func('use(strings.Join([]string{"https://api.acme.io", "v1", "users"}, "/"))'),
  urlParts: func('u := &url.URL{Scheme: "https", Host: "api.acme.io"}; u.Path = "v1"; use(u.String())'),
  local: func('if test { base := base + "/v1"; use(base) }', 'const base = "https://api.acme.io"'),
  overwritten: func('url := "https://old.acme.io"; url = "https://new.acme.io"; use(url); url = "later"'),
  appended: func('url := "https://api.acme.io"; url += "/v1"; use(url)'),
  branches: func('url := "https://live.acme.io"; if test { url = "https://test.acme.io" }; use(url)'),
  constant: func('use(api + "/v1")', 'const ( host = "api.acme.io"; api = "https://" + host )'),
  field: func(
    'return &Client{base: "https://api.acme.io"}',
    'func (c *Client) get() { use(c.base + "/v1") }\ntype Client struct { base string }',
  ),
  function: func('use(urlOf("billing") + "/v1")', 'func urlOf(n string) string { return "https://" + n + ".acme.io" }'),
  variable: func('var c Config; use(c.URL + "/v1")', 'type Config struct { URL string `env:"API_URL"` }'),
  variableDefault: func('url := os.Getenv("API_URL"); if url == "" { url = "https://api.acme.io" }; use(url)'),
  setting: func('use("https://" + viper.GetString("mail.host"))'),
  replace: func('use(strings.ReplaceAll("https://REGION.acme.io", "REGION", "eu"))'),
  recursion: func('use(g())', 'func g() string { return g() }'),
};
