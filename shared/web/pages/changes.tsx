import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ComponentKind, Flow } from '../../inventory/document.js';
import { KIND_NAMES, type Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { Icon } from '../icons.js';
import { useList } from '../live.js';
import { ComponentLink, Filter, Message, Table, Time, Types, type PageProps } from '../parts.js';

interface End {
  id: string;
  kind: ComponentKind | 'log';
  name: string;
}

type Change = { id: string; at: string; action: 'added' | 'removed' } & (
  | { section: 'components'; entry: End & { kind: ComponentKind } }
  | { section: 'connections'; entry: { from: End; to: End } }
  | { section: 'data'; entry: { type: string; component: End } }
  | { section: 'flows'; entry: { from: End; to: End } & Pick<Flow<object>, 'type' | 'protection'> }
);

const SECTIONS: [string, string][] = [
  ['components', 'Components'],
  ['flows', 'Flows of personal data'],
  ['connections', 'Connections'],
  ['data', 'Data in models'],
];

/** One that is gone keeps the name that it had. */
function Named({ lookup, end }: { lookup: Lookup; end: End }): VNode {
  if (end.id === 'log' || lookup.component(end.id)) return <ComponentLink lookup={lookup} id={end.id} />;
  return (
    <span class="component">
      <Icon name={end.kind} /> {printable(end.name)}
    </span>
  );
}

function describe(lookup: Lookup, { section, entry }: Change): [string, VNode] {
  if (section === 'components') return [KIND_NAMES[entry.kind], <Named lookup={lookup} end={entry} />];
  return [
    { connections: 'Connection', data: 'Data', flows: 'Flow' }[section],
    <span class="ends">
      {'type' in entry && <Types lookup={lookup} of={[entry]} />}
      {section === 'data' ? (
        <>
          in <Named lookup={lookup} end={entry.component} />
        </>
      ) : (
        <>
          <Named lookup={lookup} end={entry.from} /> to <Named lookup={lookup} end={entry.to} />
        </>
      )}
    </span>,
  ];
}

function History({ lookup, address, api }: PageProps): VNode {
  const [pages, setPages] = useState(1);
  const section = SECTIONS.some(([name]) => name === address.section) ? `&section=${address.section}` : '';
  const { items, more, error } = useList<Change>(api, `changes?order=newest&limit=100${section}`, pages, [lookup]);
  if (error) {
    return (
      <Message title="The changes could not be loaded" alert>
        {error.message} {error.advice}
      </Message>
    );
  }
  if (!items) return <p role="status">Loading the changes…</p>;
  if (items.length === 0)
    return <Message title="No change yet">Each one appears here when a broker reports it.</Message>;
  return (
    <>
      <Table label="Changes" headings={['When', 'Change', 'Kind', 'What']} items={items} whole>
        {(change) => [
          <Time at={change.at} />,
          <span class={`state ${change.action === 'added' ? 'good' : 'bad'}`}>
            {change.action === 'added' ? 'Added' : 'Removed'}
          </span>,
          ...describe(lookup, change),
        ]}
      </Table>
      {more && (
        <button class="more" onClick={() => setPages(pages + 1)}>
          Show earlier changes
        </button>
      )}
    </>
  );
}

export function ChangesPage(props: PageProps): VNode {
  const { api, address } = props;
  return (
    <div class="page">
      <h1>Changes</h1>
      <p class="faint">What came into the inventory and what left it, the latest first.</p>
      {api ? (
        <>
          <div class="tools">
            <Filter name="section" label="Kind of change" all="All changes" options={SECTIONS} address={address} />
          </div>
          <History key={address.section} {...props} />
        </>
      ) : (
        <Message title="A file has no history">
          It shows one scan. Compare two revisions with <code>portolan diff</code>, or follow changes with{' '}
          <code>portolan up</code>.
        </Message>
      )}
    </div>
  );
}
