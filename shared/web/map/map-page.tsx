import type { VNode } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { ComponentKind } from '../../inventory/document.js';
import { alphabetically, counted, distinct, type Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { go, linkTo, linkWith, type Address } from '../address.js';
import { Filter, Message, nameOf, titleOf, type PageProps } from '../parts.js';
import { Canvas } from './canvas.js';
import { ANY_DATA, categoryOf, SENSITIVE_DATA } from './filter.js';
import { drawingOf } from './layout.js';
import { modelOf, PLURALS, type MapModel } from './model.js';
import { closePanel, Panel } from './panel.js';
import { Search } from './search.js';

const typesIn = ({ inventory: { data, flows } }: Lookup): string[] =>
  distinct([...data, ...flows].map(({ type }) => type));

function Summary({ lookup }: { lookup: Lookup }): VNode {
  const { components, repositories } = lookup.inventory;
  const ofKind = (kind: ComponentKind): [number, [string, string], string] => [
    components.filter((each) => each.kind === kind).length,
    PLURALS[kind],
    kind,
  ];
  const logged = new Set(lookup.flowsTo('log').map(({ type }) => type));
  const figures: ReturnType<typeof ofKind>[] = [
    ofKind('service'),
    ofKind('datastore'),
    ofKind('third_party'),
    [typesIn(lookup).length, ['type of personal data', 'types of personal data'], 'personal'],
  ];
  const [only] = repositories.length === 1 ? repositories : [];
  return (
    <div class="summary">
      <h1>{only ? printable(only.name) : counted(repositories.length, 'repository', 'repositories')}</h1>
      {figures.map(([count, [one, many], look]) => (
        <span key={look} class={`figure ${look}`}>
          <b>{count.toLocaleString('en-US')}</b> {count === 1 ? one : many}
        </span>
      ))}
      {logged.size > 0 && (
        <a class="figure sensitive" href={linkTo({ page: 'map', focus: 'log', select: 'log' })}>
          <b>{logged.size}</b> of them in logs
        </a>
      )}
    </div>
  );
}

function Filters({ lookup, address }: Pick<PageProps, 'lookup' | 'address'>): VNode {
  const options = useMemo(() => {
    const { components, repositories } = lookup.inventory;
    const listed = (ids: string[], textOf: (id: string) => string): [string, string][] =>
      distinct(ids)
        .map((id): [string, string] => [id, textOf(id)])
        .sort((a, b) => alphabetically(a[1], b[1]));
    const categories = components.flatMap((component) => categoryOf(lookup, component.id) ?? []);
    const types: [string, string][] = [
      [ANY_DATA, 'Any personal data'],
      [SENSITIVE_DATA, 'Any sensitive data'],
      ...listed(typesIn(lookup), (type) => lookup.type(type).name),
    ];
    const names = repositories.map(({ name }) => name);
    return { types, categories: listed(categories, titleOf), repositories: listed(names, String) };
  }, [lookup]);
  return (
    <>
      <Filter name="type" label="Data type" all="All data" options={options.types} address={address} />
      <Filter name="category" label="Category" all="All categories" options={options.categories} address={address} />
      <Filter
        name="repository"
        label="Repository"
        all="All repositories"
        options={options.repositories}
        address={address}
      />
    </>
  );
}

/** Says what part of the map this is, and leads back out. */
function Trail({ lookup, address, model }: { lookup: Lookup; address: Address; model: MapModel }): VNode {
  const { focus, depth, type, category, repository } = address;
  const narrowed = focus ?? type ?? category ?? repository ?? model.trail[0];
  return (
    <div class="trail">
      {focus && (
        <>
          <a href={linkWith({ open: undefined })}>Around {nameOf(lookup, focus)}</a>
          <a class="button" href={linkWith({ depth: depth === '2' ? undefined : '2', open: undefined })}>
            {depth === '2' ? 'One step less' : 'One step further'}
          </a>
        </>
      )}
      {model.trail.map(({ title, open }) => (
        <a key={open} class="step" href={linkWith({ open })}>
          {title}
        </a>
      ))}
      {!narrowed && model.boxes.some(({ opens }) => opens) && (
        <span class="faint">Grouped. Open a group, or search.</span>
      )}
      {narrowed && (
        <a class="button" href={linkTo({ page: 'map', select: address.select })}>
          Show everything
        </a>
      )}
    </div>
  );
}

export function MapPage({ lookup, address, home }: PageProps): VNode {
  const view = linkTo({ ...address, select: undefined });
  const model = useMemo(() => modelOf(lookup, address), [lookup, view]);
  // Most updates change evidence alone, and layout is the slow part.
  const shape = useMemo(() => JSON.stringify([model.boxes, model.lines]), [model]);
  const drawing = useMemo(() => drawingOf(model), [shape]);
  const { select } = address;
  useEffect(() => {
    function onEscape(event: KeyboardEvent): void {
      if (event.key === 'Escape' && select && !document.querySelector(':popover-open')) closePanel();
    }
    addEventListener('keydown', onEscape);
    return () => removeEventListener('keydown', onEscape);
  }, [select]);

  if (lookup.inventory.components.length === 0) {
    const waiting = lookup.inventory.repositories.length === 0 && home !== 'file';
    return waiting ? (
      <Message title="No broker has reported yet" heading="h1">
        Run <code>portolan broker PATH --aggregator URL --state DIR</code> where your source is. The map appears here by
        itself.
      </Message>
    ) : (
      <Message title="Nothing was found" heading="h1">
        The scanned files hold no service, store or third party. <code>portolan explain</code> tells why a file was left
        out.
      </Message>
    );
  }
  function choose(id: string): void {
    if (model.homes.get(id) === id && drawing.boxes.length <= 30) go({ select: id });
    else location.hash = linkTo({ page: 'map', focus: id, select: id });
  }
  return (
    <div class="map-page">
      <div class="bar">
        <Summary lookup={lookup} />
        <div class="tools">
          <Search lookup={lookup} choose={choose} />
          <Filters lookup={lookup} address={address} />
          <Trail lookup={lookup} address={address} model={model} />
        </div>
      </div>
      <div class="stage">
        {drawing.boxes.length > 0 ? (
          <Canvas drawing={drawing} view={view} chosen={select && (model.homes.get(select) ?? select)} />
        ) : (
          <Message title="Nothing matches">
            Loosen a filter, or <a href={linkTo({ page: 'map' })}>see the whole map</a>.
          </Message>
        )}
        {select && <Panel key={select} lookup={lookup} chosen={select} pseudonyms={home === 'aggregator'} />}
      </div>
    </div>
  );
}
