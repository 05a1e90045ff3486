import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent } from 'd3-zoom';
import type { RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Drawing, PlacedBox } from './layout.js';

const MARGIN = { side: 28, top: 24, bottom: 60 };
const LARGEST_FIT = 1.25;
const LEGIBLE = 0.7;

interface Zoom {
  fit: () => void;
  scale: (factor: number) => void;
  pan: (x: number, y: number) => void;
  /** Brings a box into sight. With `legibly`, also near enough to read. */
  reveal: (box: PlacedBox, legibly?: boolean) => void;
}

/** Keeps the whole drawing in sight until the user moves it, and again whenever `view` changes. */
export function useZoom(svg: RefObject<SVGSVGElement | null>, drawing: Drawing, view: string): Zoom {
  const state = useRef({ drawing, moved: false }).current;
  state.drawing = drawing;
  const behaviour = useMemo(() => zoom<SVGSVGElement, unknown>().scaleExtent([0.05, 3]).clickDistance(4), []);
  const element = (): SVGSVGElement => svg.current as SVGSVGElement;
  const moveTo = (x: number, y: number, scale: number): void =>
    behaviour.transform(select(element()), zoomIdentity.translate(x, y).scale(scale));

  function fit(): void {
    const { width, height } = state.drawing;
    const room = { x: element().clientWidth - 2 * MARGIN.side, y: element().clientHeight - MARGIN.top - MARGIN.bottom };
    const scale = Math.max(0.05, Math.min(LARGEST_FIT, room.x / width, room.y / height));
    moveTo(MARGIN.side + (room.x - width * scale) / 2, MARGIN.top + (room.y - height * scale) / 2, scale);
    state.moved = false;
  }

  useLayoutEffect(() => {
    behaviour.on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      element().querySelector('.zoomed')?.setAttribute('transform', transform.toString());
      state.moved = true;
    });
    select(element()).call(behaviour).on('dblclick.zoom', null);
    const observer = new ResizeObserver(() => state.moved || fit());
    observer.observe(element());
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(fit, [view]);
  useLayoutEffect(() => {
    if (!state.moved) fit();
  }, [drawing]);

  return {
    fit,
    scale: (factor) => behaviour.scaleBy(select(element()), factor),
    pan(x, y) {
      const now = zoomTransform(element());
      moveTo(now.x + x, now.y + y, now.k);
    },
    reveal({ x, y, width, height }, legibly) {
      const now = zoomTransform(element());
      const { clientWidth, clientHeight } = element();
      const [left, top] = now.apply([x, y]);
      const inSight =
        left >= 0 && top >= 0 && left + width * now.k <= clientWidth && top + height * now.k <= clientHeight;
      const scale = legibly ? Math.max(now.k, LEGIBLE) : now.k;
      if (inSight && scale === now.k) return;
      moveTo(clientWidth / 2 - (x + width / 2) * scale, clientHeight / 2 - (y + height / 2) * scale, scale);
    },
  };
}
