// The map as a file for a slide: all of the present view, whatever the zoom, with its legend.
import { FONTS, widthOf } from './text.js';

const SVG = 'http://www.w3.org/2000/svg';
const TEXT = ['font-size', 'font-weight'];
const STROKE = ['stroke-width', 'stroke-linecap', 'stroke-linejoin'];
const MARGIN = 32;
const LONGEST_SIDE = 8000;

function create(name: string, attributes: Record<string, string | number>, ...children: Node[]): Element {
  const element = document.createElementNS(SVG, name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, String(value));
  element.append(...children);
  return element;
}

/** A colour in the one notation that every program reads. */
function plainColour(colour: string): string {
  const pixel = colour.startsWith('color(') && new OffscreenCanvas(1, 1).getContext('2d');
  if (!pixel) return colour;
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  return `rgb(${pixel.getImageData(0, 0, 1, 1).data.slice(0, 3).join(', ')})`;
}

/** A copy that needs no style sheet, as slide programs understand little CSS. */
function standalone(original: Element): Element {
  const copy = original.cloneNode(true) as Element;
  const originals = original.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((element, index) => {
    const style = getComputedStyle(originals[index] as Element);
    for (const name of ['href', 'tabindex']) element.removeAttribute(name);
    if (element.matches('.reach')) element.remove();
    if (style.opacity !== '1') element.setAttribute('opacity', style.opacity);
    if (!element.matches('path, rect, text')) return;
    for (const name of ['fill', 'stroke']) element.setAttribute(name, plainColour(style.getPropertyValue(name)));
    for (const name of element.matches('text') ? TEXT : STROKE)
      element.setAttribute(name, style.getPropertyValue(name));
  });
  return copy;
}

/** `note` says what the inventory lacks, as the page's banner does. */
function picture(note = ''): { text: string; width: number; height: number } {
  const drawing = document.querySelector<SVGElement>('.drawing');
  const legend = document.querySelector('.legend');
  if (!drawing || !legend) throw new Error('The map is empty.');
  const { undrawn } = drawing.dataset;
  const footnote = `${undrawn === '0' ? '' : `Lines not drawn: ${undrawn}. `}${note}`;
  const legendWidth = legend.clientWidth + 24 + widthOf(footnote, FONTS.small);
  const width = Math.ceil(Math.max(Number(drawing.dataset.width), legendWidth) + 2 * MARGIN);
  const { color, backgroundColor } = getComputedStyle(document.documentElement);
  const small = create('text', { x: legend.clientWidth + 24, y: 13, 'font-size': 11, fill: color }, new Text(footnote));
  const height = Math.ceil(Number(drawing.dataset.height) + 3 * MARGIN);
  const font = [...(document.styleSheets[0]?.cssRules ?? [])].find((rule) => rule instanceof CSSFontFaceRule);
  const root = create(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': 'Inter, Arial, sans-serif' },
    create('style', {}, document.createTextNode(font?.cssText ?? '')),
    create('rect', { width, height, fill: backgroundColor }),
    create('g', { transform: `translate(${MARGIN},${MARGIN})` }, standalone(drawing)),
    create('g', { transform: `translate(${MARGIN},${height - 1.2 * MARGIN})` }, standalone(legend), small),
  );
  return { text: new XMLSerializer().serializeToString(root), width, height };
}

export function mapAsSvg(note?: string): Blob {
  return new Blob([picture(note).text], { type: 'image/svg+xml' });
}

export async function mapAsPng(note?: string): Promise<Blob> {
  const { text, width, height } = picture(note);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
