// The frame around every page.
import type { VNode } from 'preact';
import { useEffect, useErrorBoundary, useMemo } from 'preact/hooks';
import { messageOf } from '../errors.js';
import { gapsOf } from '../exports/gaps.js';
import { counted, Lookup } from '../inventory/lookup.js';
import { linkTo, useAddress } from './address.js';
import type { Api } from './api.js';
import { ExportMenu } from './export-menu.js';
import type { PageSettings, ShownInventory } from './home.js';
import { Icon } from './icons.js';
import type { Live } from './live.js';
import { MapPage } from './map/map-page.js';
import { ChangesPage } from './pages/changes.js';
import { DataPage } from './pages/data.js';
import { HealthPage } from './pages/health.js';
import { ThirdPartiesPage } from './pages/third-parties.js';
import { Message, type PageProps } from './parts.js';
import { ThemeButton } from './theme.js';

const PAGES: { name: string; title: string; Page: (props: PageProps) => VNode }[] = [
  { name: 'map', title: 'Map', Page: MapPage },
  { name: 'third-parties', title: 'Third parties', Page: ThirdPartiesPage },
  { name: 'data', title: 'Personal data', Page: DataPage },
  { name: 'changes', title: 'Changes', Page: ChangesPage },
  { name: 'health', title: 'Health', Page: HealthPage },
];

const HOMES = { aggregator: 'Pseudonyms', view: 'Real names, on this machine', file: 'Snapshot' };

interface Props {
  settings: PageSettings;
  inventory: ShownInventory;
  server?: { api: Api; live: Live; signOut: () => void };
}

function Content(props: PageProps): VNode {
  const [error] = useErrorBoundary() as [unknown, unknown];
  const page = PAGES.find(({ name }) => name === props.address.page);
  useEffect(() => {
    document.title = `${page?.title ?? 'Not found'} · Portolan`;
  }, [page]);
  if (page && !error) return <page.Page {...props} />;
  return (
    <Message title={page ? 'This page could not be drawn' : 'There is no such page'} heading="h1" alert>
      {page ? `${messageOf(error)}. The other pages and the exports may still work.` : 'Choose one above.'}
    </Message>
  );
}

function Notices({ lookup, inventory, live }: { lookup: Lookup; inventory: ShownInventory; live?: Live }): VNode {
  const gaps = gapsOf(lookup);
  return (
    <div class="notices" role="status">
      {live?.error && (
        <p class="notice bad">
          {live.error.message} {live.error.advice} What you see may be out of date.
        </p>
      )}
      {gaps && (
        <p class="notice">
          {gaps} <a href={linkTo({ page: 'health' })}>See what is missing</a>
        </p>
      )}
      {!!inventory.unknownNames && (
        <p class="notice">
          {counted(inventory.unknownNames, 'name')} from other brokers cannot be revealed here. Give each broker’s state
          folder to <code>portolan view</code> as a further <code>--state</code>.
        </p>
      )}
    </div>
  );
}

export function Dashboard({ settings, inventory, server }: Props): VNode {
  const address = useAddress();
  const lookup = useMemo(() => new Lookup(inventory, inventory.own), [inventory]);
  const connected = server?.live.connected && !server.live.error;
  return (
    <>
      <header class="top">
        <button class="skip" onClick={() => document.querySelector('main')?.focus()}>
          Skip to the content
        </button>
        <span class="brand">
          <Icon name="compass" /> Portolan
        </span>
        <nav aria-label="Pages">
          {PAGES.map(({ name, title }) => (
            <a key={name} href={linkTo({ page: name })} aria-current={name === address.page ? 'page' : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <span class="faint home">{HOMES[settings.kind]}</span>
        {server && <span class={`state ${connected ? 'good' : 'warn'}`}>{connected ? 'Live' : 'Connecting'}</span>}
        <ExportMenu lookup={lookup} version={settings.version} onMap={address.page === 'map'} />
        <ThemeButton />
        {settings.kind === 'aggregator' && (
          <button class="plain" onClick={() => server?.signOut()}>
            Sign out
          </button>
        )}
      </header>
      <Notices lookup={lookup} inventory={inventory} live={server?.live} />
      <main tabIndex={-1} key={address.page}>
        <Content lookup={lookup} address={address} home={settings.kind} api={server?.api} />
      </main>
    </>
  );
}
