// Pieces that several pages use.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Lookup } from '../inventory/lookup.js';
import { printable } from '../terminal.js';
import { go, linkTo, type Address } from './address.js';
import type { Api } from './api.js';
import type { Home } from './home.js';
import { Icon } from './icons.js';

export interface PageProps {
  lookup: Lookup;
  address: Address;
  home: Home['kind'];
  /** Absent in a file. */
  api?: Api;
}

/** `object-storage` as `Object storage`. */
export function titleOf(id: string): string {
  return /^(?:ai|cdn|crm)$/.test(id)
    ? id.toUpperCase()
    : id.replace(/[-_]/g, ' ').replace(/^./, (c) => c.toUpperCase());
}

/** Control characters are made visible, so that one name cannot pass for another. */
export function nameOf(lookup: Lookup, id: string): string {
  return id === 'log' ? 'Logs' : printable(lookup.name(id));
}

export function matches(query: string | undefined, texts: (string | undefined)[]): boolean {
  const wanted = query?.trim().toLowerCase() ?? '';
  return texts.some((text) => text?.toLowerCase().includes(wanted));
}

interface MessageProps {
  title: string;
  heading?: 'h1' | 'h2';
  alert?: boolean;
  children: ComponentChildren;
}

/** Stands where there is nothing to show, and says what to do about it. */
export function Message({ title, heading: Heading = 'h2', alert, children }: MessageProps): VNode {
  return (
    <div class="message" role={alert ? 'alert' : undefined}>
      <Icon name="compass" />
      <Heading>{title}</Heading>
      <p>{children}</p>
    </div>
  );
}

export function ComponentLink({ lookup, id, href }: { lookup: Lookup; id: string; href?: string }): VNode {
  return (
    <a class="component" href={href ?? linkTo({ page: 'map', focus: id, select: id })}>
      <Icon name={lookup.component(id)?.kind ?? 'log'} />
      <span>{nameOf(lookup, id)}</span>
    </a>
  );
}

type Carried = Parameters<Lookup['carried']>[0];

/** Data types, the sensitive ones first. Each leads to its own map. */
export function Types({ lookup, of }: { lookup: Lookup; of: Carried[] }): VNode {
  const sorted = of.toSorted((a, b) => Number(lookup.isSensitive(b.type)) - Number(lookup.isSensitive(a.type)));
  return (
    <span class="chips">
      {[...new Map(sorted.map((each) => [lookup.carried(each), each.type]))].map(([text, type]) => (
        <a
          key={text}
          class={`chip ${lookup.isSensitive(type) ? 'sensitive' : 'personal'}`}
          href={linkTo({ page: 'map', type })}
          title={`Sensitivity: ${lookup.type(type).sensitivity}`}
        >
          {printable(text)}
        </a>
      ))}
    </span>
  );
}

/** The start of a long list, and the button that shows more of it. */
function useFirst<Item>(items: Item[], first: number): [Item[], VNode | false] {
  const [count, setCount] = useState(first);
  const left = items.length - count;
  const button = left > 0 && (
    <button class="more" onClick={() => setCount(count + Math.max(first, 100))}>
      Show more ({left.toLocaleString('en-US')} left)
    </button>
  );
  return [items.slice(0, count), button];
}

interface ListProps<Item> {
  items: Item[];
  first?: number;
  children: (item: Item) => ComponentChildren;
}

export function List<Item>({ items, first = 8, children }: ListProps<Item>): VNode {
  const [shown, more] = useFirst(items, first);
  return (
    <>
      <ul class="list">
        {shown.map((item, index) => (
          <li key={index}>{children(item)}</li>
        ))}
      </ul>
      {more}
    </>
  );
}

interface TableProps<Item> {
  label: string;
  headings: ComponentChildren[];
  items: Item[];
  class?: string;
  /** For a list that is loaded a page at a time. */
  whole?: boolean;
  children: (item: Item) => ComponentChildren[];
}

export function Table<Item>({ label, headings, items, children, whole, class: look = '' }: TableProps<Item>): VNode {
  const [shown, more] = useFirst(items, whole ? Infinity : 100);
  return (
    <>
      <div class={`card table ${look}`} role="region" aria-label={label} tabIndex={0}>
        <table>
          <thead>
            <tr>
              {headings.map((heading, index) => (
                <th key={index} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(children).map(([first, ...cells], row) => (
              <tr key={row}>
                <th scope="row">{first}</th>
                {cells.map((cell, index) => (
                  <td key={index}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}

interface SelectProps {
  name: 'type' | 'category' | 'repository' | 'section';
  label: string;
  all: string;
  /** Values and their texts. */
  options: [string, string][];
  address: Address;
}

export function Filter({ name, label, all, options, address: { [name]: value = '' } }: SelectProps): VNode {
  // A link may name a value that is gone, and the filter must still show that it applies.
  const gone: [string, string][] = value && !options.some(([each]) => each === value) ? [[value, value]] : [];
  return (
    <select
      aria-label={label}
      class={value && 'active'}
      value={value}
      onChange={(event) => go({ [name]: event.currentTarget.value, open: undefined })}
    >
      <option value="">{all}</option>
      {[...options, ...gone].map(([each, text]) => (
        <option key={each} value={each}>
          {printable(text)}
        </option>
      ))}
    </select>
  );
}

export function TextFilter({ label, address }: { label: string; address: Address }): VNode {
  return (
    <span class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={address.q ?? ''}
        onInput={(event) => go({ q: event.currentTarget.value }, 'replace')}
      />
    </span>
  );
}

export function Time({ at }: { at: string }): VNode {
  return (
    <time dateTime={at}>{new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}</time>
  );
}
