import type { Reader } from '../reader.js';
import { dialectOf } from './dialects.js';

/** A PHP file is a page only where it has text outside its code. */
const isOnlyPhp = (path: string, text: string): boolean =>
  path.endsWith('.php') && !path.endsWith('.blade.php') && text.startsWith('<?php') && !text.includes('?>');

export const PAGE_READERS: Reader[] = [
  {
    name: 'page',
    matches: (path) => dialectOf(path) !== undefined,
    async read(file) {
      const dialect = dialectOf(file.path);
      if (!dialect || !(dialect.component ?? file.text.includes('//')) || isOnlyPhp(file.path, file.text)) return [];
      return (await import('./page.js')).readPage(file, dialect);
    },
  },
  {
    name: 'styles',
    matches: (path) => /\.(?:css|scss|sass|less|styl|pcss)$/i.test(path),
    async read({ text }) {
      const [{ addressesInStyles }, { Holes }] = await Promise.all([import('./styles.js'), import('./holes.js')]);
      return addressesInStyles(text, new Holes());
    },
  },
  {
    name: 'notebook',
    matches: (path) => path.endsWith('.ipynb'),
    read: async (file) => (await import('./notebook.js')).readNotebook(file),
  },
];
