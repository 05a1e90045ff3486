import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './icons.js';
import { recall, remember } from './storage.js';

function currentTheme(): string {
  const preferred = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  return document.documentElement.dataset.theme ?? preferred;
}

export function applyStoredTheme(): void {
  const stored = recall('theme');
  if (stored === 'dark' || stored === 'light') document.documentElement.dataset.theme = stored;
}

export function ThemeButton(): VNode {
  const [theme, setTheme] = useState(currentTheme);
  function toggle(): void {
    const next = currentTheme() === 'dark' ? 'light' : 'dark';
    document.documentElement.dataset.theme = next;
    remember('theme', next);
    setTheme(next);
  }
  const label = theme === 'dark' ? 'Use the light theme' : 'Use the dark theme';
  return (
    <button class="plain" aria-label={label} title={label} onClick={toggle}>
      <Icon name={theme === 'dark' ? 'sun' : 'moon'} />
    </button>
  );
}
