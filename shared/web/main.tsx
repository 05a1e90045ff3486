import { render } from 'preact';
import { App } from './app.js';
import type { PageSettings } from './home.js';
import { applyStoredTheme } from './theme.js';

const settings = JSON.parse(document.getElementById('settings')?.textContent ?? '') as PageSettings;
applyStoredTheme();
// The map measures its labels, so it waits for the font.
void document.fonts
  .load('13px Inter')
  .catch(() => undefined)
  .then(() => render(<App settings={settings} />, document.getElementById('app') as HTMLElement));
