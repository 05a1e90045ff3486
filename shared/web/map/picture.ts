// The map as a file for a slide: all of the present view, whatever the zoom, with its legend.
import { currentTheme } from '../theme.js';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 32;
const LONGEST_SIDE = 8000;

function create(name: string, attributes: Record<string, string | number>, ...children: Node[]): Element {
  const element = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  element.append(...children);
  return element;
}

function picture(): { text: string; width: number; height: number } {
  const drawing = document.querySelector<SVGElement>('.drawing');
  const legend = document.querySelector('.legend');
  if (!drawing || !legend) throw new Error('The map is empty.');
  const width = Math.ceil(Math.max(Number(drawing.dataset.width), legend.clientWidth) + 2 * MARGIN);
  const height = Math.ceil(Number(drawing.dataset.height) + 3 * MARGIN);
  const copy = drawing.cloneNode(true) as Element;
  for (const link of copy.querySelectorAll('a')) link.removeAttribute('href');
  const style = document.createTextNode(document.querySelector('style')?.textContent ?? '');
  const root = create(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'data-theme': currentTheme() },
    create('style', {}, style),
    create('rect', { class: 'paper', width, height }),
    create('g', { transform: `translate(${MARGIN},${MARGIN})` }, copy),
    create('g', { transform: `translate(${MARGIN},${height - 1.2 * MARGIN})` }, legend.cloneNode(true)),
  );
  return { text: new XMLSerializer().serializeToString(root), width, height };
}

export function mapAsSvg(): Blob {
  return new Blob([picture().text], { type: 'image/svg+xml' });
}

export async function mapAsPng(): Promise<Blob> {
  const { text, width, height } = picture();
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
