// The dashboard as one HTML document. This is the only file here that runs in Node.js alone.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath } from '../package-path.js';
import { packageVersion } from '../program.js';
import { printable } from '../terminal.js';
import type { Home, PageSettings } from './home.js';

const ICON =
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 24 24'><path fill='#2f62d9' d='M12 0l3 9 9 3-9 3-3 9-3-9-9-3 9-3z'/></svg>";

export interface Page {
  html: string;
  headers: Record<string, string>;
}

const sourceOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

export function dashboardPage(home: Home): Page {
  const script = readFileSync(packagePath('dist/web/app.js'), 'utf8');
  const style = readFileSync(packagePath('dist/web/app.css'), 'utf8');
  const policy = [
    "default-src 'none'",
    `script-src ${sourceOf(script)}`,
    `style-src ${sourceOf(style)}`,
    'img-src data:',
    'font-src data:',
    `connect-src ${home.kind === 'file' ? "'none'" : "'self'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join('; ');
  const settings: PageSettings = { ...home, version: packageVersion() };
  const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Portolan</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
<style>${style}</style>
</head>
<body>
<noscript>The dashboard needs JavaScript.</noscript>
<div id="app"></div>
<script id="settings" type="application/json">${printable(JSON.stringify(settings)).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': `${policy}; frame-ancestors 'none'`,
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  };
  return { html, headers };
}
