// Files are made in the browser, so they hold the names that the page shows.
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { messageOf } from '../errors.js';
import { gapsOf } from '../exports/gaps.js';
import { EXPORTS } from '../exports/index.js';
import type { Lookup } from '../inventory/lookup.js';
import { Icon } from './icons.js';
import { mapAsPng, mapAsSvg } from './map/picture.js';

interface Choice {
  title: string;
  fileName: string;
  make: (gaps?: string) => Blob | Promise<Blob>;
}

const PICTURES: Choice[] = [
  { title: 'This map as PNG', fileName: 'portolan.png', make: mapAsPng },
  { title: 'This map as SVG', fileName: 'portolan.svg', make: mapAsSvg },
];

export function ExportMenu({ lookup, version, onMap }: { lookup: Lookup; version: string; onMap: boolean }): VNode {
  const menu = useRef<HTMLDivElement>(null);
  const [problem, setProblem] = useState<string>();
  const documents = Object.values(EXPORTS).map(({ title, fileName, mediaType, write }): Choice => ({
    title,
    fileName,
    make: () => new Blob([write(lookup, version)], { type: mediaType }),
  }));
  async function save({ fileName, make }: Choice): Promise<void> {
    const href = URL.createObjectURL(await make(gapsOf(lookup)));
    Object.assign(document.createElement('a'), { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    setProblem(undefined);
    menu.current?.hidePopover();
  }
  return (
    <>
      <button popovertarget="exports">
        <Icon name="download" /> Export
      </button>
      <div id="exports" class="card menu" popover="auto" ref={menu}>
        {[...(onMap ? PICTURES : []), ...documents].map((choice) => (
          <button
            key={choice.fileName}
            class="plain"
            onClick={() => void save(choice).catch((error) => setProblem(messageOf(error)))}
          >
            {choice.title}
          </button>
        ))}
        {problem && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
      </div>
    </>
  );
}
