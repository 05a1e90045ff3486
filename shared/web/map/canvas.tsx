import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { go, linkWith } from '../address.js';
import { Icon } from '../icons.js';
import { FEW_LINES } from './columns.js';
import type { Drawing, PlacedBox, PlacedLine } from './layout.js';
import { TONES } from './model.js';
import { Arrowheads, BoxShape, describeBox, Legend } from './shapes.js';
import { useZoom } from './use-zoom.js';

const DIRECTIONS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  drawing: Drawing;
  /** Changes when another part of the map is asked for. */
  view: string;
  /** The id of a box or a line. */
  chosen?: string;
}

/** The next box in a direction, preferring those straight ahead. */
function nextBox(boxes: PlacedBox[], start: PlacedBox, [dx, dy]: [number, number]): PlacedBox | undefined {
  const ahead = ({ x, y }: PlacedBox): number => (x - start.x) * dx + (y - start.y) * dy;
  const cost = (box: PlacedBox): number => ahead(box) + 3 * Math.abs((box.x - start.x) * dy + (box.y - start.y) * dx);
  return boxes.filter((box) => ahead(box) > 1).sort((a, b) => cost(a) - cost(b))[0];
}

export function Canvas({ drawing, view, chosen }: Props): VNode {
  const { boxes, lines, looseAt, width, height } = drawing;
  const svg = useRef<SVGSVGElement>(null);
  const zoom = useZoom(svg, drawing, view);
  const [pointed, setPointed] = useState<string>();
  const [current, setCurrent] = useState<string>();
  const boxOf = (id?: string): PlacedBox | undefined => boxes.find((box) => box.id === id);
  // The map is one stop for the Tab key, and the arrow keys move within it.
  const stop = boxOf(current) ?? boxOf(chosen) ?? boxes[0];
  useEffect(() => {
    const box = boxOf(chosen);
    if (box) zoom.reveal(box);
  }, [chosen]);

  const active = chosen ?? boxOf(pointed)?.id;
  const touches = ({ id, from, to }: PlacedLine): boolean => id === active || from === active || to === active;
  const near = new Set([active, ...lines.filter(touches).flatMap(({ from, to }) => [from, to])]);
  const dims = boxes.some(({ id }) => near.has(id));
  const layer = (line: PlacedLine): number => TONES.indexOf(line.tone) + (touches(line) ? TONES.length : 0);
  const drawn = lines.filter((line) => !line.minor || touches(line)).sort((a, b) => layer(a) - layer(b));
  const hidden = lines.filter(({ minor }) => minor).length;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction && event.shiftKey) zoom.pan(-80 * direction[0], -80 * direction[1]);
    else if (direction && stop) {
      const index = boxes.indexOf(nextBox(boxes, stop, direction) ?? stop);
      svg.current?.querySelectorAll<SVGElement>('.box')[index]?.focus({ preventScroll: true });
    } else if (event.key === '+' || event.key === '=') zoom.scale(1.3);
    else if (event.key === '-') zoom.scale(1 / 1.3);
    else if (event.key === '0') zoom.fit();
    else return;
    event.preventDefault();
  }

  function onFocus(box: PlacedBox, element: Element): void {
    setCurrent(box.id);
    if (element.matches(':focus-visible')) zoom.reveal(box, true);
  }

  /** A line between groups stands for many connections, so it opens a group. */
  function chooseLine({ id, from, to }: PlacedLine): void {
    const open = boxOf(to)?.opens ?? boxOf(from)?.opens;
    go(open ? { open, select: undefined } : { select: id });
  }

  return (
    <div class="canvas" onKeyDown={onKeyDown}>
      <svg
        ref={svg}
        class="map"
        role="group"
        aria-label="Map. Arrow keys move between components, and Enter chooses one."
        onClick={(event) => event.target === svg.current && chosen && go({ select: undefined })}
      >
        <g class="zoomed">
          <g class="drawing" data-width={width} data-height={height} data-undrawn={lines.length - drawn.length}>
            <Arrowheads />
            <g class={lines.length > FEW_LINES ? 'dense' : undefined} aria-hidden="true">
              {drawn.map((line) => (
                <g
                  key={line.id}
                  class={`line ${line.tone} ${touches(line) ? 'near' : dims ? 'dim' : ''}`}
                  onClick={() => chooseLine(line)}
                >
                  <title>{line.description}</title>
                  <path class="reach" d={line.path} />
                  <path class="stroke" d={line.path} marker-end={`url(#head-${line.tone})`} />
                </g>
              ))}
            </g>
            {looseAt !== undefined && (
              <text class="caption" y={looseAt - 12}>
                Not connected to the rest
              </text>
            )}
            {boxes.map((box) => (
              <a
                key={box.id}
                class={`box ${box.id === chosen ? 'chosen' : ''} ${dims && !near.has(box.id) ? 'dim' : ''}`}
                href={linkWith(box.opens ? { open: box.opens, select: undefined } : { select: box.id })}
                tabindex={box === stop ? 0 : -1}
                onFocus={(event) => onFocus(box, event.currentTarget)}
                onPointerEnter={() => setPointed(box.id)}
                onPointerLeave={() => setPointed(undefined)}
              >
                <title>{describeBox(box)}</title>
                <BoxShape box={box} />
              </a>
            ))}
          </g>
        </g>
      </svg>
      <div class="key">
        <Legend drawing={drawing} />
        {hidden > 0 && <span class="faint">{hidden} more lines show when you point at a box.</span>}
      </div>
      <div class="card zoom">
        <button class="plain" aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoom.scale(1.3)}>
          <Icon name="plus" />
        </button>
        <button class="plain" aria-label="Zoom out" title="Zoom out (-)" onClick={() => zoom.scale(1 / 1.3)}>
          <Icon name="minus" />
        </button>
        <button class="plain" aria-label="Fit the map" title="Fit the map (0)" onClick={zoom.fit}>
          <Icon name="fit" />
        </button>
      </div>
    </div>
  );
}
