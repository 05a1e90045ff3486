import type { VNode } from 'preact';
import type { Component } from '../../inventory/document.js';
import { distinct, type AnyPlace } from '../../inventory/lookup.js';
import { REASONS } from '../../inventory/reasons.js';
import { printable } from '../../terminal.js';
import {
  ComponentLink,
  Filter,
  matches,
  Message,
  Table,
  TextFilter,
  titleOf,
  Types,
  type PageProps,
} from '../parts.js';

/** The first few, and the number of the others. */
function some(texts: string[]): string {
  const rest = texts.length > 5 ? ` and ${texts.length - 4} more` : '';
  return printable((rest ? texts.slice(0, 4) : texts).join(', ')) + rest;
}

export function ThirdPartiesPage({ lookup, address }: PageProps): VNode {
  const vendors = lookup.vendors();
  const categoryOf = (vendor: Component<AnyPlace>): string => lookup.category(vendor) ?? 'other';
  const exposure = ({ id }: Component<AnyPlace>): number =>
    Math.max(0, ...lookup.typesOf(id).map((type) => (lookup.isSensitive(type) ? 2 : 1)));
  const shown = vendors
    .filter((vendor) => !address.category || categoryOf(vendor) === address.category)
    .filter(({ id, hosts }) => matches(address.q, [lookup.name(id), ...hosts, ...lookup.users(id)]))
    .sort((a, b) => exposure(b) - exposure(a));
  const categories = distinct(vendors.map(categoryOf)).map((id): [string, string] => [id, titleOf(id)]);
  const candidates = lookup.inventory.candidates.filter(({ host }) => matches(address.q, [host]));
  return (
    <div class="page">
      <h1>Third parties</h1>
      <p class="faint">
        Companies that your code talks to, hosted stores among them: {vendors.length} in all, and personal data was
        traced to {vendors.filter(exposure).length}. “None traced” does not prove that none is sent.
      </p>
      <div class="tools">
        <TextFilter label="Filter by name, host or user" address={address} />
        <Filter name="category" label="Category" all="All categories" options={categories} address={address} />
      </div>
      {shown.length > 0 ? (
        <Table label="Third parties" headings={['Name', 'Category', 'Receives', 'Used by', 'Hosts']} items={shown}>
          {(vendor) => [
            <ComponentLink lookup={lookup} id={vendor.id} />,
            titleOf(lookup.category(vendor) ?? 'not in the catalog'),
            exposure(vendor) ? (
              <Types lookup={lookup} of={lookup.flowsTo(vendor.id)} />
            ) : (
              <span class="faint">None traced</span>
            ),
            some(lookup.users(vendor.id)),
            <code>{some(vendor.hosts)}</code>,
          ]}
        </Table>
      ) : (
        <Message title={vendors.length > 0 ? 'Nothing matches' : 'No third party was found'}>
          {vendors.length > 0
            ? 'Loosen the filters above.'
            : 'No scanned file calls an outside host or uses a known SDK.'}
        </Message>
      )}
      {candidates.length > 0 && (
        <>
          <h2>Worth a look</h2>
          <p class="faint">Hosts that are too uncertain to be on the map.</p>
          <Table label="Uncertain hosts" headings={['Host', 'Why it is uncertain', 'First place']} items={candidates}>
            {({ host, reason, evidence: [first] }) => [
              <code>{printable(host)}</code>,
              REASONS[reason],
              <code class="place">{first && printable(lookup.place(first))}</code>,
            ]}
          </Table>
        </>
      )}
    </div>
  );
}
