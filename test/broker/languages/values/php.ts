import type { Cases } from './cases.js';

const inFunction = (body, top = '') => `<?php class A { ${top} function f($tenant, $test) { ${body} } }`;

export const cases: Cases = {
  escapes: inFunction('sink("https://api\\056acme\\u{2e}io/a\\tb");'),
  concatenation: inFunction("sink('https://' . $tenant . '.zendesk.com');"),
  interpolation: inFunction('sink("https://{$tenant}.zendesk.com/api");'),
  format: inFunction("sink(sprintf('https://%s:%d/users/%s', 'api.acme.io', 8443, $tenant));"),
  builder: inFunction("$b = ['https://']; $b[] = 'api.acme.io'; array_push($b, '/v1'); sink(implode('', $b));"),
  join: inFunction("sink(implode('/', ['https://api.acme.io', 'v1', 'users']));"),
  urlParts: inFunction("sink((new Uri())->withScheme('https')->withHost('api.acme.io')->withPath('/v1'));"),
  local: inFunction("$base = 'https://api.acme.io'; sink($base . '/v1');", "private $base = 'no';"),
  overwritten: inFunction("$url = 'https://old.acme.io'; $url = 'https://new.acme.io'; sink($url); $url = 'later';"),
  appended: inFunction("$url = 'https://api.acme.io'; $url .= '/v1'; sink($url);"),
  branches: inFunction("$url = 'https://live.acme.io'; if ($test) { $url = 'https://test.acme.io'; } sink($url);"),
  constant: inFunction("define('PATH', '/v1'); sink(self::API . PATH);", "const API = 'https://api.acme.io';"),
  field: inFunction(
    'sink("$this->base/v1");',
    "private $base; function __construct() { $this->base = 'https://api.acme.io'; }",
  ),
  function: inFunction("sink($this->urlOf('billing') . '/v1');", 'function urlOf($n) { return "https://$n.acme.io"; }'),
  variable: inFunction("sink($_ENV['API_URL'] . '/v1');"),
  variableDefault: inFunction("sink(getenv('API_URL') ?: 'https://api.acme.io');"),
  setting: inFunction("sink('https://' . config('mail.host'));"),
  replace: inFunction("sink(str_replace('REGION', 'eu', 'https://REGION.acme.io'));"),
  recursion: inFunction('sink($this->g());', 'function g() { return $this->g(); }'),
};
