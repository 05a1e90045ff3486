import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { KIND_NAMES, type Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { Icon } from '../icons.js';
import { matches, nameOf } from '../parts.js';

const MOST_HITS = 10;

/** Components by name first, then by product, host or route. */
function hitsFor(lookup: Lookup, query: string): { id: string; note: string }[] {
  if (query.trim() === '') return [];
  const hits = lookup.inventory.components.flatMap((component) => {
    const { id, kind, hosts, routes = [] } = component;
    const name = lookup.name(id);
    if (matches(query, [name])) return { id, note: KIND_NAMES[kind], rank: name.length };
    const texts = [lookup.product(component)?.name ?? '', ...hosts, ...routes.map(({ path }) => path)];
    const note = texts.find((text) => matches(query, [text]));
    return note ? { id, note, rank: Number.MAX_SAFE_INTEGER } : [];
  });
  return hits.sort((a, b) => a.rank - b.rank).slice(0, MOST_HITS);
}

export function Search({ lookup, choose }: { lookup: Lookup; choose: (id: string) => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState('');
  const [marked, setMarked] = useState(0);
  const hits = useMemo(() => hitsFor(lookup, query), [lookup, query]);
  useEffect(() => {
    function onSlash(event: KeyboardEvent): void {
      if (event.key !== '/' || event.target === input.current) return;
      event.preventDefault();
      input.current?.focus();
    }
    addEventListener('keydown', onSlash);
    return () => removeEventListener('keydown', onSlash);
  }, []);

  function type(text: string): void {
    setQuery(text);
    setMarked(0);
  }
  function take(id: string): void {
    type('');
    choose(id);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const hit = hits[marked];
    if (event.key === 'Escape' && query) type('');
    else if (event.key === 'Enter' && hit) take(hit.id);
    else if (event.key === 'ArrowDown' && hit) setMarked((marked + 1) % hits.length);
    else if (event.key === 'ArrowUp' && hit) setMarked((marked + hits.length - 1) % hits.length);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  return (
    <div class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label="Search the map"
        aria-autocomplete="list"
        aria-controls="hits"
        aria-expanded={hits.length > 0}
        aria-activedescendant={hits[marked] && `hit-${marked}`}
        placeholder="Search names, hosts, routes"
        value={query}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      <ul id="hits" class="card hits" role="listbox" aria-label="Matches" hidden={hits.length === 0}>
        {hits.map(({ id, note }, index) => (
          <li
            key={id}
            id={`hit-${index}`}
            role="option"
            aria-selected={index === marked}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => take(id)}
          >
            <Icon name={lookup.component(id)?.kind ?? 'log'} />
            <span>{nameOf(lookup, id)}</span>
            <span class="faint">{printable(note)}</span>
          </li>
        ))}
      </ul>
      {query.trim() !== '' && hits.length === 0 && (
        <p class="card hits faint" role="status">
          No name, host or route matches.
        </p>
      )}
    </div>
  );
}
