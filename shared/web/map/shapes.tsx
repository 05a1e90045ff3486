import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { KIND_NAMES } from '../../inventory/lookup.js';
import { ICONS } from '../icons.js';
import { TITLE_INSET, type Drawing, type PlacedBox } from './layout.js';
import type { Tone } from './model.js';
import { fitted, fittedList, FONTS, widthOf } from './text.js';

const MEANINGS: Record<Tone, string> = { plain: 'Connection', personal: 'Personal data', sensitive: 'Sensitive data' };

export function describeBox({ title, kind, subtitle, data, opens }: PlacedBox): string {
  const what = opens ? 'Group' : kind === 'log' ? '' : KIND_NAMES[kind];
  return [...new Set([title, what, subtitle, data.join(', ')])].filter(Boolean).join('. ');
}

export function BoxShape({ box }: { box: PlacedBox }): VNode {
  const { kind, width, height, withStores, data, tone, opens } = box;
  const texts = useMemo(
    () => ({
      title: fitted(box.title, FONTS.title, width - TITLE_INSET),
      subtitle: fitted(box.subtitle, FONTS.small, width - TITLE_INSET - (withStores ? 15 : 0)),
      data: fittedList(data, FONTS.small, width - 20),
    }),
    [box],
  );
  return (
    <g class={kind} transform={`translate(${box.x},${box.y})`}>
      {opens && <rect class="frame" x={6} y={5} width={width - 12} height={height} rx={9} />}
      <rect class="frame" width={width} height={height} rx={9} />
      <rect class="badge" x={9} y={10} width={26} height={26} rx={7} />
      <path class="glyph" d={ICONS[kind]} transform="translate(13.6,14.6) scale(0.7)" />
      <text class="title" x={43} y={21}>
        {texts.title}
      </text>
      {withStores && <path class="glyph datastore" d={ICONS.datastore} transform="translate(42,26) scale(0.5)" />}
      <text class={withStores ? 'subtitle datastore' : 'subtitle'} x={withStores ? 57 : 43} y={36}>
        {texts.subtitle}
      </text>
      {data.length > 0 && (
        <g class={tone}>
          <path class="band" d={`M1,45H${width - 1}V57a8,8 0 0 1 -8,8H9a8,8 0 0 1 -8,-8z`} />
          <text class="data" x={10} y={59}>
            {texts.data}
          </text>
        </g>
      )}
    </g>
  );
}

export function Arrowheads(): VNode {
  return (
    <defs>
      {Object.keys(MEANINGS).map((tone) => (
        <marker
          key={tone}
          id={`head-${tone}`}
          class={tone}
          markerUnits="userSpaceOnUse"
          markerWidth={9}
          markerHeight={9}
          refX={7.5}
          refY={4}
          orient="auto"
        >
          <path class="head" d="M0,0L8,4L0,8z" />
        </marker>
      ))}
    </defs>
  );
}

/** In SVG, so that a saved picture can hold it too. */
export function Legend({ drawing }: { drawing: Drawing }): VNode {
  const kinds = Object.entries(KIND_NAMES).filter(([kind]) => drawing.boxes.some((box) => box.kind === kind));
  const tones = Object.entries(MEANINGS).filter(([tone]) => drawing.lines.some((line) => line.tone === tone));
  let end = 0;
  const entries = [...kinds, ...tones].map(([name, text]) => {
    const start = end;
    const inset = name in MEANINGS ? 28 : 20;
    end += inset + widthOf(text, FONTS.small) + 18;
    return (
      <g key={name} class={name} transform={`translate(${start},0)`}>
        {name in MEANINGS ? (
          <path class="stroke" d="M1,9h21" />
        ) : (
          <path class="glyph" d={ICONS[name as keyof typeof ICONS]} transform="translate(0,1) scale(0.65)" />
        )}
        <text class="subtitle" x={inset} y={13}>
          {text}
        </text>
      </g>
    );
  });
  return (
    <svg class="legend" width={Math.max(0, end - 16)} height={18} aria-hidden="true">
      {entries}
    </svg>
  );
}
