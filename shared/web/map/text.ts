// SVG text does not wrap or clip, so labels are measured and cut to fit.
export const FONTS = { title: '600 13px Inter, sans-serif', small: '500 11px Inter, sans-serif' };

const canvas = document.createElement('canvas').getContext('2d');

export function widthOf(text: string, font: string): number {
  if (!canvas) return text.length * 7;
  canvas.font = font;
  return canvas.measureText(text).width;
}

/** Cuts from the middle, since names often differ only at their ends. */
export function fitted(text: string, font: string, width: number): string {
  const letters = [...text];
  let shown = text;
  for (let kept = Math.min(letters.length, 60) - 1; kept > 1 && widthOf(shown, font) > width; kept--) {
    shown = `${letters.slice(0, Math.ceil(kept / 2)).join('')}…${letters.slice(-Math.floor(kept / 2)).join('')}`;
  }
  return shown;
}

/** As many items as fit, and the number of the others. */
export function fittedList(items: string[], font: string, width: number): string {
  const rest = (count: number): string => (items.length > count ? ` +${items.length - count}` : '');
  for (let count = Math.min(items.length, 5); count > 1; count--) {
    const text = items.slice(0, count).join(', ') + rest(count);
    if (widthOf(text, font) <= width) return text;
  }
  return fitted(items[0] ?? '', font, width - widthOf(rest(1), font)) + rest(1);
}
